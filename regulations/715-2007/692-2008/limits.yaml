# 715/2007, Article 10 and Annex I: the limits of Euro 5 and Euro 6 for the test at the tailpipe.
format: 1
version: 692/2008

add:
  vehicle-limits:
    title: Compliance of a car or van with the emission limits
    cite: Article 10 and Annex I of 715/2007
    procedure:
      results:
        verdict: verdict
        stage_applied: stage_applied
        exceeded: within_limits.not_met
        not_judged: within_limits.not_judged
      checks:
        [too_heavy, pn_is_scaled, heavy, negative_result, sum_disagrees, part_exceeds_whole, derogation_has_ended,
         stage_is_superseded, early_euro_6]

  # Final results: rounded, and multiplied by their deterioration factors
  vehicle-limits/co:
    title: CO, as a final result
    cite: Annex I of 715/2007
    unit: mg/km
    input:
      {type: number, optional: true, possible: x >= -50, usual: 2 <= x <= 10000, typical: 300, aliases: [CO emissions, emissions CO]}
  thc:
    title: Total HC, as a final result
    cite: Annex I of 715/2007
    unit: mg/km
    input:
      {type: number, optional: true, possible: x >= -50, usual: 1 <= x <= 2000, typical: 40, aliases: [HC, THC emissions, emissions HC]}
  nmhc:
    title: HC other than methane, as a final result
    cite: Annex I of 715/2007
    fuels: [petrol, lpg, ng, e85]
    unit: mg/km
    input:
      {type: number, optional: true, possible: x >= -50, usual: 1 <= x <= 2000, typical: 30}
  nox:
    title: NOx, as a final result
    cite: Annex I of 715/2007
    unit: mg/km
    input:
      {type: number, optional: true, possible: x >= -50, usual: 1 <= x <= 3000, typical: 40, aliases: [NOx emissions, emissions NOx]}
  thc_nox:
    title: Total HC and NOx together, if they are given as one figure
    cite: Annex I of 715/2007
    fuels: [diesel]
    unit: mg/km
    input:
      type: number
      optional: true
      possible: x >= -50
      usual: 2 <= x <= 3000
      typical: 120
      aliases: [HC + NOx, THC + NOx emissions, emissions HC + NOx]
  pm:
    title: Mass of particulates, as a final result
    cite: Annex I of 715/2007
    unit: mg/km
    input:
      {type: number, optional: true, possible: x >= -1, usual: x <= 200, typical: 0.6, aliases: [particulates, emissions particulates]}
  pn:
    title: Number of particles, as a final result
    cite: Annex I of 715/2007
    unit: 1/km
    input:
      {type: number, optional: true, possible: x >= 0, usual: 1000000 <= x <= 1e15}
  direct_injection:
    title: The engine has direct injection
    cite: Article 3(18) of 715/2007
    note: Until Euro 7, it decides whether particles are limited for positive ignition.
    fuels: [petrol, lpg, ng, e85]
    input: {type: boolean, optional: true}
  pn_derogation:
    title: The manufacturer chooses the higher limit for the number of particles
    cite: Article 10(7) of 715/2007
    fuels: [petrol, lpg, ng, e85]
    input: {type: boolean, default: false}
  stage:
    title: The stage to judge by
    cite: Article 10(1) of 715/2007
    note: If it is left out, it is the one that is compulsory on the date. For euro_7 before that day, pin 2024/1257
    input: {type: choice, optional: true, choices: [euro_5, euro_6], synonyms: {5: euro_5, V: euro_5, 6: euro_6, VI: euro_6}}

  # Which limits apply
  van_class:
    title: Class of the van
    cite: Annex I, Tables 1 and 2 of 715/2007
    cases:
      - when: not given(running_mass)
        refuse: "`running_mass` is needed, since it gives the class of a vehicle of category N1"
      - {when: reference_mass <= 1305, outcome: I}
      - {when: reference_mass <= 1760, outcome: II}
      - {outcome: III}
  vehicle_class:
    title: Class whose limits and dates the vehicle has
    cite: Annex I, Tables 1 and 2 of 715/2007
    cases:
      - {when: category == "N1", then: van_class}
      - {when: category == "N2", outcome: III}
      - {outcome: I}
  euro_6_day:
    title: Day from which Euro 6 is compulsory
    cite: Article 10(4) of 715/2007
    cases:
      - when: purpose == "type-approval" and vehicle_class == "I"
        then: date("2014-09-01")
      - when: purpose == "type-approval"
        then: date("2015-09-01")
      - when: vehicle_class == "I"
        then: date("2015-09-01")
        cite: Article 10(5) of 715/2007
      - then: date("2016-09-01")
        cite: Article 10(5) of 715/2007
  stage_applied:
    title: Stage applied
    cite: Article 10(2) to 10(5) of 715/2007
    cases:
      - {when: given(stage), then: stage, cite: "Article 10(1) of 715/2007"}
      - {when: date >= euro_6_day, outcome: euro_6}
      - {outcome: euro_5}
  limit_class:
    title: Row of the limits
    cite: Annex I of 715/2007
    cases:
      - when: fuel == "diesel" and social_needs and category == "M1" and stage_applied == "euro_5"
        outcome: III
        cite: Article 10(2) and 10(3) of 715/2007
      - then: vehicle_class

  # Gases
  euro_5_limits:
    title: Limits of Euro 5 for gases
    cite: Annex I, Table 1 of 715/2007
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
            I: [500, 180, 230]
            II: [630, 235, 295]
            III: [740, 280, 350]
  euro_6_limits:
    title: Limits of Euro 6 for gases
    cite: Annex I, Table 2 of 715/2007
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
    cite: Annex I of 715/2007
    cases: [{when: stage_applied == "euro_5", then: euro_5_limits.co}, {then: euro_6_limits.co}]
  thc_limit:
    title: Limit for total HC
    cite: Annex I of 715/2007
    fuels: [petrol, lpg, ng, e85]
    cases: [{when: stage_applied == "euro_5", then: euro_5_limits.thc}, {then: euro_6_limits.thc}]
  nmhc_limit:
    title: Limit for HC other than methane
    cite: Annex I of 715/2007
    fuels: [petrol, lpg, ng, e85]
    cases: [{when: stage_applied == "euro_5", then: euro_5_limits.nmhc}, {then: euro_6_limits.nmhc}]
  nox_limit:
    title: Limit for NOx
    cite: Annex I of 715/2007
    cases: [{when: stage_applied == "euro_5", then: euro_5_limits.nox}, {then: euro_6_limits.nox}]
  thc_nox_limit:
    title: Limit for total HC and NOx together
    cite: Annex I of 715/2007
    fuels: [diesel]
    cases: [{when: stage_applied == "euro_5", then: euro_5_limits.thc_nox}, {then: euro_6_limits.thc_nox}]
  co_requirement:
    title: CO
    cite: Annex I of 715/2007
    judged_when: given(co)
    require: co <= co_limit
  thc_requirement:
    title: Total HC
    cite: Annex I of 715/2007
    fuels: [petrol, lpg, ng, e85]
    judged_when: given(thc)
    require: thc <= thc_limit
  nmhc_requirement:
    title: HC other than methane
    cite: Annex I of 715/2007
    fuels: [petrol, lpg, ng, e85]
    judged_when: given(nmhc)
    require: nmhc <= nmhc_limit
  nox_requirement:
    title: NOx
    cite: Annex I of 715/2007
    judged_when: given(nox)
    require: nox <= nox_limit
  combined_figure:
    title: Total HC and NOx together
    cite: Annex I of 715/2007
    fuels: [diesel]
    when: given(thc_nox) or (given(thc) and given(nox))
    cases: [{when: given(thc_nox), then: thc_nox}, {then: thc + nox}]
  thc_nox_requirement:
    title: Total HC and NOx together
    cite: Annex I of 715/2007
    fuels: [diesel]
    listed_as: thc_nox
    judged_when: given(combined_figure)
    require: combined_figure <= thc_nox_limit

  # Particles
  revised_particle_limits:
    title: The limit of 4.5 mg/km and that for the number of particles are in effect
    cite: Article 10(6) of 715/2007
    cases:
      - when: stage_applied == "euro_6" and not given(date)
        then: true
        cite: Annex I, Table 2 of 715/2007
      - when: purpose == "type-approval"
        then: date >= date("2011-09-01")
      - then: date >= date("2013-01-01")
  particles_may_bind:
    title: Particles are limited for this engine, or may be
    cite: Annex I, notes to Tables 1 and 2 of 715/2007
    by_fuel:
      diesel: {formula: true}
      petrol, lpg, ng, e85: {formula: not given(direct_injection) or direct_injection}
  particles_surely_bind:
    title: It is known that particles are limited for this engine
    cite: Annex I, notes to Tables 1 and 2 of 715/2007
    by_fuel:
      diesel: {formula: true}
      petrol, lpg, ng, e85: {formula: given(direct_injection) and direct_injection}
  pm_limit:
    title: Limit for the mass of particulates
    cite: Article 10(6) of 715/2007
    unit: mg/km
    cases: [{when: revised_particle_limits, then: 4.5}, {then: 5.0}]
  pm_requirement:
    title: Mass of particulates
    cite: Annex I of 715/2007
    when: particles_may_bind
    judged_when: given(pm) and particles_surely_bind
    require: pm <= pm_limit
  pn_is_limited:
    title: The stage limits the number of particles
    cite: Annex I, Tables 1 and 2 of 715/2007
    by_fuel:
      diesel: {formula: revised_particle_limits}
      petrol, lpg, ng, e85: {formula: stage_applied != "euro_5"}
  derogation_holds:
    title: The higher limit for the number of particles applies
    cite: Article 10(7) of 715/2007
    by_fuel:
      diesel: {formula: false}
      petrol, lpg, ng, e85:
        interpretation: It holds until three years after the day of Euro 6, which is read as leaving out the third anniversary.
        formula: pn_derogation and stage_applied == "euro_6" and date < add_months(euro_6_day, 36)
  pn_limit:
    title: Limit for the number of particles
    cite: Annex I, Tables 1 and 2 of 715/2007
    unit: 1/km
    cases:
      - {when: derogation_holds, then: 6 * 10^12, cite: "Article 10(7) of 715/2007"}
      - {then: 6 * 10^11}
  pn_requirement:
    title: Number of particles
    cite: Annex I of 715/2007
    when: pn_is_limited and particles_may_bind
    judged_when: given(pn) and particles_surely_bind
    require: pn <= pn_limit

  within_limits:
    title: Emission limits
    cite: Annex I of 715/2007
    all_of:
      [co_requirement, thc_requirement, nmhc_requirement, nox_requirement, thc_nox_requirement, pm_requirement,
       pn_requirement]
  verdict:
    title: Verdict of the laboratory test alone; real driving, evaporation and brakes are not judged
    cite: Article 10 and Annex I of 715/2007
    cases:
      - {when: not within_limits, outcome: fails}
      - {when: count(within_limits.not_judged) > 0, outcome: incomplete}
      - {outcome: meets}

  negative_result:
    title: An emission below zero
    cite: Annex I of 715/2007
    when: >-
      (known(co) and co < 0) or (known(thc) and thc < 0) or (known(nmhc) and nmhc < 0)
      or (known(nox) and nox < 0) or (known(thc_nox) and thc_nox < 0) or (known(pm) and pm < 0)
    notice:
      code: negative_emission
      message: an emission is negative, as drift or the correction for the dilution air can make it; it is used as it is
  sum_disagrees:
    title: The combined figure is not the sum of its parts
    cite: Annex I of 715/2007
    fuels: [diesel]
    when: known(thc_nox) and known(nox) and (if(known(thc), abs(thc + nox - thc_nox), nox - thc_nox) > 2)
    notice:
      code: inconsistent_input
      message: "`thc_nox` is judged as it is given, but its parts add up to something else by more than rounding can explain"
  derogation_has_ended:
    title: The higher limit is chosen, but does not apply
    cite: Article 10(7) of 715/2007
    fuels: [petrol, lpg, ng, e85]
    when: pn_derogation and given(pn_requirement) and not derogation_holds
    notice:
      code: unused_input
      message: "`pn_derogation` has no effect: it is for Euro 6 alone, and ended three years after that became compulsory"
  part_exceeds_whole:
    title: A part of the hydrocarbons is more than their total
    cite: Annex I of 715/2007
    fuels: [petrol, lpg, ng, e85]
    when: known(nmhc) and known(thc) and nmhc > thc
    notice: {code: inconsistent_input, message: "`nmhc` is more than `thc`, of which it is a part; each is judged as it is given"}
  pn_is_scaled:
    title: A number of particles that no engine has
    cite: Annex I of 715/2007
    when: known(pn) and pn > 0 and pn < 1000
    refuse: "`pn` is {pn} a km, so it seems to lack its power of ten; write it as in 6e11"
  stage_is_superseded:
    title: The stage that is named is no longer enough
    cite: Article 10(4) and 10(5) of 715/2007
    when: given(date) and stage_applied == "euro_5" and date >= euro_6_day
    notice: {code: stage_superseded, message: "it is judged by Euro 5, as the case asks, but Euro 6 is compulsory from {euro_6_day}"}
  early_euro_6:
    title: Euro 6 before the revised limits for particles
    cite: Article 10(6) of 715/2007
    when: stage_applied == "euro_6" and not revised_particle_limits
    notice:
      code: stage_ahead_of_date
      message: on this day, the limit of 4.5 mg/km and that on the number of particles for diesel are not yet in effect; they are not judged
