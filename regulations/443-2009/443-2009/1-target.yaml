# A manufacturer's target and premium, from its averages.
format: 1
version: 443/2009

add:
  co2-target:
    title: A manufacturer's CO2 target and premium
    cite: Articles 4 and 9
    procedure:
      results: {target: target, distance: distance, counted: counted, premium: premium}
      checks: [may_be_exempt]
      curve: {of: target, over: average_mass, mark: average_co2}

  registrations:
    title: New cars registered in the year
    cite: Article 4
    unit: none
    input: {type: whole_number, possible: x >= 1}
  average_co2:
    title: Average CO2, net of all credits
    cite: Article 4
    unit: g/km
    input: {type: number, possible: -20 <= x <= 1000, usual: x <= 500}
  error_margin:
    title: Error margin, as the Commission has set it
    cite: Article 8
    unit: g/km
    input: {type: number, default: 0, possible: x >= 0, usual: x <= 10}
  derogation_target:
    title: Target that a derogation grants
    cite: Article 11
    unit: g/km
    input: {type: number, optional: true, possible: x >= 0, usual: 50 <= x <= 600}
  average_mass:
    title: Average mass in running order
    cite: Annex I
    when: not given(derogation_target)
    unit: kg
    input: {type: number, possible: 100 <= x <= 10000, usual: 500 <= x <= 3500}

  base_mass:
    title: Mass M0
    cite: Annex I, 1
    unit: kg
    by_date:
      2012-01-01: {value: 1372}
      2016-01-01: {value: 1392.4}
      2019-01-01: {value: 1379.88, note: It was set by Regulation 2018/649.}
  slope: {title: Slope a, cite: "Annex I, 1", value: 0.0457, unit: (g/km)/kg}
  unrounded_target:
    title: Target before rounding
    cite: Annex I
    unit: g/km
    cases:
      - {when: given(derogation_target), then: derogation_target, cite: Article 11}
      - then: 130 + slope * (average_mass - base_mass)
  target:
    title: Specific emissions target
    cite: Article 4
    note: The Commission's decisions give it to three places.
    formula: unrounded_target
    round: {places: 3, mode: half_up}
  distance:
    title: Distance to the target
    cite: Article 9(2)
    formula: average_co2 - target - error_margin
    round: {places: 3, mode: half_up}

  phase_in:
    title: Share of the cars that is taken into account
    cite: Article 4
    unit: "%"
    by_date:
      2012-01-01: {value: 65}
      2013-01-01: {value: 75}
      2014-01-01: {value: 80}
      2015-01-01: {value: 100}
  counted:
    title: Cars that are taken into account
    cite: Article 4
    interpretation: The count is rounded down, as in the Commission's decisions.
    formula: registrations * phase_in / 100
    round: {places: 0, mode: down}
    unit: none

  premium_for_each:
    title: Premium for each car
    cite: Article 9(2)
    unit: EUR
    by_date:
      2012-01-01: {scale: {of: distance, rates: {0 < x <= 1: 5, 1 < x <= 2: 15, 2 < x <= 3: 25, 3 < x: 95}}}
      2019-01-01: {scale: {of: distance, rates: {0 < x: 95}}}
  premium:
    title: Excess emissions premium
    cite: Article 9(2)
    formula: premium_for_each * counted
    unit: EUR
  may_be_exempt:
    title: A very small manufacturer
    cite: Article 2(4)
    standing: unconfirmed
    when: registrations < 1000 and distance > 0 and not given(derogation_target)
    notice:
      code: may_be_exempt
      message: a manufacturer of so few cars may be exempt, and then owes no premium; that is not computed
