# The whole test: 6.4 applied to each phase, and 7.2 to each phase and to both together.
format: 1
version: 93/116

add:
  type-approval:
    title: Results of the type-approval test
    cite: Annex II, Addendum, 1.7
    procedure:
      results: {co2: combined_co2_rounded, fc: combined_fc, fc_urban: urban_fc, fc_extra_urban: extra_urban_fc}
      checks: [phases_out_of_place, phase_below_background]

  phases:
    title: The two phases of the cycle
    cite: Annex I, 6.1
    input:
      type: table
      count: 2 <= n <= 2
      columns:
        phase:
          title: Phase
          input: {type: choice, choices: [urban, extra_urban]}
      reuses:
        [distance, volume, pump_displacement, pump_revolutions, pump_pressure, pump_temperature,
         hc_sample, fid, hc_air, co_sample, co_air, co2_sample, co2_air]
  phases_out_of_place:
    title: One row for each phase
    cite: Annex I, 6.1
    when: first(phases.phase) == last(phases.phase)
    refuse: "`phases` needs one row `urban` and one row `extra_urban`, but has {phases.phase}"
  phase_below_background:
    title: Exhaust cleaner than the dilution air
    cite: Annex I, 6.4.1.3
    when: min(phases.hc_emission, phases.co_emission, phases.co2_emission) < 0
    notice:
      code: negative_emission
      message: an emission is negative, because the dilution air holds more than the diluted exhaust; it is used as it is

  phase_consumption:
    title: Consumption in the phase
    cite: Annex I, 7.1
    interpretation: Consumption is worked out from the masses before they are rounded.
    formula: fc_unrounded
    with: {hc: hc_emission, co: co_emission, co2: co2_emission}
  urban_fc:
    title: Fuel consumption, urban
    cite: Annex I, 4.3
    formula: only(where(phases.phase_consumption, phases.phase == "urban"))
    round: {places: 1, mode: half_up}
  extra_urban_fc:
    title: Fuel consumption, extra-urban
    cite: Annex I, 4.3
    formula: only(where(phases.phase_consumption, phases.phase == "extra_urban"))
    round: {places: 1, mode: half_up}

  combined_hc:
    title: Hydrocarbons over the whole cycle
    cite: Annex I, 6.4.1.1
    formula: sum(phases.hc_emission * phases.distance) / sum(phases.distance)
    unit: g/km
  combined_co:
    title: Carbon monoxide over the whole cycle
    cite: Annex I, 6.4.1.1
    formula: sum(phases.co_emission * phases.distance) / sum(phases.distance)
    unit: g/km
  combined_co2:
    title: Carbon dioxide over the whole cycle
    cite: Annex I, 6.4.1.1
    interpretation: A combined figure is the total mass over the total distance.
    formula: sum(phases.co2_emission * phases.distance) / sum(phases.distance)
    unit: g/km
  combined_co2_rounded:
    title: Carbon dioxide, combined, as measured
    cite: Annex I, 4.2
    formula: combined_co2
    round: {places: 0, mode: half_up}
  combined_consumption:
    title: Consumption over the whole cycle
    cite: Annex I, 7.1
    formula: fc_unrounded
    with: {hc: combined_hc, co: combined_co, co2: combined_co2}
  combined_fc:
    title: Fuel consumption, combined
    cite: Annex I, 4.3
    formula: combined_consumption
    round: {places: 1, mode: half_up}
