# The same from single cars. The texts at hand do not settle the order of the steps, so that is an interpretation.
format: 1
version: 443/2009

add:
  fleet-co2:
    title: A manufacturer's CO2 average, target and premium, from its cars
    cite: Articles 4, 5, 9 and 12
    procedure:
      results:
        registrations: fleet_size
        average_mass: fleet_mass
        average_co2: fleet_co2
        target: assessment.target
        distance: assessment.distance
        counted: assessment.counted
        premium: assessment.premium
      checks: [other_category, several_years, no_records, none_counted, records_left_out, counted_twice, other_year]
      bridge: [mean_of_all, phase_in_effect, super_credits, eco_innovations, fleet_co2]
      curve: {of: target, over: fleet_mass, mark: fleet_co2, points: [masses, emissions]}

  # The aliases are the columns of the European Environment Agency.
  vehicles:
    title: The new cars
    cite: Annex II
    input:
      type: table
      columns:
        mass:
          title: Mass in running order
          unit: kg
          input: {type: number, optional: true, possible: 100 <= x <= 10000, typical: 1400, aliases: [m]}
        test_mass:
          title: Test mass, which counts only from 2025
          unit: kg
          input: {type: number, optional: true, aliases: [Mt]}
        co2:
          title: CO2
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 2000, usual: x <= 700}
        co2_reported:
          title: CO2, as the older monitoring files name it
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 2000, usual: x <= 700, aliases: [e]}
        co2_nedc:
          title: CO2 on the NEDC
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 2000, usual: x <= 700, aliases: [Enedc]}
        eco_innovation:
          title: Saving by eco-innovations
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 100, usual: x <= 20}
        eco_reported:
          title: That saving, as the older monitoring files name it
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 100, usual: x <= 20, aliases: [Er]}
        eco_nedc:
          title: That saving on the NEDC
          unit: g/km
          input: {type: number, optional: true, possible: 0 <= x <= 100, usual: x <= 20, aliases: [Ernedc]}
        registrations:
          title: Cars that the record stands for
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

  # One record
  is_complete:
    title: The record has a mass and a CO2 figure
    cite: Annex II
    formula: given(mass) and (given(co2) or given(co2_reported) or given(co2_nedc))
  record_mass: {title: Mass of the record, cite: Annex II, when: is_complete, formula: mass}
  record_count: {title: Cars of the record, cite: Annex II, when: is_complete, formula: registrations}
  record_co2:
    title: CO2 of the record
    cite: Annex II
    when: is_complete
    cases: [{when: given(co2), then: co2}, {when: given(co2_reported), then: co2_reported}, {then: co2_nedc}]
  record_saving:
    title: Eco-innovations of the record
    cite: Article 12
    when: is_complete
    unit: g/km
    cases:
      - {when: given(eco_innovation), then: eco_innovation}
      - {when: given(eco_reported), then: eco_reported}
      - {when: given(eco_nedc), then: eco_nedc}
      - {then: 0}
  multiplier:
    title: Cars that one under 50 g/km counts as
    cite: Article 5
    unit: none
    by_date:
      2012-01-01: {value: 3.5}
      2014-01-01: {value: 2.5}
      2015-01-01: {value: 1.5}
      2016-01-01: {value: 1}
  counts_as:
    title: Cars that each of the record counts as
    cite: Article 5
    when: is_complete
    unit: none
    cases: [{when: record_co2 < 50, then: multiplier}, {then: 1}]

  # The fleet
  counts: {title: Cars of each complete record, cite: Annex II, formula: filled(vehicles.record_count)}
  masses: {title: Their masses, cite: Annex II, formula: filled(vehicles.record_mass)}
  emissions: {title: Their CO2, cite: Annex II, formula: filled(vehicles.record_co2)}
  savings: {title: Their eco-innovations, cite: Article 12, formula: filled(vehicles.record_saving)}
  fleet_size: {title: New cars registered, cite: Article 4, formula: sum(counts)}
  fleet_mass:
    title: Average mass in running order
    cite: Annex I
    note: The Commission's decisions give it to two places.
    formula: weighted_mean(masses, counts)
    round: {places: 2, mode: half_up}
  fleet_counted:
    title: Cars that are taken into account
    cite: Article 4
    formula: counted
    with: {registrations: fleet_size}
  taken:
    title: Cars of each record that are taken into account
    cite: Article 4
    interpretation: They are those with the lowest CO2, and among equals those with the greater saving. A record may be split.
    formula: take_lowest(fleet_counted, counts, emissions, -savings)
  mean_of_all: {title: Mean CO2 of all cars, cite: Article 4, formula: "weighted_mean(emissions, counts)"}
  mean_of_taken: {title: Mean CO2 of the cars taken into account, cite: Article 4, formula: "weighted_mean(emissions, taken)"}
  phase_in_effect: {title: Effect of the phase-in, cite: Article 4, formula: mean_of_all - mean_of_taken}
  super_credits:
    title: Super-credits
    cite: Article 5
    interpretation: They are worked out on the cars that the phase-in has chosen.
    formula: mean_of_taken - weighted_mean(emissions, taken * filled(vehicles.counts_as))
  eco_innovation_cap: {title: Most that eco-innovations can save, cite: Article 12, standing: unconfirmed, value: 7, unit: g/km}
  eco_innovations:
    title: Eco-innovations
    cite: Article 12
    interpretation: The saving is the mean over the cars taken into account, each counted once.
    unit: g/km
    cases:
      - {when: any(savings > 0), then: "min(weighted_mean(savings, taken), eco_innovation_cap)"}
      - {then: 0}
  fleet_co2:
    title: Average CO2, net of all credits
    cite: Article 4
    note: The Commission's decisions give it to three places.
    formula: mean_of_all - phase_in_effect - super_credits - eco_innovations
    round: {places: 3, mode: half_up}
  assessment:
    title: The target and the premium
    cite: Articles 4 and 9
    apply: {procedure: co2-target}
    with: {registrations: fleet_size, average_mass: fleet_mass, average_co2: fleet_co2}

  years_named: {title: Years that the records name, cite: Annex II, formula: filled(vehicles.record_year)}
  other_category:
    title: Records of another category
    cite: Article 2
    when: any(filled(vehicles.record_category) != category)
    refuse: "`vehicles` has records of another category than {category}, and each category has a target of its own"
  several_years:
    title: Records of several years
    cite: Article 4
    when: count(years_named) > 1 and min(years_named) != max(years_named)
    refuse: "`vehicles` has records of {min(years_named)} to {max(years_named)}, and each year has a target of its own"
  other_year:
    title: Records of another year
    cite: Article 4
    when: any(years_named != year(date))
    notice: {code: other_year, message: "the records are of {first(years_named)}, and are judged by the law of {year(date)}"}
  counted_twice:
    title: Provisional and final records together
    cite: Article 8
    when: contains(filled(vehicles.record_status), "P") and contains(filled(vehicles.record_status), "F")
    notice: {code: counted_twice, message: "some records are provisional and some final, so the same cars may count twice"}
  no_records:
    title: No complete record
    cite: Annex II
    when: fleet_size == 0
    refuse: "`vehicles` has no car with both its `mass` and its `co2` on the NEDC"
  none_counted:
    title: No car is taken into account
    cite: Article 4
    when: fleet_counted == 0
    refuse: "{phase_in} % of one car, rounded down, is none, so there is no average"
  records_left_out:
    title: Records that lack a figure
    cite: Annex II
    when: not all(vehicles.is_complete)
    notice:
      code: records_left_out
      message: >-
        left out for lack of the mass or the CO2: {count(vehicles.is_complete) - count(counts)} of {count(vehicles.is_complete)} records,
        with {sum(vehicles.registrations) - fleet_size} of {sum(vehicles.registrations)} cars
