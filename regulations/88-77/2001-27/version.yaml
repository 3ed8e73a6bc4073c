format: 1
version: 2001/27
title: Commission Directive 2001/27/EC
celex: 32001L0027
published: OJ L 107, 18.4.2001, p. 10
amends: 1999/96
standing: official

applies:
  accepted: {from: 2001-10-01, cite: Article 2(1)}
  fuels: {covers: [diesel, ethanol, lpg, ng], cite: "Annex I, 2.7, and Annex VIII"}
  compulsory:
    - {purpose: type-approval, from: 2001-10-01, cite: Article 2(2)}
    - {purpose: registration, when: {export_or_replacement: true}, from: never, cite: Article 2(3) and 2(4)}
    - {purpose: registration, fuels: [lpg, ng], from: 2003-10-01, cite: Article 2(4)}
    - {purpose: registration, when: {approval_extended: true}, from: 2002-04-01, cite: Article 2(5)}
    - {purpose: registration, from: 2001-10-01, cite: Article 2(3)}

corrigenda_not_seen: [Corrigendum of 6.10.2001]

not_computed:
  Annex I, 2.7: It defines the pollutants.
  Annex I, 2.28 to 2.31: They are definitions and symbols.
  Annex I, 4.1.2.1: A third fuel is tested only at the manufacturer's request.
  Annex I, 4.1.3.1: Another fuel takes the place of G23 only at the manufacturer's request.
  Annex I, 4.2.1.1: Another fuel takes the place of G23 only at the manufacturer's request.
  Annex I, 4.2.1.3: It prescribes a label.
  Annex I, 4.2.2.3: It prescribes a label.
  Annex I, 4.3: The extension of an approval to an engine family is not calculated.
  Annex I, 4.4: The certificate's model, in Annex VI, was not at hand.
  Annex I, 6.1.1: It is a general duty of design.
  Annex I, 6.1.2.1: It bans defeat devices; whether a control is one follows from 6.1.2.2 and 6.1.2.3.
  Annex I, 6.1.3: It lists the documents to supply.
  Annex I, 6.1.4.1: It allows sampling by an ISO draft that was not at hand.
  Annex I, 6.1.5: The transitional route rests on written declarations.
  Annex I, 9: The rest of conformity of production for engines was not at hand.
  Annex II, 0.5 and 1.14: They add ethanol to the information document.
  Annex III, Appendix 2, 3.1, 3.4 and 3.8.3: Annex VIII applies them to ethanol, but they were not at hand.
  Annex IV, 1.1: The diesel reference fuel was not at hand.
  Annex VI, 0.5 and 1.1.5: They add ethanol to the certificate.
  Annex VII, 4.2: It retitles an example.

replace:
  tolerance_set:
    title: Tolerances that apply
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    amended_by: Annex, point 8
    cases:
      - {when: gas_allowance, outcome: bracketed}
      - {outcome: standard}
  speed_tolerances:
    title: Tolerances for speed
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    amended_by: Annex, point 8
    table:
      by: tolerance_set
      columns: {se: 1/min, slope_min: none, slope_max: none, r2: none, intercept: 1/min}
      rows:
        standard: [100, 0.95, 1.03, 0.9700, 50]
        bracketed: [100, 0.95, 1.03, 0.9500, 50]
  torque_tolerances:
    title: Tolerances for torque
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    amended_by: Annex, point 8
    table:
      by: tolerance_set
      columns: {se: "%", slope_min: none, slope_max: none, r2: none, intercept: Nm, intercept_share: "%"}
      rows:
        standard: [13, 0.830, 1.03, 0.8800, 20, 2]
        bracketed: [15, 0.830, 1.03, 0.7500, 20, 3]
  power_tolerances:
    title: Tolerances for power
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    amended_by: Annex, point 8
    table:
      by: tolerance_set
      columns: {se: "%", slope_min: none, slope_max: none, r2: none, intercept: kW, intercept_share: "%"}
      rows:
        standard: [8, 0.89, 1.03, 0.9100, 4, 2]
        bracketed: [15, 0.83, 1.03, 0.7500, 4, 3]

add:
  gas_allowance:
    title: The bracketed tolerances for gas engines may be used
    cite: Annex III, Appendix 2, 3.9.3, Table 6, note
    amended_by: Annex, point 8
    by_fuel:
      diesel, ethanol: {formula: false}
      lpg, ng:
        interpretation: They may be used until 1 October 2005, which is read as leaving out that day.
        formula: date < date("2005-10-01")
