format: 1
version: 595/2009
title: Regulation (EC) No 595/2009 of the European Parliament and of the Council
celex: 32009R0595
published: OJ L 188, 18.7.2009, p. 1
published_on: 2009-07-18
consolidated_on: 2019-08-14
standing: official
summary: >-
  It sets one row of limits, Euro VI, on two worldwide cycles. The limit for NOx falls by about four fifths. Ammonia
  and the number of particles are limited for the first time, and smoke no longer is.

applies:
  accepted: {from: 2011-07-15, cite: "Article 8(3), and the entry into force of Regulation 582/2011", standing: unconfirmed}
  fuels: {covers: [diesel, ethanol, lpg, ng], cite: Annex I}
  compulsory:
    - {purpose: type-approval, from: 2012-12-31, cite: Article 8(1)}
    - {purpose: registration, from: 2013-12-31, cite: Article 8(2)}

in_words:
  Annex I:
    says: The engine runs the worldwide cycles WHSC and WHTC, in place of the ESC, the ELR and the ETC.
    changes_test_of: [limits]

not_computed:
  Articles 1 to 3: They give the subject, the scope, and definitions.
  Articles 4 and 5: They are the manufacturer's duties, and name the tests. Only the limits of the two cycles are judged.
  Articles 6 and 7: They concern access to repair information, and the use of a reagent.
  Articles 9 to 16: They concern replacement parts, incentives, penalties, reviews and other acts.
  Article 18: It sets the day on which the regulation enters into force.
  Annex II: It amends Directive 2007/46/EC.
  Regulation 582/2011: Of its tests, nothing is encoded. It gives only the days of the limit on particles for gas engines.

add:
  limits:
    title: Compliance with the emission limits
    cite: Annex I
    procedure:
      results: {compliant: compliant, row_applied: limit_row}
      checks: [pn_is_scaled, negative_result]

  test:
    title: Test cycle
    cite: Annex I
    note: These are the cycles of Euro VI, and gas engines take the WHTC only. For the ESC or the ETC, pin 2005/55 with `under`
    input: {type: choice, choices: [whsc, whtc]}
  row:
    title: Row of the limits
    cite: Annex I
    note: There is only one. For a row of an earlier act, pin its version with `under`.
    input: {type: choice, optional: true, choices: [VI]}
  co:
    title: CO
    cite: Annex I
    unit: g/kWh
    input: {type: number, possible: x >= -0.1, usual: x <= 50}
  hc:
    title: Total HC
    cite: Annex I
    fuels: [diesel, ethanol]
    unit: g/kWh
    input: {type: number, possible: x >= -0.1, usual: x <= 20, aliases: [THC]}
  nmhc:
    title: HC other than methane
    cite: Annex I
    fuels: [lpg, ng]
    unit: g/kWh
    input: {type: number, possible: x >= -0.1, usual: x <= 20}
  ch4:
    title: Methane
    cite: Annex I
    fuels: [lpg, ng]
    unit: g/kWh
    input: {type: number, possible: x >= -0.1, usual: x <= 20}
  nox:
    title: NOx
    cite: Annex I
    unit: g/kWh
    input: {type: number, possible: x >= -0.1, usual: x <= 50}
  nh3:
    title: Ammonia
    cite: Annex I
    unit: ppm
    input: {type: number, possible: x >= -1, usual: x <= 500}
  pt:
    title: Mass of particulates
    cite: Annex I
    unit: g/kWh
    input: {type: number, possible: x >= -0.01, usual: x <= 0.5, aliases: [PM]}
  pn:
    title: Number of particles
    cite: Annex I
    when: particles_counted
    unit: 1/kWh
    input: {type: number, possible: x >= 0, usual: 1000000 <= x <= 1e16}

  limit_row:
    title: Row applied
    cite: Annex I
    cases: [{when: given(row), then: row}, {outcome: VI}]
  cycle:
    title: Cycle whose limits apply
    cite: Annex I
    formula: test
    by_fuel:
      lpg, ng:
        cases:
          - {when: test == "whsc", refuse: "`test` cannot be whsc: a gas engine takes the WHTC only"}
          - {outcome: whtc}
  euro_vi_limits:
    title: Limits of Euro VI
    cite: Annex I
    by_fuel:
      diesel, ethanol:
        note: These are the limits for compression ignition.
        table:
          by: cycle
          columns: {co: mg/kWh, hc: mg/kWh, nox: mg/kWh, nh3: ppm, pt: mg/kWh, pn: 1/kWh}
          rows:
            whsc: [1500, 130, 400, 10, 10, 8.0e11]
            whtc: [4000, 160, 460, 10, 10, 6.0e11]
      lpg, ng:
        note: These are the limits for positive ignition.
        table:
          by: cycle
          columns: {co: mg/kWh, nmhc: mg/kWh, ch4: mg/kWh, nox: mg/kWh, nh3: ppm, pt: mg/kWh, pn: 1/kWh}
          rows:
            whtc: [4000, 160, 500, 460, 10, 10, 6.0e11]
  particles_counted:
    title: The number of particles is limited
    cite: Annex I
    formula: true
    by_fuel:
      lpg, ng:
        cite: Annex I, Appendix 9, Table 1, row B of 582/2011
        cases:
          - {when: purpose == "type-approval", then: date >= date("2014-09-01")}
          - {then: date >= date("2015-09-01")}

  # The results are in grams, and the limits in milligrams.
  co_requirement: {title: CO, cite: Annex I, require: co <= euro_vi_limits.co / 1000}
  hc_requirement: {title: Total HC, cite: Annex I, fuels: [diesel, ethanol], require: hc <= euro_vi_limits.hc / 1000}
  nmhc_requirement: {title: HC other than methane, cite: Annex I, fuels: [lpg, ng], require: nmhc <= euro_vi_limits.nmhc / 1000}
  ch4_requirement: {title: Methane, cite: Annex I, fuels: [lpg, ng], require: ch4 <= euro_vi_limits.ch4 / 1000}
  nox_requirement: {title: NOx, cite: Annex I, require: nox <= euro_vi_limits.nox / 1000}
  nh3_requirement: {title: Ammonia, cite: Annex I, require: nh3 <= euro_vi_limits.nh3}
  pt_requirement: {title: Mass of particulates, cite: Annex I, require: pt <= euro_vi_limits.pt / 1000}
  pn_requirement: {title: Number of particles, cite: Annex I, when: particles_counted, require: pn <= euro_vi_limits.pn}
  compliant:
    title: The limits are met
    cite: Annex I
    all_of:
      [co_requirement, hc_requirement, nmhc_requirement, ch4_requirement, nox_requirement, nh3_requirement, pt_requirement,
       pn_requirement]

  pn_is_scaled:
    title: A number of particles that no engine has
    cite: Annex I
    when: known(pn) and pn > 0 and pn < 1000
    refuse: "`pn` is {pn} a kWh, so it seems to lack its power of ten; write it as in 6e11"
  negative_result:
    title: An emission below zero
    cite: Annex I
    when: >-
      (known(co) and co < 0) or (known(hc) and hc < 0) or (known(nmhc) and nmhc < 0) or (known(ch4) and ch4 < 0)
      or (known(nox) and nox < 0) or (known(nh3) and nh3 < 0) or (known(pt) and pt < 0)
    notice:
      code: negative_emission
      message: an emission is negative, as drift or the correction for the dilution air can make it; it is used as it is
