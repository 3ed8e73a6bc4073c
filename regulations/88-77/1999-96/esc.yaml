# Annex III, Appendix 1: gaseous emissions over the thirteen steady modes.
format: 1
version: 1999/96

add:
  esc:
    title: Gaseous emissions on the ESC
    cite: Annex III, Appendix 1, 4
    fuels: [diesel]
    procedure:
      results: {nox: esc_nox, co: esc_co, hc: esc_hc}
      checks: [diluted_and_dry]

  sampling:
    title: Where the exhaust is sampled
    cite: Annex III, Appendix 1, 4.4
    note: Diluted concentrations must be wet, and corrected for the background.
    input: {type: choice, choices: [raw, diluted]}
  basis:
    title: Basis on which CO and NOx are measured
    cite: Annex III, Appendix 1, 4.2
    note: HC is always wet.
    input: {type: choice, choices: [dry, wet]}
  modes:
    title: The thirteen modes, in order
    cite: Annex III, Appendix 1, 4.1
    input:
      type: table
      count: 13 <= n <= 13
      columns:
        power:
          title: Power
          unit: kW
          input: {type: number, possible: x >= 0, usual: x <= 2000}
        air_temperature:
          title: Temperature of the intake air
          unit: K
          input: {type: number, possible: x > 0, usual: 263 <= x <= 333}
        humidity:
          title: Water in the intake air, to dry air
          unit: g/kg
          input: {type: number, possible: 0 <= x <= 100, usual: x <= 25}
        air_flow:
          title: Flow of intake air, wet
          unit: kg/h
          input: {type: number, possible: x > 0, usual: 10 <= x <= 20000}
        fuel_flow:
          title: Flow of fuel
          unit: kg/h
          input: {type: number, possible: x >= 0, usual: x <= 500}
        exhaust_flow:
          title: Flow of exhaust, wet; the diluted flow if it is diluted
          unit: kg/h
          input: {type: number, possible: x > 0, usual: 10 <= x <= 100000}
        hc:
          title: HC, as C1
          unit: ppm
          input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
        co:
          title: CO
          unit: ppm
          input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
        nox:
          title: NOx
          unit: ppm
          input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}

  diluted_and_dry:
    title: Diluted concentrations are wet
    cite: Annex III, Appendix 1, 4.2
    when: sampling == "diluted" and basis == "dry"
    refuse: "`basis` cannot be dry when `sampling` is diluted: only the correction for raw exhaust is encoded"

  # 4.2: from dry to wet
  dry_air_flow:
    title: Flow of intake air, dry
    cite: Annex III, Appendix 1, 4.2
    note: This follows from the definition of humidity.
    formula: air_flow / (1 + humidity / 1000)
    unit: kg/h
  fuel_specific_factor:
    title: Fuel-specific factor F_FH
    cite: Annex III, Appendix 1, 4.2
    formula: 1.969 / (1 + fuel_flow / air_flow)
    unit: none
  wet_factor:
    title: Factor from dry to wet, K_W
    cite: Annex III, Appendix 1, 4.2
    unit: none
    cases:
      - when: basis == "dry"
        then: 1 - fuel_specific_factor * fuel_flow / dry_air_flow - 1.608 * humidity / (1000 + 1.608 * humidity)
      - then: 1

  # 4.3: NOx, for humidity and temperature
  humidity_coefficient:
    title: Coefficient A
    cite: Annex III, Appendix 1, 4.3
    standing: unconfirmed
    formula: 0.309 * fuel_flow / dry_air_flow - 0.0266
    unit: none
  temperature_coefficient:
    title: Coefficient B
    cite: Annex III, Appendix 1, 4.3
    standing: unconfirmed
    formula: -0.209 * fuel_flow / dry_air_flow + 0.00954
    unit: none
  esc_humidity_factor:
    title: NOx correction K_H,D
    cite: Annex III, Appendix 1, 4.3
    formula: 1 / (1 + humidity_coefficient * (humidity - 10.71) + temperature_coefficient * (air_temperature - 298))
    unit: none

  # 4.4: mass flows
  nox_flow:
    title: Mass flow of NOx
    cite: Annex III, Appendix 1, 4.4
    formula: 0.001587 * nox * wet_factor * esc_humidity_factor * exhaust_flow
    unit: g/h
  co_flow:
    title: Mass flow of CO
    cite: Annex III, Appendix 1, 4.4
    formula: 0.000966 * co * wet_factor * exhaust_flow
    unit: g/h
  hc_flow:
    title: Mass flow of HC
    cite: Annex III, Appendix 1, 4.4
    formula: 0.000479 * hc * exhaust_flow
    unit: g/h

  # 4.5: specific emissions
  mode_weights:
    title: Weights of the modes
    cite: Annex III, Appendix 1, 2.7.1
    table:
      by: row_number
      columns: {weight: "%"}
      rows:
        {1: [15], 2: [8], 3: [10], 4: [10], 5: [5], 6: [5], 7: [5], 8: [9], 9: [10], 10: [8], 11: [5], 12: [5], 13: [5]}
  weight:
    title: Weight of the mode
    cite: Annex III, Appendix 1, 4.5
    formula: mode_weights.weight / 100
    unit: none
  weighted_power:
    title: Weighted power
    cite: Annex III, Appendix 1, 4.5
    formula: sum(modes.power * modes.weight)
    unit: kW
  esc_nox:
    title: NOx
    cite: Annex III, Appendix 1, 4.5
    formula: sum(modes.nox_flow * modes.weight) / weighted_power
    unit: g/kWh
  esc_co:
    title: CO
    cite: Annex III, Appendix 1, 4.5
    formula: sum(modes.co_flow * modes.weight) / weighted_power
    unit: g/kWh
  esc_hc:
    title: HC
    cite: Annex III, Appendix 1, 4.5
    formula: sum(modes.hc_flow * modes.weight) / weighted_power
    unit: g/kWh
