# The data are made up.
# The expected results were calculated apart from the engine.
format: 1
version: 80/1268

examples:
  by-mass:
    title: Fuel weighed over two urban cycles
    procedure: fuel-consumption
    fuel: petrol
    date: 1985-04-21
    inputs: {distance: 2.026, fuel_mass: 152 g, density: 0.748, category: M1}
    expect: {fc: 10.0, fc_unrounded: 10.030037}

  by-volume:
    procedure: fuel-consumption
    fuel: diesel
    inputs: {distance: 2.026, fuel_volume: 0.171, fuel_temperature: 27.5}
    expect: {fc: 8.4, fc_unrounded: 8.376974}

  conditions-on-a-road:
    procedure: test-conditions
    fuel: petrol
    inputs:
      mileage: 3000
      ambient_pressure: 986
      ambient_temperature: 15 °C
      on_road: true
      relative_humidity: 94
      wind: 2.9
      gusts: 7.9
    expect: {valid: true, air_density_ratio: 1.002596}

  conditions-thin-air:
    procedure: test-conditions
    fuel: diesel
    inputs: {mileage: 20000, ambient_pressure: 924, ambient_temperature: 293}
    expect: {valid: false, air_density_ratio: 0.924}

  mass-small-payload:
    procedure: test-mass
    fuel: petrol
    inputs: {running_mass: 900, payload: 360}
    expect: {test_mass: 1080}

  mass-large-payload:
    procedure: test-mass
    fuel: petrol
    inputs: {running_mass: 900, payload: 361}
    expect: {test_mass: 1080.5}

  urban-three-at-the-limit:
    procedure: urban-consumption
    fuel: petrol
    inputs: {measurements: [9.5, 10, 10.5]}
    expect: {decision: accepted, fc: 10.0, sample_size: 3}

  urban-more-are-needed:
    procedure: urban-consumption
    fuel: petrol
    inputs: {measurements: [9.4, 10, 10.6]}
    expect: {decision: test_again, sample_size: 3}
    absent: [fc]

  urban-settled-by-precision:
    procedure: urban-consumption
    fuel: petrol
    inputs: {measurements: [9.3, 10.1, 10.6, 10.2, 9.9, 10.0, 10.1, 9.8]}
    expect: {decision: accepted, fc: 10.0, sample_size: 6, precision: 4.516605}
    notices: [surplus_measurements]

  urban-never-settled:
    procedure: urban-consumption
    fuel: petrol
    inputs: {measurements: [8, 12, 9, 11, 8.5, 11.5, 8, 12, 9, 11]}
    expect: {decision: change_vehicle, sample_size: 10, precision: 12.000231}
    absent: [fc]

  steady-90:
    procedure: constant-speed
    fuel: petrol
    inputs:
      reference_speed: 90
      runs: |
        speed, fc
        88, 6.41
        91.2, 6.78
        89.3, 6.55
        90.6, 6.7
    expect: {decision: accepted, fc: 6.6, fc_unrounded: 6.636}

  steady-120:
    procedure: constant-speed
    fuel: petrol
    inputs:
      reference_speed: 120
      max_speed: 130
      runs: |
        speed, fc
        118.6, 8.92
        119.4, 9.05
        120.8, 9.21
        121.7, 9.36
    expect: {decision: accepted, fc: 9.1, fc_unrounded: 9.118333}

  steady-slow-vehicle:
    procedure: constant-speed
    fuel: diesel
    inputs: {reference_speed: 120, max_speed: 129}
    expect: {decision: not_required}
    absent: [fc]

  steady-one-pair-differs:
    procedure: constant-speed
    fuel: petrol
    inputs:
      reference_speed: 90
      attempt: 9
      runs: |
        speed, fc
        88.5, 6.2
        89, 6.6
        90.5, 6.7
        91, 6.8
    expect: {decision: repeat}
    absent: [fc]

  steady-tenth-attempt:
    procedure: constant-speed
    fuel: petrol
    inputs:
      reference_speed: 90
      attempt: 10
      runs: |
        speed, fc
        88.5, 6.2
        89, 6.6
        90.5, 6.7
        91, 6.8
    expect: {decision: change_vehicle}

  steady-run-too-slow:
    procedure: constant-speed
    fuel: petrol
    inputs:
      reference_speed: 90
      runs: |
        speed, fc
        87.9, 6.4
        91.2, 6.78
        89.3, 6.55
        90.6, 6.7
    refused: each within 2 km/h

  steady-other-speed:
    procedure: constant-speed
    fuel: petrol
    inputs:
      reference_speed: 100
      runs: |
        speed, fc
        88, 6.41
        91.2, 6.78
        89.3, 6.55
        90.6, 6.7
    refused: must be 90 or 120
