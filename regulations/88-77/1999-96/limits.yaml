format: 1
version: 1999/96

add:
  limits:
    title: Compliance with the emission limits
    cite: Annex I, 6.2.1
    procedure:
      results: {compliant: compliant, row_applied: limit_row}
      checks: [half_of_engine_size]

  test:
    title: Test cycle
    cite: Annex I, 6.2
    note: The figures of the ESC include the smoke of the ELR test. Gas engines take the ETC only.
    input: {type: choice, choices: [esc, etc]}
  row:
    title: Row of the limit tables
    cite: Annex I, 6.2.1
    note: If it is left out, the date and the purpose choose between A and B1.
    input: {type: choice, optional: true, choices: [A, B1, B2, C]}
  co:
    title: CO
    cite: Annex I, 6.2.1
    unit: g/kWh
    input: {type: number, possible: x >= 0, usual: x <= 50}
  hc:
    title: Total HC
    cite: Annex I, 6.2.1
    unit: g/kWh
    input: {type: number, instead_of: [nmhc], possible: x >= 0, usual: x <= 20}
  nmhc:
    title: HC other than methane
    cite: Annex I, 6.2.1
    when: not steady_state
    unit: g/kWh
    input: {type: number, possible: x >= 0, usual: x <= 20}
  ch4:
    title: Methane
    cite: Annex I, 6.2.1
    unit: g/kWh
    input: {type: number, possible: x >= 0, usual: x <= 20}
  nox:
    title: NOx
    cite: Annex I, 6.2.1
    unit: g/kWh
    input: {type: number, possible: x >= 0, usual: x <= 50}
  pt:
    title: Particulates
    cite: Annex I, 6.2.1
    when: particulates_limited
    unit: g/kWh
    input: {type: number, possible: x >= 0, usual: x <= 2}
  smoke:
    title: Smoke
    cite: Annex I, 6.2.1
    when: steady_state
    unit: 1/m
    input: {type: number, possible: x >= 0, usual: x <= 10}
  cylinder_volume:
    title: Swept volume of one cylinder
    cite: Annex I, 6.2.1
    unit: l
    input: {type: number, optional: true, possible: x > 0, usual: x <= 10}
  rated_speed:
    title: Rated speed
    cite: Annex I, 6.2.1
    unit: 1/min
    input: {type: number, optional: true, possible: x > 0, usual: 500 <= x <= 10000}

  steady_state:
    title: The limits are those of the ESC
    cite: Annex I, 6.2
    formula: test == "esc"
    by_fuel:
      lpg, ng:
        cases:
          - {when: test == "esc", refuse: "`test` cannot be esc: a gas engine takes the ETC only"}
          - {then: false}
  limit_row:
    title: Row applied
    cite: Article 2
    note: No date chooses row B2 or C before the directive's repeal. A case can name them.
    cases:
      - {when: given(row), then: row, cite: "Annex I, 6.2.1"}
      - {when: purpose == "type-approval" and date < date("2005-10-01"), outcome: A}
      - {when: purpose == "registration" and date < date("2006-10-01"), outcome: A}
      - {outcome: B1}

  esc_limits:
    title: Limits for the ESC and ELR tests
    cite: Annex I, 6.2.1, Table 1
    table:
      by: limit_row
      columns: {co: g/kWh, hc: g/kWh, nox: g/kWh, pt: g/kWh, smoke: 1/m}
      rows:
        A: [2.1, 0.66, 5.0, 0.10, 0.8]
        B1: [1.5, 0.46, 3.5, 0.02, 0.5]
        B2: [1.5, 0.46, 2.0, 0.02, 0.5]
        C: [1.5, 0.25, 2.0, 0.02, 0.15]
  etc_limits:
    title: Limits for the ETC test
    cite: Annex I, 6.2.1, Table 2
    table:
      by: limit_row
      columns: {co: g/kWh, nmhc: g/kWh, ch4: g/kWh, nox: g/kWh, pt: g/kWh}
      rows:
        A: [5.45, 0.78, 1.6, 5.0, 0.16]
        B1: [4.0, 0.55, 1.1, 3.5, 0.03]
        B2: [4.0, 0.55, 1.1, 2.0, 0.03]
        C: [3.0, 0.40, 0.65, 2.0, 0.02]

  small_fast_engine:
    title: A small, fast engine in row A
    cite: Annex I, 6.2.1
    formula: >-
      limit_row == "A" and given(cylinder_volume) and given(rated_speed)
      and cylinder_volume < 0.75 and rated_speed > 3000
  half_of_engine_size:
    title: Only one of the two figures of engine size
    cite: Annex I, 6.2.1
    when: given(cylinder_volume) != given(rated_speed)
    notice:
      code: unused_input
      message: the particulate limit for small, fast engines needs both `cylinder_volume` and `rated_speed`
  particulates_limited:
    title: Particulates are limited
    cite: Annex I, 6.2.1
    formula: true
    by_fuel:
      lpg, ng: {formula: limit_row == "C"}

  esc_co_requirement: {title: CO, cite: "Annex I, 6.2.1, Table 1", require: co <= esc_limits.co}
  esc_hc_requirement: {title: HC, cite: "Annex I, 6.2.1, Table 1", require: hc <= esc_limits.hc}
  esc_nox_requirement: {title: NOx, cite: "Annex I, 6.2.1, Table 1", require: nox <= esc_limits.nox}
  smoke_requirement: {title: Smoke, cite: "Annex I, 6.2.1, Table 1", require: smoke <= esc_limits.smoke}
  esc_pt_limit:
    title: Limit for particulates
    cite: Annex I, 6.2.1, Table 1
    cases: [{when: small_fast_engine, then: 0.13}, {then: esc_limits.pt}]
  esc_pt_requirement: {title: Particulates, cite: "Annex I, 6.2.1, Table 1", require: pt <= esc_pt_limit}
  esc_compliant:
    title: The limits of the ESC and ELR tests are met
    cite: Annex I, 6.2.1, Table 1
    all_of: [esc_co_requirement, esc_hc_requirement, esc_nox_requirement, esc_pt_requirement, smoke_requirement]

  etc_co_requirement: {title: CO, cite: "Annex I, 6.2.1, Table 2", require: co <= etc_limits.co}
  etc_nox_requirement: {title: NOx, cite: "Annex I, 6.2.1, Table 2", require: nox <= etc_limits.nox}
  nmhc_requirement:
    title: HC other than methane
    cite: Annex I, 6.2.1, Table 2
    when: given(nmhc)
    require: nmhc <= etc_limits.nmhc
  total_hc_requirement:
    title: Total HC, in place of HC other than methane
    cite: Annex I, 6.2.2
    standing: unconfirmed
    when: given(hc)
    require: hc <= etc_limits.nmhc
  ch4_requirement: {title: Methane, cite: "Annex I, 6.2.1, Table 2", fuels: [ng], require: ch4 <= etc_limits.ch4}
  etc_pt_limit:
    title: Limit for particulates
    cite: Annex I, 6.2.1, Table 2
    cases: [{when: small_fast_engine, then: 0.21}, {then: etc_limits.pt}]
  etc_pt_requirement:
    title: Particulates
    cite: Annex I, 6.2.1, Table 2
    when: particulates_limited
    require: pt <= etc_pt_limit
  etc_compliant:
    title: The limits of the ETC test are met
    cite: Annex I, 6.2.1, Table 2
    all_of:
      [etc_co_requirement, nmhc_requirement, total_hc_requirement, ch4_requirement, etc_nox_requirement, etc_pt_requirement]

  compliant:
    title: The limits are met
    cite: Annex I, 6.2.1
    cases: [{when: steady_state, then: esc_compliant}, {then: etc_compliant}]
