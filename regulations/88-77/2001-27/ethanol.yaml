# Annex VIII: what changes in Annex III for a diesel engine that runs on ethanol.
format: 1
version: 2001/27

extend:
  # Appendix 1: the ESC
  esc:
    cite: Annex VIII, on Appendix 1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        procedure:
          results: {nox: esc_nox, co: esc_co, hc: esc_hc}
          checks: [diluted_and_dry]
  fuel_specific_factor:
    cite: Annex VIII, on Appendix 1, 4.2
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        note: The copy at hand calls it F_RH. A mole balance does not support the 2.577, but there is no second reading.
        formula: 1.877 / (1 + 2.577 * fuel_flow / air_flow)
  humidity_coefficient:
    cite: Annex VIII, on Appendix 1, 4.3
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        formula: 0.181 * fuel_flow / dry_air_flow - 0.0266
  temperature_coefficient:
    cite: Annex VIII, on Appendix 1, 4.3
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        formula: -0.123 * fuel_flow / dry_air_flow + 0.00954
  esc_humidity_factor:
    cite: Annex VIII, on Appendix 1, 4.3
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        formula: 1 / (1 + humidity_coefficient * (humidity - 10.71) + temperature_coefficient * (air_temperature - 298))
  nox_flow:
    cite: Annex VIII, on Appendix 1, 4.4
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        cases:
          - when: sampling == "raw"
            then: 0.001613 * nox * wet_factor * esc_humidity_factor * exhaust_flow
          - then: 0.001587 * nox * wet_factor * esc_humidity_factor * exhaust_flow
  co_flow:
    cite: Annex VIII, on Appendix 1, 4.4
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        cases:
          - when: sampling == "raw"
            then: 0.000982 * co * wet_factor * exhaust_flow
          - then: 0.000966 * co * wet_factor * exhaust_flow
  hc_flow:
    cite: Annex VIII, on Appendix 1, 4.4
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        cases:
          - when: sampling == "raw"
            then: 0.000809 * hc * exhaust_flow
          - then: 0.000795 * hc * exhaust_flow

  # Appendix 2: the ETC
  etc_valid:
    cite: Annex VIII, on Appendix 2, 4.2
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        all_of: [intake_humidity_requirement, intake_temperature_requirement]
  etc_humidity_factor:
    cite: Annex VIII, on Appendix 2, 4.2
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        interpretation: The factor is 1. Point 4.3.1 prints K_H,D, but 4.2 rules out any correction of NOx.
        value: 1
  default_stoichiometric_factor:
    cite: Annex VIII, on Appendix 2, 4.3.1.1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        value: 12.3
  stoichiometric_factor:
    cite: Annex VIII, on Appendix 2, 4.3.1.1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        cases:
          - when: given(alpha)
            then: 100 / (1 + alpha / 2 + 3.76 * (1 + alpha / 4 - beta / 2) + gamma / 2)
          - then: default_stoichiometric_factor
  dilution_factor:
    cite: Annex VIII, on Appendix 2, 4.3.1.1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        formula: stoichiometric_factor / (co2_sample + (hc_diluted + co_diluted) * 10^-4)
  background_share:
    cite: Annex VIII, on Appendix 2, 4.3.1.1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        formula: 1 - 1 / dilution_factor
  nox_mass:
    cite: Annex VIII, on Appendix 2, 4.3.1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        cases:
          - when: given(samples)
            then: >-
              sum(samples.mass * samples.nox * 0.001587)
              - diluted_mass * nox_air * background_share * 0.001587
            cite: Annex VIII, on Appendix 2, 4.3.2
          - then: 0.001587 * (nox_sample - nox_air * background_share) * etc_humidity_factor * diluted_mass
  co_mass:
    cite: Annex VIII, on Appendix 2, 4.3.1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        cases:
          - when: given(samples)
            then: >-
              sum(samples.mass * samples.co * 0.000966)
              - diluted_mass * co_air * background_share * 0.000966
            cite: Annex VIII, on Appendix 2, 4.3.2
          - then: 0.000966 * (co_sample - co_air * background_share) * diluted_mass
  hc_mass:
    cite: Annex VIII, on Appendix 2, 4.3.1
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        cases:
          - when: given(samples)
            then: >-
              sum(samples.mass * samples.hc * compensated_hc_factor)
              - diluted_mass * hc_air * background_share * compensated_hc_factor
            cite: Annex VIII, on Appendix 2, 4.3.2
          - then: 0.000794 * (hc_sample - hc_air * background_share) * diluted_mass
  etc_nox:
    cite: Annex VIII, on Appendix 2, 4.4
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        when: etc_valid
        formula: nox_mass / work
  etc_co:
    cite: Annex VIII, on Appendix 2, 4.4
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        when: etc_valid
        formula: co_mass / work
  etc_hc:
    cite: Annex VIII, on Appendix 2, 4.4
    amended_by: Annex, point 13
    by_fuel:
      ethanol:
        when: etc_valid
        formula: hc_mass / work

add:
  air_temperature:
    title: Temperature of the intake air
    cite: Annex VIII, on Appendix 2, 4.2
    amended_by: Annex, point 13
    unit: K
    input: {type: number, possible: x > 0, usual: 263 <= x <= 333}
  intake_humidity_requirement:
    title: Water in the intake air
    cite: Annex VIII, on Appendix 2, 4.2
    amended_by: Annex, point 13
    require: 6 - 0.5 <= humidity <= 6 + 0.5
  intake_temperature_requirement:
    title: Temperature of the intake air
    cite: Annex VIII, on Appendix 2, 4.2
    amended_by: Annex, point 13
    require: 298 - 3 <= air_temperature <= 298 + 3
  compensated_hc_factor:
    title: Factor for the mass of HC, with flow compensation
    cite: Annex VIII, on Appendix 2, 4.3.2(3)
    amended_by: Annex, point 13
    value: 0.000749
    unit: none
    erratum:
      corrected: 0.000794
      reason: >-
        Two digits seem swapped. Point 4.3.1(3) has 0.000794, and the molar mass gives 0.000795.
        As printed, HC is 5.7 % low.
