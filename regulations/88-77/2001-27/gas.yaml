# Annex I, 4 and 9.1.1.2: the ranges of natural gas, the fuels to test with, and ratios between them.
format: 1
version: 2001/27

replace:
  lambda-shift:
    title: Lambda-shift factor and range of a natural gas
    cite: Annex I, 2.26 and 4.1.2
    amended_by: Annex, points 4 and 6
    fuels: [ng]
    procedure:
      results:
        s_lambda: s_lambda
        range_h: range_h
        range_l: range_l
        market_fuel_h: market_fuel_h
        market_fuel_l: market_fuel_l
        market_fuel_hl: market_fuel_hl
      checks: [shares_do_not_add_up]

  test-fuels:
    title: Fuels to test with
    cite: Annex I, 4.1 and 4.2
    amended_by: Annex, point 4
    procedure:
      results: {fuels: test_fuels}

  fuel-ratio:
    title: Ratio of results on two fuels
    amended_by: Annex, points 4 and 6
    fuels: [lpg, ng]
    by_fuel:
      ng:
        cite: Annex I, 4.1.4 and 4.2.1.2
        procedure:
          results: {r: ratio_r, ra: ratio_ra, rb: ratio_rb, on_fuel_1: on_fuel_1, on_fuel_2: on_fuel_2}
          checks: [too_few_results, nothing_to_convert]
      lpg:
        cite: Annex I, 4.1.5.1
        procedure:
          results: {r: ratio_r, on_fuel_b: on_fuel_b}

add:
  s_lambda_rounded:
    title: Lambda-shift factor at two decimals
    cite: Annex I, 4.1.2
    amended_by: Annex, point 4
    interpretation: >-
      The factor is compared at two decimals. Only so does G23, at 1.081, bound both ranges, as
      Annex IV says that it does.
    formula: s_lambda
    round: {places: 2, mode: half_up}
  range_h:
    title: The gas is of range H
    cite: Annex I, 4.1.2
    amended_by: Annex, point 4
    require: 0.89 <= s_lambda_rounded <= 1.08
  range_l:
    title: The gas is of range L
    cite: Annex I, 4.1.2
    amended_by: Annex, point 4
    require: 1.08 <= s_lambda_rounded <= 1.19
  market_fuel_h:
    title: It may serve to check production of engines marked H
    cite: Annex I, 9.1.1.2.4
    amended_by: Annex, point 6
    note: For the reference fuels that may be used instead, the copy at hand says Annex VI. Annex IV is meant.
    require: 0.89 <= s_lambda_rounded <= 1.00
  market_fuel_l:
    title: It may serve to check production of engines marked L
    cite: Annex I, 9.1.1.2.4
    amended_by: Annex, point 6
    require: 1.00 <= s_lambda_rounded <= 1.19
  market_fuel_hl:
    title: It may serve to check production of engines marked HL
    cite: Annex I, 9.1.1.2.4
    amended_by: Annex, point 6
    require: 0.89 <= s_lambda_rounded <= 1.19

  approval:
    title: Kind of approval sought
    cite: Annex I, 4.1 and 4.2
    amended_by: Annex, point 4
    fuels: [lpg, ng]
    by_fuel:
      ng:
        input: {type: choice, choices: [universal, switchable, range_h, range_l, specific, specific_h, specific_l]}
      lpg:
        input: {type: choice, choices: [universal, specific]}
  test_fuels:
    title: Reference fuels to test with
    cite: Annex I, 4.1.1
    amended_by: Annex, point 4
    by_fuel:
      diesel:
        formula: list("diesel")
      ethanol:
        interpretation: An ethanol engine is a diesel engine, whose reference fuel is that of Annex IV, 1.2.
        formula: list("ethanol")
      ng:
        cite: Annex I, 4.2.2.2
        cases:
          - {when: approval == "universal", then: 'list("GR", "G25")', cite: "Annex I, 4.1.2"}
          - {when: approval == "switchable", then: 'list("GR", "G23", "G25")', cite: "Annex I, 4.1.3"}
          - {when: approval == "range_h", then: 'list("GR", "G23")', cite: "Annex I, 4.2.1"}
          - {when: approval == "range_l", then: 'list("G25", "G23")', cite: "Annex I, 4.2.1"}
          - {when: approval == "specific", then: 'list("GR", "G25")', cite: "Annex I, 4.2.2.1"}
          - {when: approval == "specific_h", then: 'list("GR", "G23")'}
          - {when: approval == "specific_l", then: 'list("G25", "G23")'}
      lpg:
        cite: Annex I, 4.1.5
        cases:
          - {when: approval == "universal", then: 'list("A", "B")'}
          - {when: approval == "specific", then: 'list("A", "B")', cite: "Annex I, 4.2.2.1"}

  result_1:
    title: Emission on fuel 1, GR
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 50}
  result_2:
    title: Emission on fuel 2, G25
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 50}
  result_3:
    title: Emission on fuel 3, G23
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 50}
  result_a:
    title: Emission on fuel A
    cite: Annex I, 4.1.5.1
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, possible: x >= 0, usual: x <= 50}
  result_b:
    title: Emission on fuel B
    cite: Annex I, 4.1.5.1
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, possible: x >= 0, usual: x <= 50}
  measured:
    title: Emission of the engine in dispute
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 50}
  tested_on:
    title: Fuel on which that emission was measured
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(measured)
    fuels: [lpg, ng]
    by_fuel:
      ng: {input: {type: choice, choices: [fuel_1, fuel_3]}}
      lpg: {input: {type: choice, choices: [fuel_a]}}

  ratio_r:
    title: Ratio r
    amended_by: Annex, point 4
    unit: none
    fuels: [lpg, ng]
    by_fuel:
      ng:
        cite: Annex I, 4.1.4
        when: given(result_2) and given(result_1)
        formula: result_2 / result_1
      lpg:
        cite: Annex I, 4.1.5.1
        note: The copy at hand calls this ratio r_b in the formula, and r in the sentence before it.
        formula: result_b / result_a
  ratio_ra:
    title: Ratio r_a
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    note: The copy at hand calls this ratio r here, and r_a in 4.2.1.2.
    when: given(result_2) and given(result_3)
    formula: result_2 / result_3
    unit: none
  ratio_rb:
    title: Ratio r_b
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    when: given(result_1) and given(result_3)
    formula: result_1 / result_3
    unit: none
  too_few_results:
    title: A ratio needs two results
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    when: not (given(ratio_r) or given(ratio_ra) or given(ratio_rb))
    refuse: at least two of `result_1`, `result_2` and `result_3` are needed

  on_fuel_1:
    title: The emission, converted to fuel 1
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(measured) and tested_on == "fuel_3" and given(ratio_rb)
    formula: measured * max(ratio_rb, 1)
    unit: g/kWh
  on_fuel_2:
    title: The emission, converted to fuel 2
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: >-
      given(measured)
      and ((tested_on == "fuel_1" and given(ratio_r)) or (tested_on == "fuel_3" and given(ratio_ra)))
    unit: g/kWh
    cases:
      - when: tested_on == "fuel_1"
        then: measured * max(ratio_r, 1)
      - then: measured * max(ratio_ra, 1)
  on_fuel_b:
    title: The emission, converted to fuel B
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(measured) and tested_on == "fuel_a"
    formula: measured * max(ratio_r, 1)
    unit: g/kWh
  nothing_to_convert:
    title: No ratio leads from the fuel that was tested on
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(measured) and not (given(on_fuel_1) or given(on_fuel_2))
    notice:
      code: unused_input
      message: "`measured` is not converted: the results given make no ratio that leads from {tested_on}"
