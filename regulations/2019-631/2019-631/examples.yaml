# The rows that name a Commission decision are its figures. The others are made up, and were worked out apart from the engine.
format: 1
version: 2019/631

examples:
  vw-pool-2020:
    title: The pool of VW and SAIC in 2020, from Decision 2022/2087
    procedure: co2-target
    date: 2020-12-31
    inputs: {registrations: 2954380, average_mass: 1488.70, average_co2: 99.569}
    expect: {target: 98.624, distance: 0.945, counted: 2806661}

  suzuki-pool-2020:
    title: Suzuki's pool in 2020, with its derogation, from Decision 2022/2087
    procedure: co2-target
    date: 2020-12-31
    inputs: {registrations: 169022, average_co2: 100.713, derogation_target: 90.283}
    expect: {target: 90.283, distance: 10.430, counted: 160570}

  iveco-2020:
    title: Iveco's vans in 2020, from Decision 2022/2087
    procedure: co2-target
    date: 2020-12-31
    inputs: {category: N1, registrations: 13924, average_mass: 2431.82, average_co2: 205.163}
    expect: {target: 210.880, distance: -5.717}

  the-first-day:
    procedure: co2-target
    date: 2020-01-01
    inputs: {registrations: 999, average_mass: 1379.88, average_co2: 95.5}
    expect: {target: 95.000, distance: 0.500, counted: 949, premium: 45077.5}
    notices: [may_be_exempt]

  cars-of-2021:
    procedure: co2-target
    date: 2021-01-01
    inputs: {registrations: 1000, average_mass: 1502.4, average_mass_2020: 1466.1, reference_target: 118.412, average_co2: 120.9}
    expect: {target: 119.621, distance: 1.279, counted: 1000, premium: 121505}

  cars-of-2022:
    procedure: co2-target
    date: 2022-01-01
    inputs: {registrations: 200003, average_mass: 1502.4, average_mass_2020: 1466.1, reference_target: 118.412, average_co2: 120.9}
    expect: {target: 119.001, distance: 1.899, counted: 200003, premium: 36081541.215}

  vans-of-2023:
    procedure: co2-target
    date: 2023-12-31
    inputs: {registrations: 200003, average_mass: 1990.5, average_mass_2020: 1931.8, reference_target: 201.3, average_co2: 199.6, category: N1}
    expect: {target: 201.288, distance: -1.688, counted: 200003, premium: 0}

  vans-of-2024:
    procedure: co2-target
    date: 2024-12-31
    inputs: {registrations: 200003, average_mass: 1990.5, average_mass_2020: 1931.8, reference_target: 201.3, average_co2: 199.6, category: N1}
    expect: {target: 196.503, distance: 3.097, counted: 200003, premium: 58843882.645}

  cars-of-2025:
    procedure: co2-target
    date: 2025-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, zlev_share: 27.5}
    expect: {target: 94.571, distance: 1.529, counted: 310000, premium: 45029050}

  vans-of-2025:
    procedure: co2-target
    date: 2025-12-31
    inputs: {category: N1, registrations: 84000, average_test_mass: 2163.5, mean_of_targets: 155.2, average_co2: 158.4, zlev_share: 40}
    expect: {target: 160.286, distance: -1.886, counted: 84000, premium: 0}

  light-vans-of-2029:
    procedure: co2-target
    date: 2029-12-31
    inputs: {category: N1, registrations: 84000, average_test_mass: 1900, mean_of_targets: 155.2, average_co2: 158.4, reference_test_mass: 2200, zlev_share: 18.5}
    expect: {target: 129.067, distance: 29.333, counted: 84000, premium: 234077340}

  cars-of-2026:
    procedure: co2-target
    date: 2026-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, reference_test_mass: 1650.15}
    expect: {target: 92.848, distance: 3.252, counted: 310000, premium: 95771400}

  cars-of-2030:
    procedure: co2-target
    date: 2030-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, reference_test_mass: 1750}
    expect: {target: 49.862, distance: 46.238, counted: 310000, premium: 1361709100}

  vans-of-2034:
    procedure: co2-target
    date: 2034-12-31
    inputs: {category: N1, registrations: 84000, average_test_mass: 2163.5, mean_of_targets: 155.2, average_co2: 158.4, reference_test_mass: 2163}
    expect: {target: 26.053, distance: 132.347, counted: 84000, premium: 1056129060}

  never-below-zero:
    procedure: co2-target
    date: 2034-12-31
    inputs: {category: N1, registrations: 84000, average_test_mass: 600, mean_of_targets: 155.2, average_co2: 158.4, reference_test_mass: 2600}
    expect: {target: 0.000, distance: 158.400, counted: 84000, premium: 1264032000}

  the-year-2019:
    procedure: co2-target
    date: 2019-12-31
    inputs: {registrations: 5000, average_co2: 120, derogation_target: 130}
    refused: before 2020

  the-year-2035:
    procedure: co2-target
    date: 2035-01-01
    inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, reference_test_mass: 1750}
    refused: from 2035 on

  reference-target:
    procedure: reference-target
    date: 2021-12-31
    inputs: {target_2020: 98.624, nedc_co2: 109.412, wltp_co2: 134.87}
    expect: {reference_target: 121.572}

  reference-without-nedc:
    procedure: reference-target
    date: 2021-12-31
    inputs: {target_2020: 113.257, nedc_co2: 0, wltp_co2: 12.5}
    expect: {reference_target: 113.257}

  reference-without-wltp:
    procedure: reference-target
    date: 2021-12-31
    inputs: {target_2020: 113.257, nedc_co2: 0.4, wltp_co2: 0}
    expect: {reference_target: 113.257}

  fleet-of-2020:
    procedure: fleet-co2
    date: 2020-12-31
    inputs:
      vehicles: |
        mass, co2, eco_innovation, registrations
        1080, 104, 1.2, 4000
        1390, 131, 0, 3001
        1610, 50, 0, 300
        1540, 44, 0.8, 250
        1820, 178, 2.1, 1200
        1755, 178, 0, 900
    expect: {registrations: 9651, average_mass: 1359.74, average_co2: 119.583, target: 94.329, distance: 25.254, counted: 9168, premium: 21995223.84}

  super-credits-at-their-cap:
    procedure: fleet-co2
    date: 2020-12-31
    inputs:
      vehicles: |
        mass, co2_reported, co2_nedc, eco_reported, eco_nedc, registrations
        1400, 125, , 9, , 700
        1700, , 0, , 8, 300
        1500, , 140, , , 60
        1500, , , , , 5
    expect: {registrations: 1060, average_mass: 1490.57, average_co2: 73.365, target: 98.686, distance: -25.321, counted: 1007, premium: 0}
    notices: [records_left_out]

  vans-of-2020:
    procedure: fleet-co2
    date: 2020-12-31
    inputs:
      category: N1
      vehicles: |
        mass, co2, eco_innovation, registrations
        1080, 104, 1.2, 4000
        1390, 131, 0, 3001
        1610, 50, 0, 300
        1540, 44, 0.8, 250
        1820, 178, 2.1, 1200
        1755, 178, 0, 900
    expect: {registrations: 9651, average_mass: 1359.74, average_co2: 124.486, target: 107.961, distance: 16.525, counted: 9651, premium: 15150863.625}

  fleet-of-2021:
    procedure: fleet-co2
    date: 2021-12-31
    inputs:
      average_mass_2020: 1350
      reference_target: 117.2
      super_credit_saving: 1.25
      vehicles: |
        mass, co2, eco_innovation, registrations
        1080, 104, 1.2, 4000
        1390, 131, 0, 3001
        1610, 50, 0, 300
        1540, 44, 0.8, 250
        1820, 178, 2.1, 1200
        1755, 178, 0, 900
    expect: {registrations: 9651, average_mass: 1359.74, average_co2: 123.236, target: 117.524, distance: 5.712, counted: 9651, premium: 5237018.64}

  credits-not-given:
    procedure: fleet-co2
    date: 2021-12-31
    inputs:
      average_mass_2020: 1350
      reference_target: 117.2
      vehicles: |
        mass, co2
        1700, 49
        1400, 120
    expect: {registrations: 2, average_mass: 1550.00, average_co2: 84.500, target: 123.860, distance: -39.360, counted: 2, premium: 0}
    notices: [credits_not_counted]

  no-credits-to-give:
    procedure: fleet-co2
    date: 2022-12-31
    inputs:
      average_mass_2020: 1350
      reference_target: 117.2
      vehicles: |
        mass, co2
        1700, 50
    expect: {registrations: 1, average_mass: 1700.00, average_co2: 50.000, target: 128.235, distance: -78.235, counted: 1, premium: 0}

  fleet-of-2023:
    procedure: fleet-co2
    date: 2023-12-31
    inputs:
      average_mass_2020: 1350
      reference_target: 117.2
      super_credit_saving: 2
      vehicles: |
        mass, co2_wltp, eco_wltp, record_category, record_year, record_status
        1700, 30, , M1G, 2022, P
        1400, 120, 1.5, M1, 2022, F
    expect: {registrations: 2, average_mass: 1550.00, average_co2: 74.250, target: 123.240, distance: -48.990, counted: 2, premium: 0}
    notices: [other_year, counted_twice, unused_input]

  fleet-of-2025:
    procedure: fleet-co2
    date: 2025-12-31
    inputs:
      vehicles: |
        test_mass, co2_wltp, eco_wltp, registrations
        1190, 118, 1.4, 4000
        1950, 0, 0, 2000
        1880, 31, 0, 900
        1700, 50, 0, 200
        1640, 51, 0, 150
        1730, 149, 2.2, 3000
    expect: {registrations: 10250, average_test_mass: 1573.46, average_co2: 92.912, target: 94.184, distance: -1.272, counted: 10250, premium: 0}

  van-fleet-of-2025:
    procedure: fleet-co2
    date: 2025-12-31
    inputs:
      category: N1
      mean_of_targets: 155.2
      vehicles: |
        test_mass, co2_wltp, eco_wltp, registrations
        2100, 190, 9, 800
        2400, 20, 0, 300
        2300, 50, 7, 100
    expect: {registrations: 1200, average_test_mass: 2191.67, average_co2: 129.833, target: 155.650, distance: -25.817, counted: 1200, premium: 0}

  fleet-of-2030:
    procedure: fleet-co2
    date: 2030-12-31
    inputs:
      reference_test_mass: 1750
      vehicles: |
        test_mass, co2_wltp, eco_wltp, registrations
        1500, 110, 6, 100
        1900, 0, 3, 100
    expect: {registrations: 200, average_test_mass: 1700.00, average_co2: 51.000, target: 49.880, distance: 1.120, counted: 200, premium: 21280}

  one-car-in-the-phase-in:
    procedure: fleet-co2
    date: 2020-12-31
    inputs:
      vehicles: |
        mass, co2
        1200, 110
    refused: there is no average

  the-wrong-mass:
    procedure: fleet-co2
    date: 2025-12-31
    inputs:
      vehicles: |
        mass, co2
        1200, 110
    refused: has no vehicle

  two-years:
    procedure: fleet-co2
    date: 2020-12-31
    inputs:
      vehicles: |
        mass, co2, record_year
        1200, 110, 2020
        1200, 110, 2021
    refused: of 2020 to 2021

  a-van:
    procedure: fleet-co2
    date: 2020-12-31
    inputs:
      vehicles: |
        mass, co2, record_category
        1800, 170, N1
    refused: of another `category`
