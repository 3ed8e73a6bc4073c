# Annex I, Table 1: Euro 7 for cars and vans. A case can still name an earlier stage, whose limits are kept.
format: 1
version: 2024/1257

add:
  vehicle-limits:
    title: Compliance of a car or van with the emission limits
    cite: Article 10 and Annex I, Table 1
    procedure:
      results:
        verdict: verdict
        stage_applied: stage_applied
        exceeded: within_limits.not_met
        not_judged: within_limits.not_judged
      checks:
        [too_heavy, pn_is_scaled, heavy, negative_result, sum_disagrees, part_exceeds_whole, derogation_has_ended,
         stage_is_superseded, early_euro_6]
  stage:
    title: The stage to judge by
    cite: Article 10
    note: If it is left out, it is Euro 7
    input: {type: choice, optional: true, choices: [euro_5, euro_6, euro_7], synonyms: {5: euro_5, V: euro_5, 6: euro_6, VI: euro_6, 7: euro_7}}
  stage_is_superseded:
    title: The stage that is named is an earlier one
    cite: Article 10(4) and 10(5)
    when: scope_binds
    notice: {code: stage_superseded, message: "it is judged by {stage_applied}, as the case asks, and not by Euro 7"}
  scope_binds: {title: The case is judged under 715/2007, cite: Article 2, formula: stage_applied != "euro_7"}
  stage_applied:
    title: Stage applied
    cite: Article 10(4) and 10(5)
    cases:
      - {when: given(stage), then: stage}
      - {outcome: euro_7}
  van_class:
    title: Class of the van
    cite: Annex I, Table 1
    cases:
      - when: not given(running_mass)
        refuse: "`running_mass` is needed, since it gives the class of a vehicle of category N1"
      - {when: running_mass <= 1280, outcome: I}
      - {when: running_mass <= 1735, outcome: II}
      - {outcome: III}
  vehicle_class:
    title: Class whose limits the vehicle has
    cite: Annex I, Table 1
    cases:
      - {when: category == "N1", then: van_class}
      - {when: category == "M1", outcome: I}
      - refuse: Euro 7 is not encoded for `category` {category}

  euro_7_limits:
    title: Limits of Euro 7 for gases
    cite: Annex I, Table 1
    by_fuel:
      petrol, lpg, ng, e85:
        table:
          by: limit_class
          columns: {co: mg/km, thc: mg/km, nmhc: mg/km, nox: mg/km}
          rows:
            I: [1000, 100, 68, 60]
            II: [1810, 130, 90, 75]
            III: [2270, 160, 108, 82]
      diesel:
        table:
          by: limit_class
          columns: {co: mg/km, nox: mg/km, thc_nox: mg/km}
          rows:
            I: [500, 80, 170]
            II: [630, 105, 195]
            III: [740, 125, 215]
  co_limit:
    title: Limit for CO
    cite: Annex I, Table 1
    cases:
      - {when: stage_applied == "euro_7", then: euro_7_limits.co}
      - {when: stage_applied == "euro_6", then: euro_6_limits.co, cite: "Annex I, Table 2 of 715/2007"}
      - {then: euro_5_limits.co, cite: "Annex I, Table 1 of 715/2007"}
  thc_limit:
    title: Limit for total HC
    cite: Annex I, Table 1
    fuels: [petrol, lpg, ng, e85]
    cases:
      - {when: stage_applied == "euro_7", then: euro_7_limits.thc}
      - {when: stage_applied == "euro_6", then: euro_6_limits.thc, cite: "Annex I, Table 2 of 715/2007"}
      - {then: euro_5_limits.thc, cite: "Annex I, Table 1 of 715/2007"}
  nmhc_limit:
    title: Limit for HC other than methane
    cite: Annex I, Table 1
    fuels: [petrol, lpg, ng, e85]
    cases:
      - {when: stage_applied == "euro_7", then: euro_7_limits.nmhc}
      - {when: stage_applied == "euro_6", then: euro_6_limits.nmhc, cite: "Annex I, Table 2 of 715/2007"}
      - {then: euro_5_limits.nmhc, cite: "Annex I, Table 1 of 715/2007"}
  nox_limit:
    title: Limit for NOx
    cite: Annex I, Table 1
    cases:
      - {when: stage_applied == "euro_7", then: euro_7_limits.nox}
      - {when: stage_applied == "euro_6", then: euro_6_limits.nox, cite: "Annex I, Table 2 of 715/2007"}
      - {then: euro_5_limits.nox, cite: "Annex I, Table 1 of 715/2007"}
  thc_nox_limit:
    title: Limit for total HC and NOx together
    cite: Annex I, Table 1
    fuels: [diesel]
    cases:
      - {when: stage_applied == "euro_7", then: euro_7_limits.thc_nox}
      - {when: stage_applied == "euro_6", then: euro_6_limits.thc_nox, cite: "Annex I, Table 2 of 715/2007"}
      - {then: euro_5_limits.thc_nox, cite: "Annex I, Table 1 of 715/2007"}

  # Particles
  particles_may_bind:
    title: Particles are limited for this engine, or may be
    cite: Annex I, Table 1
    by_fuel:
      diesel: {formula: true}
      petrol, lpg, ng, e85:
        cases:
          - {when: stage_applied == "euro_7", then: true}
          - {then: not given(direct_injection) or direct_injection, cite: "Annex I, notes to Tables 1 and 2 of 715/2007"}
  particles_surely_bind:
    title: It is known that particles are limited for this engine
    cite: Annex I, Table 1
    by_fuel:
      diesel: {formula: true}
      petrol, lpg, ng, e85:
        cases:
          - {when: stage_applied == "euro_7", then: true}
          - {then: given(direct_injection) and direct_injection, cite: "Annex I, notes to Tables 1 and 2 of 715/2007"}
  pm_limit:
    title: Limit for the mass of particulates
    cite: Annex I, Table 1
    unit: mg/km
    cases:
      - {when: stage_applied == "euro_7" or revised_particle_limits, then: 4.5}
      - {then: 5.0, cite: "Article 10(6) of 715/2007"}
  pn_is_limited:
    title: The stage limits the number of particles
    cite: Annex I, Table 1
    by_fuel:
      diesel: {formula: stage_applied == "euro_7" or revised_particle_limits}
      petrol, lpg, ng, e85: {formula: stage_applied != "euro_5"}
  pn_limit:
    title: Limit for the number of particles
    cite: Annex I, Table 1
    unit: 1/km
    cases:
      - {when: derogation_holds, then: 6 * 10^12, cite: "Article 10(7) of 715/2007"}
      - {then: 6 * 10^11}
