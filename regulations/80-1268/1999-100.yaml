format: 1
version: 1999/100
title: Commission Directive 1999/100/EC
celex: 31999L0100
published: OJ L 334, 28.12.1999, p. 36
amends: 93/116
standing: official

applies:
  accepted: {from: 2000-01-01, cite: Article 2(1)}
  fuels: {covers: [petrol, diesel, lpg, ng], cite: "Annex I, 4.4 and 7.2"}
  compulsory:
    - {purpose: type-approval, when: {max_mass: mass > 2500}, from: 2001-01-01, cite: Article 2(2)}
    - {purpose: type-approval, from: 2000-01-01, cite: Article 2(2)}
    - {purpose: registration, when: {max_mass: mass > 2500}, from: 2002-01-01, cite: Article 2(3)}
    - {purpose: registration, from: 2001-01-01, cite: Article 2(3)}

corrigenda_not_seen: [Corrigendum of 4.7.2000]

not_computed:
  Article 2(2) to 2(3): The exception under Article 8(2) of Directive 70/156/EEC is not applied.
  Annex I, 4.1: >-
    Directive 70/220/EEC describes the driving cycle. Its latest form drops the first 40 seconds of
    idling, which changes what is measured but no formula.
  Annex I, 5.1.4: Directive 70/220/EEC describes the preconditioning of the second paragraph.

replace:
  density:
    title: Density of the test fuel at 15 °C
    cite: Annex I, 4.4.3(a)
    amended_by: Annex, point 2
    unit: kg/l
    input: {type: number, possible: 0.5 <= x <= 1.2, usual: 0.7 <= x <= 0.87, aliases: [fuel density]}

  dynamometer:
    title: Dynamometer settings
    cite: Annex I, 6.3.1
    amended_by: Annex, points 5 and 6
    procedure:
      results: {reference_mass: reference_mass}
      checks: [settings_elsewhere]

  stoichiometric_factor:
    title: Numerator of the dilution factor
    cite: Annex I, 6.4.1.3
    amended_by: Annex, point 7
    unit: "%"
    by_fuel:
      petrol, diesel: {value: 13.4}
      lpg: {value: 11.9}
      ng: {value: 9.5}

  fc_unrounded:
    title: Fuel consumption before rounding
    amended_by: Annex, point 8
    unit: l/100km
    by_fuel:
      petrol:
        cite: Annex I, 7.2(a)
        formula: 0.1154 / density * (0.866 * hc + 0.429 * co + 0.273 * co2)
      lpg:
        cite: Annex I, 7.2(b)
        cases:
          - when: given(hc_ratio)
            then: 0.1212 / reference_density * correction_factor * (0.825 * hc + 0.429 * co + 0.273 * co2)
          - then: 0.1212 / reference_density * (0.825 * hc + 0.429 * co + 0.273 * co2)
      ng:
        cite: Annex I, 7.2(c)
        formula: 0.1336 / reference_density * (0.749 * hc + 0.429 * co + 0.273 * co2)
        unit: m3/100km
      diesel:
        cite: Annex I, 7.2(d)
        formula: 0.1155 / density * (0.866 * hc + 0.429 * co + 0.273 * co2)

  type-approval:
    title: Results of the type-approval test
    cite: Annex II, Addendum, 1.7
    amended_by: Annex, point 1 on Annex II
    procedure:
      results:
        co2: combined_co2_rounded
        co2_urban: urban_co2
        co2_extra_urban: extra_urban_co2
        fc: combined_fc
        fc_urban: urban_fc
        fc_extra_urban: extra_urban_fc
      checks: [phases_out_of_place, phase_below_background]

  certificate_results:
    title: Test results on the certificate
    cite: Annex II, Addendum, 1.7
    amended_by: Annex, point 1 on Annex II
    form:
      - {item: 1.7, label: Test results}
      - {item: 1.7.1, label: CO2 emitted}
      - {item: 1.7.1.1, label: Urban, procedure: type-approval, result: co2_urban}
      - {item: 1.7.1.2, label: Extra-urban, procedure: type-approval, result: co2_extra_urban}
      - {item: 1.7.1.3, label: Combined, procedure: approval-value, result: co2}
      - {item: 1.7.2, label: Fuel consumption}
      - {item: 1.7.2.1, label: Urban, procedure: type-approval, result: fc_urban}
      - {item: 1.7.2.2, label: Extra-urban, procedure: type-approval, result: fc_extra_urban}
      - {item: 1.7.2.3, label: Combined, procedure: type-approval, result: fc}

extend:
  hc_density:
    cite: Annex I, 6.4.1.1
    standing: unconfirmed
    note: The directive gives no density for this fuel. The figure is recalled from Directive 70/220/EEC.
    by_fuel:
      lpg: {value: 0.649}
      ng: {value: 0.714}

repeal:
  inertia_classes: {cite: "Annex, point 6"}
  available_inertias: {cite: "Annex, point 6"}
  inertia: {cite: "Annex, point 6"}
  absorbed_power: {cite: "Annex, point 6"}

add:
  reference_density:
    title: Reference density of the gas
    cite: Annex I, 4.4.3(a)
    amended_by: Annex, point 2
    fuels: [lpg, ng]
    by_fuel:
      lpg: {value: 0.538, unit: kg/l}
      ng: {value: 0.654, unit: kg/m3}

  settings_elsewhere:
    title: Inertia and load are set elsewhere
    cite: Annex I, 6.3.1
    amended_by: Annex, point 5
    notice: {code: set_elsewhere, message: Annex III to Directive 70/220/EEC now sets the inertia and the load}

  hc_ratio:
    title: Actual hydrogen-to-carbon ratio of the LPG
    cite: Annex I, 7.2(b)
    amended_by: Annex, point 8
    note: Give it only if the manufacturer asks for the correction factor.
    unit: none
    input: {type: number, optional: true, possible: 0 < x <= 4, usual: 2 <= x <= 2.7}
  correction_factor:
    title: Correction factor cf
    cite: Annex I, 7.2(b)
    amended_by: Annex, point 8
    formula: 0.825 + 0.0693 * hc_ratio
    unit: none

  urban_co2:
    title: Carbon dioxide, urban
    cite: Annex II, Addendum, 1.7.1.1
    amended_by: Annex, point 1 on Annex II
    formula: only(where(phases.co2_emission, phases.phase == "urban"))
    round: {places: 0, mode: half_up}
  extra_urban_co2:
    title: Carbon dioxide, extra-urban
    cite: Annex II, Addendum, 1.7.1.2
    amended_by: Annex, point 1 on Annex II
    formula: only(where(phases.co2_emission, phases.phase == "extra_urban"))
    round: {places: 0, mode: half_up}

  bi-fuel:
    title: Fuels to report for a vehicle that runs on petrol and gas
    cite: Annex I, 7.2, note
    amended_by: Annex, point 8
    fuels: [lpg, ng]
    procedure:
      results: {report: fuels_to_report}
  petrol_tank:
    title: Capacity of the petrol tank
    cite: Annex I, 7.2, note
    amended_by: Annex, point 8
    unit: l
    input: {type: number, possible: x > 0, usual: x <= 200}
  petrol_emergency_only:
    title: Petrol serves only for emergencies or for starting
    cite: Annex I, 7.2, note
    amended_by: Annex, point 8
    input: {type: boolean}
  fuels_to_report:
    title: Consumption to report
    cite: Annex I, 7.2, note
    amended_by: Annex, point 8
    cases:
      - {when: petrol_emergency_only and petrol_tank <= 15, outcome: gas_only}
      - {outcome: both}
