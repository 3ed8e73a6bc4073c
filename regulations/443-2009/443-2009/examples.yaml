# The rows that name a Commission decision are its figures. The others are made up, and were worked out apart from the engine.
format: 1
version: 443/2009

examples:
  kia-pool-2017:
    title: Kia's pool in 2017, from Decision 2019/583
    procedure: co2-target
    date: 2017-12-31
    inputs: {registrations: 455496, average_mass: 1372.27, average_co2: 120.460}
    expect: {target: 129.080, distance: -8.620}

  ford-pool-2019:
    title: Ford's pool in 2019, from Decision 2021/973
    procedure: co2-target
    date: 2019-12-31
    inputs: {registrations: 978961, average_mass: 1460.53, average_co2: 130.773, error_margin: 0.002}
    expect: {target: 133.686, distance: -2.915}

  the-first-day:
    procedure: co2-target
    date: 2012-01-01
    inputs: {registrations: 120001, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 133.802, distance: 3.499, counted: 78000, premium: 7207590}

  second-year:
    procedure: co2-target
    date: 2013-12-31
    inputs: {registrations: 120001, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 133.802, distance: 3.499, counted: 90000, premium: 8316450}

  third-year:
    procedure: co2-target
    date: 2014-12-31
    inputs: {registrations: 120001, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 133.802, distance: 3.499, counted: 96000, premium: 8870880}

  all-cars-count:
    procedure: co2-target
    date: 2015-12-31
    inputs: {registrations: 120001, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 133.802, distance: 3.499, counted: 120001, premium: 11088692.405}

  a-new-base-mass:
    procedure: co2-target
    date: 2016-01-01
    inputs: {registrations: 120001, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 132.870, distance: 4.431, counted: 120001, premium: 21713580.945}

  the-last-of-the-low-rates:
    procedure: co2-target
    date: 2018-12-31
    inputs: {registrations: 120001, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 132.870, distance: 4.431, counted: 120001, premium: 21713580.945}

  every-gram-costs-95:
    procedure: co2-target
    date: 2019-01-01
    inputs: {registrations: 120001, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 133.442, distance: 3.859, counted: 120001, premium: 43992966.605}

  derogation:
    procedure: co2-target
    date: 2018-12-31
    inputs: {registrations: 800, average_co2: 251.2, derogation_target: 250}
    expect: {target: 250.000, distance: 1.200, counted: 800, premium: 6400}

  small-maker:
    procedure: co2-target
    date: 2018-12-31
    inputs: {registrations: 999, average_mass: 1455.2, average_co2: 133.4}
    expect: {target: 132.870, distance: 0.530, counted: 999, premium: 2647.35}
    notices: [may_be_exempt]

  not-so-small:
    procedure: co2-target
    date: 2018-12-31
    inputs: {registrations: 1000, average_mass: 1455.2, average_co2: 137.301}
    expect: {target: 132.870, distance: 4.431, counted: 1000, premium: 180945}

  fleet-of-2012:
    procedure: fleet-co2
    date: 2012-12-31
    inputs:
      vehicles: |
        mass, co2, eco_innovation, registrations
        1080, 104, 1.2, 4000
        1390, 131, 0, 3001
        1610, 50, 0, 300
        1540, 44, 0.8, 250
        1820, 178, 2.1, 1200
        1755, 178, 0, 900
    expect: {registrations: 9651, average_mass: 1359.74, average_co2: 99.988, target: 129.440, distance: -29.452, counted: 6273, premium: 0}

  fleet-of-2014:
    procedure: fleet-co2
    date: 2014-12-31
    inputs:
      vehicles: |
        mass, co2, eco_innovation, registrations
        1080, 104, 1.2, 4000
        1390, 131, 0, 3001
        1610, 50, 0, 300
        1540, 44, 0.8, 250
        1820, 178, 2.1, 1200
        1755, 178, 0, 900
    expect: {registrations: 9651, average_mass: 1359.74, average_co2: 108.227, target: 129.440, distance: -21.213, counted: 7720, premium: 0}

  fleet-of-2015:
    title: Eco-innovations reach their cap
    procedure: fleet-co2
    date: 2015-12-31
    inputs:
      vehicles: |
        mass, co2, eco_innovation, registrations
        1080, 104, 9, 4000
        1540, 44, 8, 250
    expect: {registrations: 4250, average_mass: 1107.06, average_co2: 91.857, target: 117.892, distance: -26.035, counted: 4250, premium: 0}

  monitoring-records:
    procedure: fleet-co2
    date: 2016-12-31
    inputs:
      vehicles: |
        mass, test_mass, co2_reported, co2_nedc, eco_reported, eco_nedc, record_category, record_year, record_status
        1080, 1190, 104, , 0.6, , M1, 2015, F
        1540, 1660, , 44, , 0.9, M1G, 2015, F
        1300, 1420, 121, 125, , , M1, 2015, P
        , 1500, 140, , , , M1, 2015, F
    expect: {registrations: 3, average_mass: 1306.67, average_co2: 89.167, target: 126.082, distance: -36.915, counted: 3, premium: 0}
    notices: [records_left_out, counted_twice, other_year]

  one-car:
    procedure: fleet-co2
    date: 2016-12-31
    inputs:
      vehicles: |
        mass, co2
        1200, 110
    expect: {registrations: 1, average_mass: 1200.00, average_co2: 110.000, target: 121.207, distance: -11.207, counted: 1, premium: 0}

  two-cars:
    procedure: fleet-co2
    date: 2013-12-31
    inputs:
      vehicles: |
        mass, co2
        1200, 110
        1500, 140
    expect: {registrations: 2, average_mass: 1350.00, average_co2: 110.000, target: 128.995, distance: -18.995, counted: 1, premium: 0}

  one-car-in-the-phase-in:
    procedure: fleet-co2
    date: 2013-12-31
    inputs:
      vehicles: |
        mass, co2
        1200, 110
    refused: there is no average

  no-figure:
    procedure: fleet-co2
    date: 2016-12-31
    inputs:
      vehicles: |
        mass, registrations
        1200, 4
    refused: has no car

  two-years:
    procedure: fleet-co2
    date: 2016-12-31
    inputs:
      vehicles: |
        mass, co2, record_year
        1200, 110, 2015
        1200, 110, 2016
    refused: of 2015 to 2016

  a-van:
    procedure: fleet-co2
    date: 2016-12-31
    inputs:
      vehicles: |
        mass, co2, record_category
        1800, 170, N1
    refused: another category
