# Annex XXI, Sub-Annex 7, 6. The public copy lacks its formulas, so the equation is that of GB/T 19233-2020.
format: 1
version: 2017/1151

replace:
  fuel-consumption:
    title: Fuel consumption
    cite: Annex XXI, Sub-Annex 7, 6
    procedure:
      method: a carbon balance of the exhaust
      results: {fc: fc, fc_unrounded: fc_unrounded}
      checks: [too_heavy, heavy, negative_input]
  reference_density:
    title: Reference density of the gas
    cite: Annex XXI, Sub-Annex 7, 6
    standing: secondary
    note: The public copy lacks the figure, so it is that of 692/2008.
    fuels: [lpg, ng]
    by_fuel:
      lpg: {value: 0.538, unit: kg/l}
      ng: {value: 0.654, unit: kg/m3}
  hc_ratio:
    title: Actual hydrogen-to-carbon ratio of the LPG
    cite: Annex XXI, Sub-Annex 7, 6.2.1
    note: If it is left out, it is that of the reference fuel.
    fuels: [lpg]
    unit: none
    input: {type: number, optional: true, possible: 0 < x <= 4, usual: 2 <= x <= 2.7}
  fc_unrounded:
    title: Fuel consumption before rounding
    cite: Annex XXI, Sub-Annex 7, 6.2.1 and 6.12
    standing: secondary
    unit: l/100km
    by_fuel:
      petrol, diesel, e85:
        formula: molar_mass / (10 * carbon * density) * carbon_emitted
      lpg:
        formula: molar_mass / (10 * carbon * reference_density) * carbon_emitted
      ng:
        formula: molar_mass / (10 * carbon * reference_density) * carbon_emitted
        unit: m3/100km
  fc:
    title: Fuel consumption
    cite: Annex XXI, Sub-Annex 7, Table A7/1, step 10
    interpretation: >-
      It is rounded once. Step 9 of the table keeps three places of a test vehicle's figure, from which
      those of its family are interpolated; that step is not taken here.
    formula: fc_unrounded
    round: {places: 1, mode: half_up}

repeal:
  correction_factor: {cite: "Annex XXI, Sub-Annex 7, 6.2.1"}

add:
  carbon: {title: Molar mass of carbon, cite: "Annex XXI, Sub-Annex 7, 6.2.2", value: 12.011, unit: none}
  hydrogen: {title: Molar mass of hydrogen, cite: "Annex XXI, Sub-Annex 7, 6.2.2", value: 1.008, unit: none}
  oxygen: {title: Molar mass of oxygen, cite: "Annex XXI, Sub-Annex 7, 6.2.2", value: 15.999, unit: none}
  hydrogen_ratio:
    title: Atoms of hydrogen in the fuel, for each of carbon
    cite: Annex XXI, Sub-Annex 7, 3.1.2
    unit: none
    by_fuel:
      petrol: {value: 1.93, note: The fuel is E10.}
      diesel: {value: 1.86, note: The fuel is B7.}
      e85: {value: 2.74}
      lpg: {cases: [{when: given(hc_ratio), then: hc_ratio}, {then: 2.525}]}
      ng: {value: 4}
  oxygen_ratio:
    title: Atoms of oxygen in the fuel, for each of carbon
    cite: Annex XXI, Sub-Annex 7, 3.1.2
    unit: none
    by_fuel:
      petrol: {value: 0.033}
      diesel: {value: 0.007}
      e85: {value: 0.385}
      lpg, ng: {value: 0}
  molar_mass:
    title: Molar mass of the fuel, for each atom of carbon
    cite: Annex XXI, Sub-Annex 7, 6.12
    standing: secondary
    formula: carbon + hydrogen_ratio * hydrogen + oxygen_ratio * oxygen
    unit: none
  carbon_emitted:
    title: Carbon in the exhaust
    cite: Annex XXI, Sub-Annex 7, 6.12
    standing: secondary
    formula: carbon / molar_mass * hc + carbon / (carbon + oxygen) * co + carbon / (carbon + 2 * oxygen) * co2
    unit: g/km
