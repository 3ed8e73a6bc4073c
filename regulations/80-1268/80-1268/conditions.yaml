# Annex I, 4 and 6.1.1: the conditions of a test, and the mass of the vehicle in it.
format: 1
version: 80/1268

add:
  test-conditions:
    title: Test conditions
    cite: Annex I, 4
    procedure:
      method: checking mileage, air density and weather
      results: {valid: conditions_met, air_density_ratio: air_density_ratio}

  mileage:
    title: Distance run before the test
    cite: Annex I, 4.1.4
    unit: km
    input: {type: number, possible: x > 0, usual: 100 <= x <= 300000}
  ambient_pressure:
    title: Air pressure during the test
    cite: Annex I, 4.5.1.2
    unit: mbar
    input: {type: number, possible: 300 <= x <= 1500, usual: 700 <= x <= 1100}
  ambient_temperature:
    title: Air temperature during the test
    cite: Annex I, 4.5.1.2
    unit: K
    input: {type: number, possible: x > 0, usual: 233 <= x <= 328}
  on_road:
    title: The test is run on a road
    cite: Annex I, 6.1
    input: {type: boolean, default: false}
  relative_humidity:
    title: Relative humidity
    cite: Annex I, 6.3.1.1.1
    when: on_road
    unit: "%"
    input: {type: number, possible: 0 <= x <= 100}
  wind:
    title: Mean wind speed
    cite: Annex I, 6.3.1.1.2
    when: on_road
    unit: m/s
    input: {type: number, possible: x >= 0, usual: x <= 40}
  gusts:
    title: Speed of gusts
    cite: Annex I, 6.3.1.1.2
    when: on_road
    unit: m/s
    input: {type: number, possible: x >= 0, usual: x <= 60}

  mileage_requirement:
    title: The vehicle is run in
    cite: Annex I, 4.1.4
    require: mileage >= 3000

  reference_pressure:
    title: Reference pressure
    cite: Annex I, 4.5
    value: 1000
    unit: mbar
  reference_temperature:
    title: Reference temperature
    cite: Annex I, 4.5
    value: 293
    unit: K
  air_density_ratio:
    title: Air density, against that at reference conditions
    cite: Annex I, 4.5.1.2
    note: The copy at hand has lost the temperature term. It is restored as in UNECE Regulation 84.
    formula: ambient_pressure / reference_pressure * reference_temperature / ambient_temperature
    unit: none
  air_density_requirement:
    title: Deviation of the air density
    cite: Annex I, 4.5.1.1
    require: abs(air_density_ratio - 1) * 100 <= 7.5
    unit: "%"

  humidity_requirement:
    title: Relative humidity
    cite: Annex I, 6.3.1.1.1
    when: on_road
    require: relative_humidity < 95
  wind_requirement:
    title: Mean wind speed
    cite: Annex I, 6.3.1.1.2
    when: on_road
    require: wind < 3
  gust_requirement:
    title: Speed of gusts
    cite: Annex I, 6.3.1.1.2
    when: on_road
    require: gusts < 8

  conditions_met:
    title: The test conditions are met
    cite: Annex I, 4
    all_of: [mileage_requirement, air_density_requirement, humidity_requirement, wind_requirement, gust_requirement]

  test-mass:
    title: Mass of the vehicle at constant speed
    cite: Annex I, 6.1.1
    procedure:
      results: {test_mass: test_mass}
  running_mass:
    title: Mass in running order, without a driver
    cite: Annex I, 6.1.1.2
    unit: kg
    input: {type: number, possible: x > 0, usual: 300 <= x <= 5000}
  payload:
    title: Payload
    cite: Annex I, 6.1.1.1
    unit: kg
    input: {type: number, possible: x > 0, usual: 50 <= x <= 3000}
  test_mass:
    title: Test mass
    cite: Annex I, 6.1.1.1
    unit: kg
    cases:
      - when: payload > 360
        then: running_mass + payload / 2
      - then: running_mass + 180
