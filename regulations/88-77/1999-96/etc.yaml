# Annex III, Appendix 2: gaseous emissions over the transient cycle. Concentrations are wet.
format: 1
version: 1999/96

add:
  etc:
    title: Gaseous emissions on the ETC
    cite: Annex III, Appendix 2, 4
    procedure:
      results:
        valid: etc_valid
        nox: etc_nox
        co: etc_co
        hc: etc_hc
        nmhc: etc_nmhc
        ch4: etc_ch4
        dilution_factor: dilution_factor
      checks: [below_background]

  work:
    title: Work done over the cycle
    cite: Annex III, Appendix 2, 3.9.2
    unit: kWh
    input: {type: number, possible: x > 0, usual: 1 <= x <= 500}
  humidity:
    title: Water in the intake air, to dry air
    cite: Annex III, Appendix 2, 4.2
    unit: g/kg
    input: {type: number, possible: 0 <= x <= 40, usual: x <= 25}
  total_mass:
    title: Mass of diluted exhaust over the cycle
    cite: Annex III, Appendix 2, 4.1
    unit: kg
    input: {type: number, possible: x > 0, usual: 100 <= x <= 50000}
  nox_sample:
    title: NOx in the diluted exhaust
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
  co_sample:
    title: CO in the diluted exhaust
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
  hc_sample:
    title: HC in the diluted exhaust, as C1
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
  ch4_sample:
    title: Methane in the diluted exhaust
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
  samples:
    title: Instantaneous values, with flow compensation
    cite: Annex III, Appendix 2, 4.3.2
    input:
      type: table
      instead_of: [total_mass, nox_sample, co_sample, hc_sample, ch4_sample]
      count: n >= 1
      columns:
        mass:
          title: Mass of diluted exhaust in the interval
          unit: kg
          input: {type: number, possible: x > 0, usual: x <= 50000}
        nox:
          title: NOx
          unit: ppm
          input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
        co:
          title: CO
          unit: ppm
          input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
        hc:
          title: HC, as C1
          unit: ppm
          input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
        ch4:
          title: Methane
          fuels: [ng]
          unit: ppm
          input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 10000}
  co2_sample:
    title: CO2 in the diluted exhaust
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: "%"
    input: {type: number, possible: 0 <= x <= 100, usual: 0.1 <= x <= 6}
  nox_air:
    title: NOx in the dilution air
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 100}
  co_air:
    title: CO in the dilution air
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 100}
  hc_air:
    title: HC in the dilution air, as C1
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 100}
  ch4_air:
    title: Methane in the dilution air
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    input: {type: number, possible: 0 <= x <= 1000000, usual: x <= 100}
  alpha:
    title: Hydrogen atoms of the fuel for each carbon atom
    cite: Annex III, Appendix 2, 4.3.1.1
    note: Without it, the fuel's default stoichiometric factor is used.
    unit: none
    input: {type: number, optional: true, possible: 0 < x <= 4}
  beta:
    title: Oxygen atoms of the fuel for each carbon atom
    cite: Annex III, Appendix 2, 4.3.1.1
    when: given(alpha)
    unit: none
    input: {type: number, default: 0, possible: 0 <= x <= 2}
  gamma:
    title: Nitrogen atoms of the fuel for each carbon atom
    cite: Annex III, Appendix 2, 4.3.1.1
    when: given(alpha)
    unit: none
    input: {type: number, default: 0, possible: 0 <= x <= 2}

  # 4.2: the intake air
  etc_valid:
    title: The intake air lets the test stand
    cite: Annex III, Appendix 2, 4.2
    note: For this fuel the air is corrected for, not limited. Whether the cycle was followed is a procedure of its own.
    formula: true
  etc_humidity_factor:
    title: NOx correction for humidity
    cite: Annex III, Appendix 2, 4.2
    unit: none
    by_fuel:
      diesel: {formula: 1 / (1 - 0.0182 * (humidity - 10.71)), standing: unconfirmed}
      lpg, ng: {formula: 1 / (1 - 0.0329 * (humidity - 10.71))}

  # 4.3.1.1: the dilution factor
  diluted_mass:
    title: Mass of diluted exhaust
    cite: Annex III, Appendix 2, 4.1
    cases:
      - {when: given(samples), then: sum(samples.mass)}
      - {then: total_mass}
  hc_diluted:
    title: Mean HC in the diluted exhaust
    cite: Annex III, Appendix 2, 4.3.1.1
    interpretation: With flow compensation, the dilution factor is worked out from means weighted by mass.
    unit: ppm
    cases:
      - {when: given(samples), then: sum(samples.mass * samples.hc) / diluted_mass}
      - {then: hc_sample}
  co_diluted:
    title: Mean CO in the diluted exhaust
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: ppm
    cases:
      - {when: given(samples), then: sum(samples.mass * samples.co) / diluted_mass}
      - {then: co_sample}
  default_stoichiometric_factor:
    title: Stoichiometric factor where the fuel's composition is not known
    cite: Annex III, Appendix 2, 4.3.1.1
    standing: unconfirmed
    unit: "%"
    by_fuel:
      diesel: {value: 13.4}
      lpg: {value: 11.6}
      ng: {value: 9.5}
  stoichiometric_factor:
    title: Stoichiometric factor F_s
    cite: Annex III, Appendix 2, 4.3.1.1
    unit: "%"
    cases:
      - when: given(alpha)
        then: 100 / (1 + alpha / 2 + 3.76 * (1 + alpha / 4 - beta / 2) + gamma / 2)
      - then: default_stoichiometric_factor
  dilution_factor:
    title: Dilution factor
    cite: Annex III, Appendix 2, 4.3.1.1
    formula: stoichiometric_factor / (co2_sample + (hc_diluted + co_diluted) * 10^-4)
    unit: none
    by_fuel:
      ng:
        standing: unconfirmed
        note: Total HC is used here, methane included.
        formula: stoichiometric_factor / (co2_sample + (hc_diluted + co_diluted) * 10^-4)
  background_share:
    title: Share of dilution air in the diluted exhaust
    cite: Annex III, Appendix 2, 4.3.1.1
    formula: 1 - 1 / dilution_factor
    unit: none

  # 4.3.1 and 4.3.2: masses over the cycle
  nox_mass:
    title: Mass of NOx
    cite: Annex III, Appendix 2, 4.3.1
    unit: g
    cases:
      - when: given(samples)
        then: >-
          0.001587 * etc_humidity_factor
          * (sum(samples.mass * samples.nox) - diluted_mass * nox_air * background_share)
        cite: Annex III, Appendix 2, 4.3.2
      - then: 0.001587 * (nox_sample - nox_air * background_share) * etc_humidity_factor * diluted_mass
  co_mass:
    title: Mass of CO
    cite: Annex III, Appendix 2, 4.3.1
    unit: g
    cases:
      - when: given(samples)
        then: 0.000966 * (sum(samples.mass * samples.co) - diluted_mass * co_air * background_share)
        cite: Annex III, Appendix 2, 4.3.2
      - then: 0.000966 * (co_sample - co_air * background_share) * diluted_mass
  hc_factor:
    title: Factor for the mass of HC
    cite: Annex III, Appendix 2, 4.3.1
    standing: unconfirmed
    fuels: [diesel, lpg]
    unit: none
    by_fuel:
      diesel: {value: 0.000479}
      lpg: {value: 0.000502}
  hc_mass:
    title: Mass of HC
    cite: Annex III, Appendix 2, 4.3.1
    fuels: [diesel, lpg]
    unit: g
    cases:
      - when: given(samples)
        then: hc_factor * (sum(samples.mass * samples.hc) - diluted_mass * hc_air * background_share)
        cite: Annex III, Appendix 2, 4.3.2
      - then: hc_factor * (hc_sample - hc_air * background_share) * diluted_mass
  nmhc_mass:
    title: Mass of HC other than methane
    cite: Annex III, Appendix 2, 4.3.1
    standing: unconfirmed
    unit: g
    cases:
      - when: given(samples)
        then: >-
          0.000516 * (sum(samples.mass * (samples.hc - samples.ch4))
          - diluted_mass * (hc_air - ch4_air) * background_share)
        cite: Annex III, Appendix 2, 4.3.2
      - then: 0.000516 * (hc_sample - ch4_sample - (hc_air - ch4_air) * background_share) * diluted_mass
  ch4_mass:
    title: Mass of methane
    cite: Annex III, Appendix 2, 4.3.1
    standing: unconfirmed
    unit: g
    cases:
      - when: given(samples)
        then: 0.000552 * (sum(samples.mass * samples.ch4) - diluted_mass * ch4_air * background_share)
        cite: Annex III, Appendix 2, 4.3.2
      - then: 0.000552 * (ch4_sample - ch4_air * background_share) * diluted_mass

  # 4.4: specific emissions
  etc_nox:
    title: NOx
    cite: Annex III, Appendix 2, 4.4
    formula: nox_mass / work
    unit: g/kWh
  etc_co:
    title: CO
    cite: Annex III, Appendix 2, 4.4
    formula: co_mass / work
    unit: g/kWh
  etc_hc:
    title: HC
    cite: Annex III, Appendix 2, 4.4
    fuels: [diesel, lpg]
    formula: hc_mass / work
    unit: g/kWh
  etc_nmhc:
    title: HC other than methane
    cite: Annex III, Appendix 2, 4.4
    fuels: [ng]
    formula: nmhc_mass / work
    unit: g/kWh
  etc_ch4:
    title: Methane
    cite: Annex III, Appendix 2, 4.4
    fuels: [ng]
    formula: ch4_mass / work
    unit: g/kWh

  below_background:
    title: Exhaust cleaner than the dilution air
    cite: Annex III, Appendix 2, 4.3.1.1
    when: >-
      etc_valid and (min(etc_nox, etc_co) < 0 or (given(etc_hc) and etc_hc < 0)
      or (given(etc_nmhc) and min(etc_nmhc, etc_ch4) < 0))
    notice:
      code: negative_emission
      message: an emission is negative, because more was subtracted than the diluted exhaust holds; it is given as it is
