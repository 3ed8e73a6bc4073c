# Annex I, 4.1.4, 4.1.5.1 and 9.1.1.2.5: ratios of results on two fuels, and their use in a dispute.
format: 1
version: 2001/27

replace:
  fuel-ratio:
    title: Ratio of results on two fuels
    amended_by: Annex, points 4 and 6
    fuels: [lpg, ng]
    by_fuel:
      ng:
        cite: Annex I, 4.1.4 and 4.2.1.2
        procedure:
          results:
            r: ratio_r
            ra: ratio_ra
            rb: ratio_rb
            on_fuel_1: on_fuel_1
            on_fuel_2: on_fuel_2
            on_fuel_3: on_fuel_3
            compliant: dispute_settled
            not_judged: dispute_settled.not_judged
          checks: [too_few_results, nothing_to_convert, negative_on_gas]
      lpg:
        cite: Annex I, 4.1.5.1
        procedure:
          results: {r: ratio_r, on_fuel_b: on_fuel_b, on_fuel_a: on_fuel_a, compliant: dispute_settled}
          checks: [negative_on_gas]

add:
  result_1:
    title: Emission on fuel 1, GR
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= -0.1, usual: x <= 50}
  result_2:
    title: Emission on fuel 2, G25
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= -0.1, usual: x <= 50}
  result_3:
    title: Emission on fuel 3, G23
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= -0.1, usual: x <= 50}
  result_a:
    title: Emission on fuel A
    cite: Annex I, 4.1.5.1
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, possible: x >= -0.1, usual: x <= 50}
  result_b:
    title: Emission on fuel B
    cite: Annex I, 4.1.5.1
    amended_by: Annex, point 4
    unit: g/kWh
    input: {type: number, possible: x >= -0.1, usual: x <= 50}
  measured:
    title: Emission of the engine in dispute
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    unit: g/kWh
    input: {type: number, optional: true, possible: x >= -0.1, usual: x <= 50}
  tested_on:
    title: Fuel on which that emission was measured
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(measured)
    fuels: [lpg, ng]
    by_fuel:
      ng: {input: {type: choice, choices: [fuel_1, fuel_2, fuel_3]}}
      lpg: {input: {type: choice, choices: [fuel_a, fuel_b]}}

  ratio_r:
    title: Ratio r
    amended_by: Annex, point 4
    unit: none
    fuels: [lpg, ng]
    by_fuel:
      ng:
        cite: Annex I, 4.1.4
        when: given(result_2) and given(result_1) and result_1 != 0
        formula: result_2 / result_1
      lpg:
        cite: Annex I, 4.1.5.1
        note: The copy at hand calls this ratio r_b in the formula, and r in the sentence before it.
        cases:
          - {when: result_a == 0, refuse: "`result_a` is zero, so no ratio can be had"}
          - {then: result_b / result_a}
  ratio_ra:
    title: Ratio r_a
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    note: The copy at hand calls this ratio r here, and r_a in 4.2.1.2.
    when: given(result_2) and given(result_3) and result_3 != 0
    formula: result_2 / result_3
    unit: none
  ratio_rb:
    title: Ratio r_b
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    when: given(result_1) and given(result_3) and result_3 != 0
    formula: result_1 / result_3
    unit: none
  too_few_results:
    title: A ratio needs two results
    cite: Annex I, 4.1.4
    amended_by: Annex, point 4
    when: not (given(ratio_r) or given(ratio_ra) or given(ratio_rb))
    refuse: at least two of `result_1`, `result_2` and `result_3` are needed, and no ratio can be had by dividing by zero

  negative_on_gas:
    title: An emission below zero
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [lpg, ng]
    by_fuel:
      ng:
        when: >-
          (given(result_1) and result_1 < 0) or (given(result_2) and result_2 < 0)
          or (given(result_3) and result_3 < 0) or (given(measured) and measured < 0)
        notice: {code: negative_emission, message: "an emission is negative; it is used as it is, but a ratio of it means little"}
      lpg:
        when: result_a < 0 or result_b < 0 or (given(measured) and measured < 0)
        notice: {code: negative_emission, message: "an emission is negative; it is used as it is, but a ratio of it means little"}

  # 9.1.1.2.5: from the fuel that was tested on to the others
  converted:
    title: The emission, converted by a ratio
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    parameters: {ratio: none}
    formula: measured * max(ratio, 1)
    unit: g/kWh
  converted_back:
    title: The emission, converted against the direction of a ratio
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    interpretation: >-
      The text defines each ratio in one direction. For the other, the results are divided the other way round,
      and that ratio too counts as one if it is less. So no conversion ever lowers an emission.
    parameters: {wanted: g/kWh, tested: g/kWh}
    cases:
      - {when: tested == 0, refuse: "the parent engine's result on {tested_on} is zero, so no ratio leads from that fuel"}
      - then: measured * max(wanted / tested, 1)
    unit: g/kWh
  on_fuel_1:
    title: The emission, converted to fuel 1
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [ng]
    when: >-
      given(measured)
      and ((tested_on == "fuel_3" and given(ratio_rb)) or (tested_on == "fuel_2" and given(ratio_r)))
    cases:
      - {when: tested_on == "fuel_3", then: converted(ratio_rb)}
      - then: converted_back(result_1, result_2)
  on_fuel_2:
    title: The emission, converted to fuel 2
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [ng]
    when: >-
      given(measured)
      and ((tested_on == "fuel_1" and given(ratio_r)) or (tested_on == "fuel_3" and given(ratio_ra)))
    cases:
      - {when: tested_on == "fuel_1", then: converted(ratio_r)}
      - then: converted(ratio_ra)
  on_fuel_3:
    title: The emission, converted to fuel 3
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [ng]
    when: >-
      given(measured)
      and ((tested_on == "fuel_1" and given(ratio_rb)) or (tested_on == "fuel_2" and given(ratio_ra)))
    cases:
      - when: tested_on == "fuel_1"
        then: converted_back(result_3, result_1)
      - then: converted_back(result_3, result_2)
  on_fuel_a:
    title: The emission, converted to fuel A
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [lpg]
    when: given(measured) and tested_on == "fuel_b"
    formula: converted_back(result_a, result_b)
  on_fuel_b:
    title: The emission, converted to fuel B
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [lpg]
    when: given(measured) and tested_on == "fuel_a"
    formula: converted(ratio_r)
  nothing_to_convert:
    title: No ratio leads from the fuel that was tested on
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(measured) and not (given(on_fuel_1) or given(on_fuel_2) or given(on_fuel_3))
    notice:
      code: unused_input
      message: "`measured` is not converted: the results given make no ratio that leads from {tested_on}"

  # 9.1.1.2.5: the limit, on every fuel
  pollutant:
    title: The pollutant in dispute, to hold it against its limit
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(measured)
    fuels: [lpg, ng]
    by_fuel:
      ng: {input: {type: choice, optional: true, choices: [co, nmhc, ch4, nox, pt], synonyms: {hc: nmhc}}}
      lpg: {input: {type: choice, optional: true, choices: [co, nmhc, nox, pt], synonyms: {hc: nmhc}}}
  limit_in_dispute:
    title: Its limit
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    cases:
      - {when: pollutant == "co", then: etc_limits.co}
      - {when: pollutant == "nmhc", then: etc_limits.nmhc}
      - {when: pollutant == "nox", then: etc_limits.nox}
      - {when: fuel == "ng" and pollutant == "ch4", then: etc_limits.ch4}
      - {when: particulates_limited, then: etc_limits.pt}
      - refuse: "`pollutant` cannot be pt: row {limit_row} does not limit the particulates of a gas engine"
  measured_requirement:
    title: The emission that was measured
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    require: measured <= limit_in_dispute
  fuel_1_requirement:
    title: The emission on fuel 1
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [ng]
    when: tested_on != "fuel_1"
    judged_when: given(on_fuel_1)
    require: on_fuel_1 <= limit_in_dispute
  fuel_2_requirement:
    title: The emission on fuel 2
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [ng]
    when: tested_on != "fuel_2"
    judged_when: given(on_fuel_2)
    require: on_fuel_2 <= limit_in_dispute
  fuel_3_requirement:
    title: The emission on fuel 3
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [ng]
    when: tested_on != "fuel_3" and given(result_3)
    judged_when: given(on_fuel_3)
    require: on_fuel_3 <= limit_in_dispute
  fuel_a_requirement:
    title: The emission on fuel A
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [lpg]
    when: tested_on != "fuel_a"
    require: on_fuel_a <= limit_in_dispute
  fuel_b_requirement:
    title: The emission on fuel B
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    fuels: [lpg]
    when: tested_on != "fuel_b"
    require: on_fuel_b <= limit_in_dispute
  dispute_settled:
    title: The limit is met on every fuel that was judged
    cite: Annex I, 9.1.1.2.5
    amended_by: Annex, point 6
    when: given(pollutant)
    all_of:
      [measured_requirement, fuel_1_requirement, fuel_2_requirement, fuel_3_requirement, fuel_a_requirement,
       fuel_b_requirement]
