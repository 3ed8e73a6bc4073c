# Annex I, 5.1 and 6.3: the state of the vehicle, and the setting of the dynamometer.
format: 1
version: 93/116

add:
  test-conditions:
    title: Test conditions
    cite: Annex I, 5.1
    procedure:
      method: checking mileage and the soak before the test
      results: {valid: conditions_met}
      checks: [long_soak]

  mileage:
    title: Distance run before the test
    cite: Annex I, 5.1.1
    unit: km
    input: {type: number, possible: x > 0, usual: 100 <= x <= 300000}
  soak_temperature:
    title: Temperature of the soak room
    cite: Annex I, 5.1.4
    unit: K
    input: {type: number, possible: x > 0, usual: 233 <= x <= 328}
  soak_time:
    title: Length of the soak
    cite: Annex I, 5.1.4
    unit: h
    input: {type: number, possible: x >= 0, usual: x <= 200}
  oil_temperature:
    title: Temperature of the engine oil
    cite: Annex I, 5.1.4
    unit: K
    input: {type: number, possible: x > 0, usual: 233 <= x <= 423}
  coolant_temperature:
    title: Temperature of the coolant
    cite: Annex I, 5.1.4
    unit: K
    input: {type: number, possible: x > 0, usual: 233 <= x <= 423}

  mileage_requirement:
    title: The vehicle is run in
    cite: Annex I, 5.1.1
    require: 3000 <= mileage < 15000
  soak_temperature_requirement:
    title: Temperature of the soak room
    cite: Annex I, 5.1.4
    interpretation: The range is given as 293 to 303 K and as 20 to 30 °C. A value within either is within.
    require: 293 <= soak_temperature <= 303.15
  soak_time_requirement:
    title: Length of the soak
    cite: Annex I, 5.1.4
    require: soak_time >= 6
  oil_requirement:
    title: Oil, against the room's temperature
    cite: Annex I, 5.1.4
    require: abs(oil_temperature - soak_temperature) <= 2
  coolant_requirement:
    title: Coolant, against the room's temperature
    cite: Annex I, 5.1.4
    require: abs(coolant_temperature - soak_temperature) <= 2
  conditions_met:
    title: The test conditions are met
    cite: Annex I, 5.1
    all_of:
      [mileage_requirement, soak_temperature_requirement, soak_time_requirement, oil_requirement, coolant_requirement]
  long_soak:
    title: A soak of more than 30 hours
    cite: Annex I, 5.1.4
    when: soak_time > 30
    notice:
      code: long_soak
      message: the soak lasted {soak_time} h, and the manufacturer may ask for the test to be run within 30 h

  dynamometer:
    title: Dynamometer settings
    cite: Annex I, 6.3
    procedure:
      results: {reference_mass: reference_mass, inertia: inertia, absorbed_power: absorbed_power}

  running_mass:
    title: Mass in running order, with 75 kg for the driver
    cite: Annex I, 6.2.1
    unit: kg
    input: {type: number, possible: x > 0, usual: 300 <= x <= 5000}
  available_inertias:
    title: Inertias that the dynamometer offers
    cite: Annex I, 6.3.2
    unit: kg
    input: {type: list, optional: true, count: n >= 1, possible: x > 0, usual: 100 <= x <= 6000}

  reference_mass:
    title: Reference mass
    cite: Annex I, 6.2.1
    formula: running_mass - 75 + 100
  inertia_classes:
    title: Absorbed power and inertia by reference mass
    cite: Annex I, 6.3.2
    table:
      by: reference_mass
      columns: {absorbed_power: kW, inertia: kg}
      bands:
        RW <= 480: [3.8, 455]
        480 < RW <= 540: [4.1, 510]
        540 < RW <= 595: [4.3, 570]
        595 < RW <= 650: [4.5, 625]
        650 < RW <= 710: [4.7, 680]
        710 < RW <= 765: [4.9, 740]
        765 < RW <= 850: [5.1, 800]
        850 < RW <= 965: [5.6, 910]
        965 < RW <= 1080: [6.0, 1020]
        1080 < RW <= 1190: [6.3, 1130]
        1190 < RW <= 1305: [6.7, 1250]
        1305 < RW <= 1420: [7.0, 1360]
        1420 < RW <= 1530: [7.3, 1470]
        1530 < RW <= 1640: [7.5, 1590]
        1640 < RW <= 1760: [7.8, 1700]
        1760 < RW <= 1870: [8.1, 1810]
        1870 < RW <= 1980: [8.4, 1930]
        1980 < RW <= 2100: [8.6, 2040]
        2100 < RW <= 2210: [8.8, 2150]
        2210 < RW <= 2380: [9.0, 2270]
        2380 < RW <= 2610: [9.4, 2270]
        2610 < RW: [9.8, 2270]
  inertia:
    title: Equivalent inertia
    cite: Annex I, 6.3.2
    cases:
      - when: not given(available_inertias) or contains(available_inertias, inertia_classes.inertia)
        then: inertia_classes.inertia
      - when: any(available_inertias > reference_mass)
        then: min(where(available_inertias, available_inertias > reference_mass))
      - refuse: >-
          `available_inertias` has neither the {inertia_classes.inertia} kg of this class nor anything
          above the reference mass of {reference_mass} kg
  absorbed_power:
    title: Power that the dynamometer absorbs
    cite: Annex I, 6.3.3
    formula: inertia_classes.absorbed_power
