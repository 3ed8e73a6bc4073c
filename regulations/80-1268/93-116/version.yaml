format: 1
version: 93/116
title: Commission Directive 93/116/EC
celex: 31993L0116
published: OJ L 329, 30.12.1993, p. 39
amends: 89/491
standing: official
replaces_everything: {cite: Article 1(3)}

applies:
  accepted: {from: 1994-04-01, cite: Article 2(1)}
  fuels: {covers: [petrol, diesel], cite: "Annex I, 4.4 and 7.2"}
  compulsory:
    - {purpose: type-approval, from: 1996-01-01, cite: Article 2(2)}
    - {purpose: registration, from: 1997-01-01, cite: Article 2(3)}

corrigenda_not_seen: [Corrigendum of 15.2.1994]

not_computed:
  Annex I, 1: It limits the scope to category M1, which the input `category` checks.
  Annex I, 2.1 to 2.2: The application is administrative.
  Annex I, 2.3: Directive 70/220/EEC sets the pollutant limits that the vehicle must meet.
  Annex I, 3: Granting and numbering the approval are administrative.
  Annex I, 4.1: Another directive describes the driving cycle.
  Annex I, 4.4: >-
    Another directive defines the reference fuels. The hydrogen-to-carbon ratios are already inside
    the factors of 7.2.
  Annex I, 5.1.2 to 5.1.3: The state of the vehicle is inspected, not calculated.
  Annex I, 5.1.5 to 5.1.7: They say which equipment runs during the test.
  Annex I, 5.2 to 5.3: Lubricants and tyres follow the manufacturer's instructions.
  Annex I, 6.1: Another directive describes the driving cycle.
  Annex I, 6.3.1: Another directive says how the dynamometer is set.
  Annex I, 8: Directive 70/156/EEC governs changes to an approval.
  Annex I, 9.1.1: Which vehicles are drawn for the sample, and how, is not calculated.
  Annex I, 9.1.1.2.4: Another directive defines the reference fuel.
  Annex I, 9.2.1 to 9.2.2: They state the purpose and risks that table I/-/9.2.5 embodies.
  Annex I, 9.3.1 to 9.3.2: They state the purpose and risks that table I/-/9.3.5 embodies.
  Annex I, 9.3.6: The recursive formulas are an aid; they give the same values as 9.3.4.
  Annex I, 10: It announces test programmes that may be specified later.
