# The same from single vehicles. The texts at hand do not settle the order of the steps, so that is an interpretation.
format: 1
version: 2019/631

add:
  fleet-co2:
    title: A manufacturer's CO2 average, target and premium, from its vehicles
    cite: Articles 4, 5, 8 and 11
    procedure:
      results:
        registrations: fleet_size
        average_mass: fleet_running_mass
        average_test_mass: fleet_test_mass
        average_co2: fleet_co2
        zlev_share: fleet_zlev_share
        target: assessment.target
        distance: assessment.distance
        counted: assessment.counted
        premium: assessment.premium
      checks: [other_category, several_years, no_records, none_counted, records_left_out, counted_twice, other_year, credits_not_given]
      bridge: [mean_of_all, phase_in_effect, super_credits, eco_innovations, fleet_co2]
      curve: {of: target, over: fleet_mass, mark: fleet_co2, points: [masses, emissions]}

  # The aliases are the columns of the European Environment Agency.
  vehicles:
    title: The new vehicles
    cite: Article 7(1)
    input:
      type: table
      columns:
        mass:
          title: Mass in running order, to 2024
          unit: kg
          input: {type: number, optional: true, possible: 100 <= x <= 10000, typical: 1500, aliases: [m]}
        test_mass:
          title: Test mass, from 2025
          unit: kg
          input: {type: number, optional: true, possible: 100 <= x <= 10000, typical: 1600, aliases: [Mt]}
        co2:
          title: CO2, on the test of its year
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 2000, usual: x <= 700}
        co2_reported:
          title: CO2, as the older monitoring files name it
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 2000, usual: x <= 700, aliases: [e]}
        co2_nedc:
          title: CO2 on the NEDC, in 2020
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 2000, usual: x <= 700, aliases: [Enedc]}
        co2_wltp:
          title: CO2 on the WLTP, from 2021
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 2000, usual: x <= 700, aliases: [Ewltp]}
        eco_innovation:
          title: Saving by eco-innovations
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 100, usual: x <= 20}
        eco_reported:
          title: That saving, as the older monitoring files name it
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 100, usual: x <= 20, aliases: [Er]}
        eco_nedc:
          title: That saving on the NEDC, in 2020
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 100, usual: x <= 20, aliases: [Ernedc]}
        eco_wltp:
          title: That saving on the WLTP, from 2021
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 100, usual: x <= 20, aliases: [Erwltp]}
        registrations:
          title: Vehicles that the record stands for
          unit: none
          input: {type: whole_number, default: 1, possible: x >= 0, aliases: [r]}
        record_category:
          title: Category
          input:
            {type: choice, optional: true, parts_cases: true, choices: [M1, N1], synonyms: {M1G: M1, N1G: N1}, aliases: [Ct, category]}
        record_year:
          title: Year of registration
          unit: none
          input: {type: whole_number, optional: true, parts_cases: true, possible: 2000 <= x <= 2100, aliases: [year]}
        record_status:
          title: P for provisional data, or F for final
          input: {type: text, optional: true, aliases: [status]}
  super_credit_saving:
    title: Saving by super-credits, within what the earlier years have left of the cap
    cite: Article 5
    when: category == "M1" and calendar_year > 2020 and calendar_year < 2023
    unit: g/km
    input: {type: number, optional: true, possible: 0 <= x <= 7.5}

  # One record
  has_mass:
    title: The record has the mass that counts
    cite: Annex I
    by_date:
      2020-01-01: {formula: given(mass)}
      2025-01-01: {formula: given(test_mass)}
  has_co2:
    title: The record has the CO2 figure that counts
    cite: Article 3(1)(h)
    by_date:
      2020-01-01: {formula: given(co2) or given(co2_reported) or given(co2_nedc)}
      2021-01-01: {formula: given(co2) or given(co2_wltp)}
  is_complete:
    title: The record is complete
    cite: Article 7
    note: Only such records count in Decision 2022/2087.
    formula: has_mass and has_co2
  record_count: {title: Vehicles of the record, cite: Article 7, when: is_complete, formula: registrations}
  record_mass:
    title: Mass of the record
    cite: Annex I
    when: is_complete
    by_date:
      2020-01-01: {formula: mass}
      2025-01-01: {formula: test_mass}
  record_co2:
    title: CO2 of the record
    cite: Article 3(1)(h)
    when: is_complete
    by_date:
      2020-01-01: {cases: [{when: given(co2), then: co2}, {when: given(co2_reported), then: co2_reported}, {then: co2_nedc}]}
      2021-01-01: {cases: [{when: given(co2), then: co2}, {then: co2_wltp}]}
  record_saving:
    title: Eco-innovations of the record
    cite: Article 11(1)
    when: is_complete
    unit: g/km
    by_date:
      2020-01-01:
        cases:
          - {when: given(eco_innovation), then: eco_innovation}
          - {when: given(eco_reported), then: eco_reported}
          - {when: given(eco_nedc), then: eco_nedc}
          - {then: 0}
      2021-01-01:
        cases: [{when: given(eco_innovation), then: eco_innovation}, {when: given(eco_wltp), then: eco_wltp}, {then: 0}]
  counts_as:
    title: Cars that each of the record counts as in 2020
    cite: Article 5
    when: is_complete
    unit: none
    cases: [{when: record_co2 < 50, then: 2}, {then: 1}]
  zlev_weight:
    title: How far a vehicle counts as one with zero or low emissions
    cite: Annex I, 6.3.1
    standing: unconfirmed
    note: The public copy lacks the formulas.
    when: is_complete
    unit: none
    hides_units: true
    cases:
      - {when: record_co2 > 50, then: 0, cite: Article 3(1)(m)}
      - {when: category == "M1", then: 1 - 0.7 * record_co2 / 50}
      - {then: 1 - record_co2 / 50}

  # The fleet
  counts: {title: Vehicles of each complete record, cite: Article 7, formula: filled(vehicles.record_count)}
  masses: {title: Their masses, cite: Article 7, formula: filled(vehicles.record_mass)}
  emissions: {title: Their CO2, cite: Article 7, formula: filled(vehicles.record_co2)}
  savings: {title: Their eco-innovations, cite: Article 7, formula: filled(vehicles.record_saving)}
  fleet_size: {title: New vehicles registered, cite: Article 8(2), formula: sum(counts)}
  fleet_mass:
    title: Average mass
    cite: Annex I
    note: The Commission's decisions give it to two places.
    formula: weighted_mean(masses, counts)
    round: {places: 2, mode: half_up}
  fleet_running_mass: {title: Average mass in running order, cite: Annex I, when: calendar_year < 2025, formula: fleet_mass}
  fleet_test_mass: {title: Average test mass, cite: "Annex I, 6.2.1", when: calendar_year >= 2025, formula: fleet_mass}
  fleet_zlev_share:
    title: Share of vehicles with zero or low emissions
    cite: Annex I, 6.3.1
    when: given(benchmark)
    formula: weighted_mean(filled(vehicles.zlev_weight), counts) * 100
    unit: "%"
  fleet_counted:
    title: Vehicles that are taken into account
    cite: Article 4(3)
    formula: counted
    with: {registrations: fleet_size}
  taken:
    title: Vehicles of each record that are taken into account
    cite: Article 4(3)
    note: Decision 2022/2087 says that they are those with the lowest CO2.
    interpretation: Among equals, those with the greater saving come first. A record may be split.
    formula: take_lowest(fleet_counted, counts, emissions, -savings)
  mean_of_all: {title: Mean CO2 of all vehicles, cite: Article 3(1)(a), formula: "weighted_mean(emissions, counts)"}
  mean_of_taken:
    title: Mean CO2 of the vehicles taken into account
    cite: Article 4(3)
    formula: weighted_mean(emissions, taken)
  phase_in_effect: {title: Effect of the phase-in, cite: Article 4(3), formula: mean_of_all - mean_of_taken}
  super_credits:
    title: Super-credits
    cite: Article 5
    interpretation: They are worked out on the cars that the phase-in has chosen.
    unit: g/km
    cases:
      - when: category == "M1" and calendar_year == 2020
        then: min(mean_of_taken - weighted_mean(emissions, taken * filled(vehicles.counts_as)), 7.5)
      - {when: given(super_credit_saving), then: super_credit_saving}
      - {then: 0}
  eco_innovation_cap:
    title: Most that eco-innovations can save
    cite: Article 11(1)
    unit: g/km
    by_date:
      2020-01-01: {value: 7}
      2025-01-01: {value: 6}
      2030-01-01: {value: 4}
  eco_innovations:
    title: Eco-innovations
    cite: Article 11(1)
    interpretation: The saving is the mean over the vehicles taken into account, each counted once.
    formula: min(weighted_mean(savings, taken), eco_innovation_cap)
  fleet_co2:
    title: Average CO2, net of all credits
    cite: Article 3(1)(a)
    note: The Commission's decisions give it to three places.
    formula: mean_of_all - phase_in_effect - super_credits - eco_innovations
    round: {places: 3, mode: half_up}
  assessment:
    title: The target and the premium
    cite: Articles 4 and 8
    apply: {procedure: co2-target}
    with:
      registrations: fleet_size
      average_mass: fleet_running_mass
      average_test_mass: fleet_test_mass
      average_co2: fleet_co2
      zlev_share: fleet_zlev_share

  years_named: {title: Years that the records name, cite: Article 7(1), formula: filled(vehicles.record_year)}
  other_category:
    title: Records of another category
    cite: Article 8(2)
    when: any(filled(vehicles.record_category) != category)
    refuse: "`vehicles` has records of another `category` than {category}, and each category has a target of its own"
  several_years:
    title: Records of several years
    cite: Article 4(1)
    when: count(years_named) > 1 and min(years_named) != max(years_named)
    refuse: "`vehicles` has records of {min(years_named)} to {max(years_named)}, and each year has a target of its own"
  other_year:
    title: Records of another year
    cite: Article 4(1)
    when: any(years_named != calendar_year)
    notice: {code: other_year, message: "the records are of {first(years_named)}, and are judged by the law of {calendar_year}"}
  counted_twice:
    title: Provisional and final records together
    cite: Article 7(5)
    when: contains(filled(vehicles.record_status), "P") and contains(filled(vehicles.record_status), "F")
    notice: {code: counted_twice, message: "some records are provisional and some final, so the same vehicles may count twice"}
  no_records:
    title: No complete record
    cite: Article 7
    when: fleet_size == 0
    refuse: >-
      `vehicles` has no vehicle with both its mass and its CO2. The mass is `mass` to 2024, and `test_mass` from 2025;
      the CO2 is that of the NEDC in 2020, and of the WLTP from 2021
  none_counted:
    title: No car is taken into account
    cite: Article 4(3)
    when: fleet_counted == 0
    refuse: "{phase_in} % of one car, rounded down, is none, so there is no average"
  records_left_out:
    title: Records that lack a figure
    cite: Article 7
    when: not all(vehicles.is_complete)
    notice:
      code: records_left_out
      message: >-
        left out for lack of the mass or the CO2: {count(vehicles.is_complete) - count(counts)} of {count(vehicles.is_complete)} records,
        with {sum(vehicles.registrations) - fleet_size} of {sum(vehicles.registrations)} vehicles
  credits_not_given:
    title: Super-credits of 2021 and 2022
    cite: Article 5
    when: category == "M1" and calendar_year > 2020 and calendar_year < 2023 and not given(super_credit_saving) and any(emissions < 50)
    notice:
      code: credits_not_counted
      message: no super-credits are counted, since their cap runs over three years; give `super_credit_saving` if any are left
