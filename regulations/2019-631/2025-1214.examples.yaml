# Made-up data. The expected results were worked out apart from the engine, in exact fractions.
format: 1
version: 2025/1214

examples:
  the-first-of-the-three-years:
    procedure: co2-target
    date: 2025-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1}
    expect: {target: 92.848, distance: 3.252, counted: 310000}
    notices: [premium_over_period]
    absent: [premium]

  the-last-of-them:
    procedure: co2-target
    date: 2027-12-31
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, reference_test_mass: 1690}
    expect: {target: 93.422, distance: 2.678, counted: 310000}
    absent: [premium]

  the-year-after:
    procedure: co2-target
    date: 2028-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, reference_test_mass: 1690}
    expect: {target: 93.422, distance: 2.678, counted: 310000, premium: 78867100}

  over-the-period:
    procedure: co2-period
    date: 2027-12-31
    inputs:
      years: |
        year, registrations, average_co2, target
        2025, 310000, 99.1, 92.848
        2026, 290500, 93.2, 92.9
        2027, 330250, 88.4, 93.422
    expect: {distance: 0.394, premium: 34837972.5}

  made-up-for:
    procedure: co2-period
    date: 2027-12-31
    inputs:
      years: |
        year, registrations, average_co2, target
        2027, 330250, 84.4, 93.422
        2025, 310000, 99.1, 92.848
        2026, 290500, 93.2, 92.9
    expect: {distance: -1.025, premium: 0}

  no-first-year:
    procedure: co2-period
    date: 2027-12-31
    inputs:
      years: |
        year, registrations, average_co2, target
        2026, 1, 99, 92
        2026, 1, 93, 92
        2027, 1, 88, 93
    refused: needs each of

  a-year-twice:
    procedure: co2-period
    date: 2027-12-31
    inputs:
      years: |
        year, registrations, average_co2, target
        2025, 1, 99, 92
        2025, 1, 93, 92
        2027, 1, 88, 93
    refused: needs each of
