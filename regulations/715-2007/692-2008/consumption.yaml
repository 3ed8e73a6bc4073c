# 692/2008, Annex XII: consumption by carbon balance.
format: 1
version: 692/2008

add:
  fuel-consumption:
    title: Fuel consumption
    cite: Annex XII, 3.3
    standing: secondary
    procedure:
      method: a carbon balance of the exhaust
      results: {fc: fc, fc_unrounded: fc_unrounded}
      checks: [too_heavy, heavy, negative_input]

  density:
    title: Density of the test fuel at 15 °C
    cite: Annex XII, 2.3(1)
    standing: secondary
    unit: kg/l
    input: {type: number, possible: 0.5 <= x <= 1.2, usual: 0.7 <= x <= 0.87, aliases: [fuel density]}
  reference_density:
    title: Reference density of the gas
    cite: Annex XII, 2.3(1)
    note: It was read in Regulation 136/2014, which words this point anew.
    fuels: [lpg, ng]
    by_fuel:
      lpg: {value: 0.538, unit: kg/l}
      ng: {value: 0.654, unit: kg/m3}
  hc_ratio:
    title: Actual hydrogen-to-carbon ratio of the LPG
    cite: Annex XII, 3.3
    standing: secondary
    note: Give it only if the manufacturer asks for the correction.
    fuels: [lpg]
    unit: none
    input: {type: number, optional: true, possible: 0 < x <= 4, usual: 2 <= x <= 2.7}
  correction_factor:
    title: Correction factor cf
    cite: Annex XII, 3.3
    standing: secondary
    formula: 0.825 + 0.0693 * hc_ratio
    fuels: [lpg]
    unit: none

  fc_unrounded:
    title: Fuel consumption before rounding
    cite: Annex XII, 3.3
    standing: secondary
    unit: l/100km
    by_fuel:
      petrol:
        note: The fuel is E5. The constants are those of Regulation 134/2014 and UNECE Regulation 101.
        formula: 0.118 / density * (0.848 * hc + 0.429 * co + 0.273 * co2)
      diesel:
        standing: unconfirmed
        note: The fuel is B5. Its composition would give 0.1163 and 0.860.
        formula: 0.116 / density * (0.861 * hc + 0.429 * co + 0.273 * co2)
      e85:
        note: The constants are those of UNECE Regulation 101.
        formula: 0.1742 / density * (0.574 * hc + 0.429 * co + 0.273 * co2)
      lpg:
        note: The constants are those of Regulation 134/2014 and UNECE Regulation 101.
        cases:
          - when: given(hc_ratio)
            then: 0.1212 / reference_density * correction_factor * (0.825 * hc + 0.429 * co + 0.273 * co2)
          - then: 0.1212 / reference_density * (0.825 * hc + 0.429 * co + 0.273 * co2)
      ng:
        note: The constants are those of UNECE Regulation 101.
        formula: 0.1336 / reference_density * (0.749 * hc + 0.429 * co + 0.273 * co2)
        unit: m3/100km
  fc:
    title: Fuel consumption
    cite: Annex XII, 3
    standing: secondary
    formula: fc_unrounded
    round: {places: 1, mode: half_up}

  negative_input:
    title: An emission below zero
    cite: Annex XII, 3.3
    standing: secondary
    when: hc < 0 or co < 0
    notice:
      code: negative_emission
      message: an emission is negative, as the correction for the dilution air can make it; it is used as it is
