# A manufacturer's target and premium, from its averages. Part A of Annex I is for cars, and Part B for vans.
format: 1
version: 2019/631

add:
  co2-target:
    title: A manufacturer's CO2 target and premium
    cite: Articles 4 and 8
    procedure:
      results: {target: target, distance: distance, counted: counted, premium: premium}
      checks: [may_be_exempt, premium_is_deferred]
      curve: {of: target, over: maker_mass, mark: average_co2}
  reference-target:
    title: A manufacturer's reference target on the WLTP
    cite: Annex I, 3
    procedure:
      results: {reference_target: wltp_reference}

  calendar_year:
    title: Calendar year
    cite: Article 4(1)
    unit: none
    cases:
      - {when: year(date) < 2020, refuse: 2019/631 sets no target before 2020}
      - {when: year(date) >= 2035, refuse: the targets from 2035 on are not encoded}
      - {then: year(date)}
  by_annex: {title: The target is that of Annex I, cite: Article 4(1), formula: not given(derogation_target)}

  registrations:
    title: New vehicles registered in the year
    cite: Article 8(2)
    unit: none
    input: {type: whole_number, possible: x >= 1}
  average_co2:
    title: Average CO2, net of all credits
    cite: Article 3(1)(a)
    unit: g/km
    input: {type: number, possible: -20 <= x <= 1000, usual: x <= 500}
  error_margin:
    title: Error margin, as the Commission has set it
    cite: Article 7(5)
    unit: g/km
    input: {type: number, default: 0, possible: x >= 0, usual: x <= 10}
  derogation_target:
    title: Target that a derogation grants
    cite: Article 10
    unit: g/km
    input: {type: number, optional: true, possible: x >= 0, usual: 50 <= x <= 600}
  average_mass:
    title: Average mass in running order
    cite: Annex I, 1 and 4
    when: calendar_year < 2025 and by_annex
    unit: kg
    input: {type: number, possible: 100 <= x <= 10000, usual: 500 <= x <= 3500}
  average_mass_2020:
    title: Average mass in running order in 2020
    cite: Annex I, 4
    when: calendar_year > 2020 and calendar_year < 2025 and by_annex
    unit: kg
    input: {type: number, possible: 100 <= x <= 10000, usual: 500 <= x <= 3500}
  reference_target:
    title: Reference target on the WLTP, which `reference-target` works out
    cite: Annex I, 4
    when: given(average_mass_2020)
    unit: g/km
    input: {type: number, possible: x >= 0, usual: 50 <= x <= 400}
  average_test_mass:
    title: Average test mass
    cite: Annex I, 6.2.1
    when: calendar_year >= 2025 and by_annex
    unit: kg
    input: {type: number, possible: 100 <= x <= 10000, usual: 500 <= x <= 4000}
  reference_test_mass:
    title: Test mass TM0, as the Commission sets it for the year
    cite: Article 14(1)(d)
    when: calendar_year >= 2025 and by_annex and not given(fixed_test_mass)
    unit: kg
    input: {type: number, possible: 100 <= x <= 10000, usual: 1200 <= x <= 2800}
  mean_of_targets:
    title: Mean of all van makers' reference targets, by their registrations
    cite: Annex I, Part B, 6.3.1
    when: calendar_year >= 2025 and by_annex and category == "N1"
    unit: g/km
    input: {type: number, possible: x >= 0, usual: 50 <= x <= 250}
  zlev_share:
    title: Share of vehicles with zero or low emissions
    cite: Annex I, 6.3.1
    when: by_annex and given(benchmark)
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 185}

  # 2020 to 2024
  line_2020:
    title: The line of 2020
    cite: Annex I, 1
    table:
      by: category
      columns: {level: g/km, slope: (g/km)/kg, base_mass: kg}
      rows:
        M1: [95, 0.0333, 1379.88]
        N1: [147, 0.096, 1766.4]
  mass_of_the_year:
    title: Mass M0 of the year
    cite: Annex I, 4
    unit: kg
    cases:
      - {when: category == "M1" and calendar_year == 2021, then: 1379.88}
      - {when: category == "M1", then: 1398.50}
      - {when: calendar_year < 2024, then: 1825.23}
      - {then: 1875.07}
  target_2020:
    title: Target of 2020
    cite: Annex I, 3
    unit: g/km
    input: {type: number, possible: x >= 0, usual: 50 <= x <= 400}
  nedc_co2:
    title: Mean CO2 of all vehicles of 2020 on the NEDC, before any credit
    cite: Annex I, 3
    unit: g/km
    input: {type: number, possible: 0 <= x <= 1000, usual: x <= 500}
  wltp_co2:
    title: The same on the WLTP
    cite: Annex I, 3
    unit: g/km
    input: {type: number, possible: 0 <= x <= 1000, usual: x <= 500}
  unrounded_reference:
    title: Reference target before rounding
    cite: Annex I, 3
    note: The public copy names the terms, but lacks the formula. This form reproduces the Commission's figures.
    unit: g/km
    cases:
      - {when: nedc_co2 == 0 or wltp_co2 == 0, then: target_2020, cite: "Annex I, 3a"}
      - then: wltp_co2 * target_2020 / nedc_co2
  wltp_reference:
    title: Reference target on the WLTP
    cite: Annex I, 3
    note: The Commission's decisions give it to three places.
    formula: unrounded_reference
    round: {places: 3, mode: half_up}

  # From 2025
  fixed_test_mass:
    title: Test mass TM0, as the annex fixes it
    cite: Annex I, 6.2.1
    from: 2025-01-01
    until: 2025-12-31
    unit: kg
    cases: [{when: category == "M1", then: 1609.6}, {then: 2163.0}]
  extra_mass:
    title: Average test mass less TM0
    cite: Annex I, 6.2.1
    cases:
      - {when: given(fixed_test_mass), then: maker_mass - fixed_test_mass}
      - {then: maker_mass - reference_test_mass}
  line_2025:
    title: The line of 2025 to 2029
    cite: Annex I, 6.1.1 and 6.2.1
    standing: secondary
    note: The slope for cars rests on one source. It is negative, so heavier cars have a lower target.
    table:
      by: category
      columns: {level: g/km, slope_below: (g/km)/kg, slope_above: (g/km)/kg}
      rows:
        M1: [93.6, -0.0144, -0.0144]
        N1: [153.9, 0.0848, 0.1064]
  line_2030:
    title: The line of 2030 to 2034
    cite: Annex I, 6.1.2; Part A, 6.3.2; and Part B, 6.2.2
    standing: secondary
    note: The slope for cars rests on one source. It is negative, so heavier cars have a lower target.
    table:
      by: category
      columns: {level: g/km, slope_below: (g/km)/kg, slope_above: (g/km)/kg}
      rows:
        M1: [49.5, -0.0076, -0.0076]
        N1: [90.6, 0.0499, 0.1064]
  union_target:
    title: Target for the whole Union
    cite: Annex I, 6.1
    cases: [{when: calendar_year < 2030, then: line_2025.level}, {then: line_2030.level}]
  test_mass_slope:
    title: Slope over the test mass
    cite: Annex I, 6.2
    cases:
      - {when: calendar_year < 2030, then: "if(extra_mass <= 0, line_2025.slope_below, line_2025.slope_above)"}
      - {then: "if(extra_mass <= 0, line_2030.slope_below, line_2030.slope_above)"}
  target_by_test_mass:
    title: Target by test mass
    cite: Annex I, Part A, 6.2.1 and 6.3.2
    unit: g/km
    cases:
      - {when: category == "M1", then: union_target + test_mass_slope * extra_mass}
      - then: union_target + test_mass_slope * extra_mass - (mean_of_targets - union_target)
        cite: Annex I, Part B, 6.2 and 6.3
  benchmark:
    title: Benchmark for the share of vehicles with zero or low emissions
    cite: Article 1(6)
    when: calendar_year >= 2025 and calendar_year < 2030
    unit: "%"
    cases: [{when: category == "M1", then: 25}, {then: 17}]
  zlev_factor:
    title: Factor for that share
    cite: Annex I, 6.3.1
    formula: min(max(1 + (zlev_share - benchmark) / 100, 1), 1.05)
    unit: none

  maker_mass:
    title: Average mass
    cite: Annex I
    cases: [{when: calendar_year < 2025, then: average_mass}, {then: average_test_mass}]
  unrounded_target:
    title: Target before rounding
    cite: Article 4(1)
    unit: g/km
    cases:
      - {when: not by_annex, then: derogation_target, cite: Article 10}
      - when: calendar_year == 2020
        then: line_2020.level + line_2020.slope * (maker_mass - line_2020.base_mass)
        cite: Annex I, 1 and 2
      - when: calendar_year < 2025
        then: reference_target + line_2020.slope * ((maker_mass - mass_of_the_year) - (average_mass_2020 - line_2020.base_mass))
        cite: Annex I, 4
      - {when: given(benchmark), then: target_by_test_mass * zlev_factor, cite: "Annex I, 6.3.1"}
      - {then: target_by_test_mass, cite: "Annex I, 6.3.2"}
  target:
    title: Specific emissions target
    cite: Article 4(1)
    note: The Commission's decisions give it to three places.
    formula: max(unrounded_target, 0)
    round: {places: 3, mode: half_up}
  distance:
    title: Distance to the target
    cite: Article 8(2)
    note: The error margin is taken off as in Decision 2022/2087.
    formula: average_co2 - target - error_margin
    round: {places: 3, mode: half_up}

  phase_in:
    title: Share of the new cars that is taken into account
    cite: Article 4(3)
    unit: "%"
    by_date:
      2020-01-01: {value: 95}
      2021-01-01: {value: 100}
  unrounded_count:
    title: Vehicles that are taken into account, before rounding
    cite: Article 4(3)
    unit: none
    cases: [{when: category == "M1", then: registrations * phase_in / 100}, {then: registrations}]
  counted:
    title: Vehicles that are taken into account
    cite: Article 4(3)
    interpretation: The count is rounded down, as in the Commission's decisions.
    formula: unrounded_count
    round: {places: 0, mode: down}

  premium_rate: {title: Premium for each gram and vehicle, cite: Article 8(2), value: 95, unit: EUR, hides_units: true}
  premium_on:
    title: Premium
    cite: Article 8(2)
    parameters: {excess: g/km, vehicles: none}
    formula: max(excess, 0) * premium_rate * vehicles
    unit: EUR
  premium_is_yearly: {title: The premium is due for the single year, cite: Article 8(1), formula: true}
  premium:
    title: Excess emissions premium
    cite: Article 8
    when: premium_is_yearly
    formula: premium_on(distance, counted)
  premium_is_deferred:
    title: No premium for the single year
    cite: Article 8(1)
    when: not premium_is_yearly
    notice: {code: premium_over_period, message: "no premium is due for this year alone; `co2-period` gives that for the whole period"}
  may_be_exempt:
    title: A very small manufacturer
    cite: Article 2(4)
    when: registrations < 1000 and distance > 0 and by_annex
    notice:
      code: may_be_exempt
      message: a manufacturer of so few vehicles may be exempt, and then has no target; that is not computed
