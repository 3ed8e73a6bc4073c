# Annex I, 6.5 and 11: the CO2 value that is adopted, and its extension to other vehicles.
format: 1
version: 93/116

add:
  approval-value:
    title: CO2 value adopted for the approval
    cite: Annex I, 6.5
    procedure:
      results: {decision: approval_test.approval_decision, co2: approval_test.adopted_co2}
      checks: [approval_surplus]

  declared:
    title: CO2 value that the manufacturer declares
    cite: Annex I, 6.5.1
    unit: g/km
    input: {type: number, possible: 0 < x <= 5000, usual: 40 <= x <= 700}
  approval-value/measurements:
    title: CO2 measured in each test, in order
    cite: Annex I, 6.5
    unit: g/km
    input: {type: list, count: 1 <= n <= 3, possible: 0 <= x <= 5000, usual: 40 <= x <= 700}

  approval_test:
    title: Tests needed
    cite: Annex I, 6.5
    first_n:
      of: measurements
      from: 1
      until: approval_decision != "test_again"
      show: {mean: mean_measured, limit: declared_limit, decision: approval_decision}
  declared_limit:
    title: The declared value plus 4 %
    cite: Annex I, 6.5.1
    formula: declared * (1 + 4 / 100)
    unit: g/km
  mean_measured:
    title: Mean of the tests
    cite: Annex I, 6.5.2
    formula: mean(sample)
  declared_requirement:
    title: The measured value bears out the declared one
    cite: Annex I, 6.5.1 and 6.5.2
    require: mean_measured <= declared_limit
  approval_decision:
    title: Value to adopt
    cite: Annex I, 6.5.2
    cases:
      - {when: n == 3, outcome: mean, cite: "Annex I, 6.5.3"}
      - {when: declared_requirement, outcome: declared, cite: "Annex I, 6.5.1 and 6.5.2"}
      - {outcome: test_again}
  adopted_value:
    title: Value adopted, before rounding
    cite: Annex I, 6.5
    cases:
      - {when: approval_decision == "declared", then: declared, cite: "Annex I, 6.5.1 and 6.5.2"}
      - {then: mean_measured, cite: "Annex I, 6.5.3"}
  adopted_co2:
    title: CO2 value adopted
    cite: Annex I, 4.2
    when: approval_decision != "test_again"
    formula: adopted_value
    round: {places: 0, mode: half_up}
  approval_surplus:
    title: Measurements after the decision
    cite: Annex I, 6.5
    when: count(measurements) > approval_test.n
    notice:
      code: surplus_measurements
      message: the value is settled by test {approval_test.n} of {count(measurements)}, and later tests are not used

  extension:
    title: Extension of the approval
    cite: Annex I, 11.1
    procedure:
      method: comparing CO2 emissions after a listed change
      results: {decision: extension_decision}

  approved_co2:
    title: Approved CO2 value
    cite: Annex I, 9.2.3 and 11.1
    unit: g/km
    input: {type: number, possible: 0 < x <= 5000, usual: 40 <= x <= 700}
  measured_co2:
    title: CO2 of the changed vehicle
    cite: Annex I, 11.1
    unit: g/km
    input: {type: number, possible: 0 <= x <= 5000, usual: 40 <= x <= 700}
  changes:
    title: What has changed
    cite: Annex I, 11.1.1 to 11.1.5
    input: {type: list, optional: true, choices: [mass, max_mass, body, gearing, engine_equipment, other]}

  extension_requirement:
    title: CO2 is at most 4 % above the approved value
    cite: Annex I, 11.1
    require: measured_co2 <= approved_co2 * (1 + 4 / 100)
  changes_requirement:
    title: Only listed characteristics have changed
    cite: Annex I, 11.1.1 to 11.1.5
    when: given(changes)
    require: not contains(changes, "other")
  extensible:
    title: The conditions for an extension are met
    cite: Annex I, 11.1
    all_of: [extension_requirement, changes_requirement]
  extension_decision:
    title: Decision
    cite: Annex I, 11.1
    cases:
      - {when: extensible, outcome: extended}
      - {outcome: refused}
