# Made-up data. The expected results were worked out apart from the engine, in exact fractions.
format: 1
version: 2025/371

examples:
  cars-of-2025:
    procedure: co2-target
    date: 2025-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1}
    expect: {target: 92.848, distance: 3.252, counted: 310000, premium: 95771400}

  vans-of-2026:
    procedure: co2-target
    date: 2026-12-31
    inputs: {category: N1, registrations: 84000, average_test_mass: 2163.5, mean_of_targets: 155.2, average_co2: 158.4}
    expect: {target: 152.852, distance: 5.548, counted: 84000, premium: 44273040}

  cars-of-2027:
    procedure: co2-target
    date: 2027-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, reference_test_mass: 1690}
    expect: {target: 93.422, distance: 2.678, counted: 310000, premium: 78867100}

  no-test-mass-for-2027:
    procedure: co2-target
    date: 2027-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1}
    refused: reference_test_mass
