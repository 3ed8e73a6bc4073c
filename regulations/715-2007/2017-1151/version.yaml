format: 1
version: 2017/1151
title: Commission Regulation (EU) 2017/1151
celex: 32017R1151
published: OJ L 175, 7.7.2017, p. 1
published_on: 2017-07-07
consolidated_on: 2019-01-01
amends: 692/2008
standing: official
summary: >-
  It brings the worldwide harmonised test, the WLTP, in place of the European driving cycle. Consumption follows one
  general equation, from the make-up of the fuel. The limits stay those of Euro 6.

applies:
  accepted: {from: 2017-07-27, cite: Articles 15(1) and 20, on_request: true}
  fuels: {covers: [petrol, diesel, lpg, ng, e85], cite: "Annex XXI, Sub-Annex 7, 3.1.2"}
  compulsory:
    - {purpose: type-approval, when: {category: N2}, from: 2018-09-01, cite: Article 15(2)}
    - {purpose: type-approval, when: {category: N1, running_mass: mass > 1280}, from: 2018-09-01, cite: Article 15(2)}
    - {purpose: type-approval, from: 2017-09-01, cite: Article 15(2)}
    - {purpose: registration, when: {category: N2}, from: 2019-09-01, cite: Article 15(3)}
    - {purpose: registration, when: {category: N1, running_mass: mass > 1280}, from: 2019-09-01, cite: Article 15(3)}
    - {purpose: registration, from: 2018-09-01, cite: Article 15(3)}

in_words:
  Annex XXI:
    says: >-
      The car is driven on the cycle of the WLTP, which is longer and faster, and at a test mass that counts its options.
      The reference petrol holds 10 % of ethanol, and the reference diesel 7 % of biodiesel.
    changes_test_of: [fuel-consumption, vehicle-limits]

not_computed:
  Articles 1 to 14: They give definitions, and the procedures of approval, conformity and access to information.
  Article 15(4) onwards: Its allowances for real driving, evaporation and earlier approvals are not encoded.
  Articles 16 to 18: They amend other acts.
  Article 19: It repeals 692/2008 from 2022-01-01. This version is compulsory for every case before then.
  Annexes I to XX: Real driving, evaporation, durability, diagnostics and the other tests are not encoded.
  Annex XXI: >-
    Of the WLTP, only the consumption that follows from the emissions is encoded. The cycle, the bags, the corrections
    and the interpolation within a family are not.
