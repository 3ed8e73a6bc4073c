# From the bags of one to three tests to the figures of the certificate.
format: 1
version: 93/116

add:
  vehicle-approval:
    title: Approval of a vehicle, from its tests
    cite: Annex I, 6.5, and Annex II, Addendum, 1.7
    procedure:
      results:
        decision: adoption.decision
        co2: adoption.co2
        fc: certified_fc
        fc_urban: certified_urban_fc
        fc_extra_urban: certified_extra_urban_fc
      checks: [tests_out_of_order]

  vehicle-approval/phases:
    title: The two phases of each test, in any order
    cite: Annex I, 6.1 and 6.5
    input:
      type: table
      count: 2 <= n <= 6
      columns:
        test:
          title: Number of the test
          unit: none
          input: {type: whole_number, possible: 1 <= x <= 3}
      reuses:
        [phase, distance, volume, pump_displacement, pump_revolutions, pump_pressure, pump_temperature,
         hc_sample, fid, hc_air, co_sample, co_air, co2_sample, co2_air]

  tests:
    title: Each test
    cite: Annex I, 6.5
    apply: {procedure: type-approval, to: phases, by: test}
  tests_out_of_order:
    title: No test is left out
    cite: Annex I, 6.5
    when: max(tests.test) != count(tests.test)
    refuse: "each test turns on those before it, so `phases` must number them from 1 with no gap; it has {tests.test}"
  adoption:
    title: The CO2 value to adopt
    cite: Annex I, 6.5
    apply: {procedure: approval-value}
    with: {measurements: tests.co2_unrounded}

  is_counted:
    title: Whether each test counts
    cite: Annex I, 6.5
    interpretation: >-
      The text says which CO2 value is adopted after several tests, and nothing of the other figures.
      Each is taken as the mean over the tests that counted for CO2, and then rounded.
    formula: tests.test <= adoption.tests_counted
  mean_combined_consumption:
    title: Fuel consumption, combined, mean of the tests that count
    cite: Annex II, Addendum, 1.7.2.3
    formula: mean(where(tests.combined_consumption, is_counted))
  certified_fc:
    title: Fuel consumption, combined
    cite: Annex II, Addendum, 1.7.2.3
    when: given(adoption.co2)
    formula: fc
    with: {fc_unrounded: mean_combined_consumption}
  mean_urban_consumption:
    title: Fuel consumption, urban, mean of the tests that count
    cite: Annex II, Addendum, 1.7.2.1
    formula: mean(where(tests.urban_consumption, is_counted))
  certified_urban_fc:
    title: Fuel consumption, urban
    cite: Annex II, Addendum, 1.7.2.1
    when: given(adoption.co2)
    formula: fc
    with: {fc_unrounded: mean_urban_consumption}
  mean_extra_urban_consumption:
    title: Fuel consumption, extra-urban, mean of the tests that count
    cite: Annex II, Addendum, 1.7.2.2
    formula: mean(where(tests.extra_urban_consumption, is_counted))
  certified_extra_urban_fc:
    title: Fuel consumption, extra-urban
    cite: Annex II, Addendum, 1.7.2.2
    when: given(adoption.co2)
    formula: fc
    with: {fc_unrounded: mean_extra_urban_consumption}
