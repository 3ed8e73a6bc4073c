# Annex I, 5.4: consumption from the fuel that was used.
format: 1
version: 80/1268

add:
  fuel-consumption:
    title: Fuel consumption
    cite: Annex I, 5.4
    procedure:
      method: measuring the mass or volume of the fuel used
      results: {fc: fc, fc_unrounded: fc_unrounded}

  distance:
    title: Distance driven in the test
    cite: Annex I, 5.4.1
    unit: km
    input: {type: number, possible: x > 0, usual: 0.5 <= x <= 200}
  fuel_mass:
    title: Mass of fuel used
    cite: Annex I, 5.4.1
    unit: kg
    input: {type: number, possible: x > 0, usual: x <= 20}
  density:
    title: Density of the fuel at reference conditions
    cite: Annex I, 5.4.1
    when: not given(fuel_volume)
    unit: kg/l
    input: {type: number, possible: 0.5 <= x <= 1.2, usual: 0.7 <= x <= 0.87, aliases: [fuel density]}
  fuel_volume:
    title: Volume of fuel used
    cite: Annex I, 5.4.2
    unit: l
    input: {type: number, instead_of: [fuel_mass], possible: x > 0, usual: x <= 25}
  fuel_temperature:
    title: Temperature of the fuel where its volume is measured
    cite: Annex I, 5.4.2
    when: given(fuel_volume)
    unit: °C
    input: {type: number, possible: -50 <= x <= 150, usual: -10 <= x <= 60}

  expansion_coefficient:
    title: Volumetric expansion of the fuel
    cite: Annex I, 5.4.2
    value: 0.001
    unit: 1/°C
  reference_celsius:
    title: Reference temperature
    cite: Annex I, 4.5
    value: 20
    unit: °C

  fc_unrounded:
    title: Fuel consumption before rounding
    cite: Annex I, 5.4
    unit: l/100km
    cases:
      - when: given(fuel_mass)
        then: fuel_mass / (distance * density) * 100
        cite: Annex I, 5.4.1
      - then: fuel_volume * (1 + expansion_coefficient * (reference_celsius - fuel_temperature)) / distance * 100
        cite: Annex I, 5.4.2
  fc:
    title: Fuel consumption
    cite: Annex I, 3.2
    formula: fc_unrounded
    round: {places: 1, mode: half_up}
