format: 1
version: 2025/1214
title: Regulation (EU) 2025/1214 of the European Parliament and of the Council
celex: 32025R1214
published: OJ L, 2025/1214, 19.6.2025
published_on: 2025-06-19
amends: 2025/371
standing: official
summary: For 2025 to 2027, a manufacturer need only meet its targets on average over the three years.

applies:
  accepted: {from: 2025-01-01, cite: Article 1(1)}
  compulsory:
    - {from: 2025-01-01, cite: Article 1(1)}

not_computed:
  Article 1(2): It gives more time to form a pool.
  Article 2: It enters into force on 2025-07-09, but governs all of 2025.

replace:
  premium_is_yearly:
    title: The premium is due for the single year
    cite: Article 8(1)
    amended_by: Article 1(3)
    formula: calendar_year < 2025 or calendar_year > 2027

add:
  co2-period:
    title: A manufacturer's distance and premium over 2025 to 2027
    cite: Articles 4(1a) and 8(1)
    amended_by: Article 1(1) and 1(3)
    procedure:
      results: {distance: period_distance, premium: period_premium}
      checks: [other_years]
  years:
    title: The three years
    cite: Article 4(1a)
    amended_by: Article 1(1)
    note: For a year in a pool, the average and the target are those of the pool.
    input:
      type: table
      count: 3 <= n <= 3
      columns:
        year: {title: Calendar year, unit: none, input: {type: whole_number, possible: 2025 <= x <= 2027}}
        registrations: {title: New vehicles registered, unit: none, input: {type: whole_number, possible: x >= 0}}
        average_co2:
          title: Average CO2, net of all credits
          unit: g/km
          input: {type: number, possible: -20 <= x <= 1000, usual: x <= 500}
        target: {title: Specific emissions target, unit: g/km, input: {type: number, possible: x >= 0, usual: 30 <= x <= 600}}
  other_years:
    title: One row for each year
    cite: Article 4(1a)
    amended_by: Article 1(1)
    when: not (contains(years.year, 2025) and contains(years.year, 2026) and contains(years.year, 2027))
    refuse: "`years` has {years.year}, but needs each of 2025, 2026 and 2027"
  period_average:
    title: Average CO2 over the period
    cite: Article 4(1a)
    amended_by: Article 1(1)
    formula: weighted_mean(years.average_co2, years.registrations)
  period_target:
    title: Target over the period
    cite: Article 4(1a)
    amended_by: Article 1(1)
    formula: weighted_mean(years.target, years.registrations)
  period_distance:
    title: Distance to the target
    cite: Article 8(1) and 8(2)
    amended_by: Article 1(3)
    interpretation: Only the difference is rounded.
    formula: period_average - period_target
    round: {places: 3, mode: half_up}
  period_registrations:
    title: New vehicles of the three years
    cite: Article 8(2)
    amended_by: Article 1(3)
    formula: sum(years.registrations)
  period_premium:
    title: Excess emissions premium
    cite: Article 8(1)
    amended_by: Article 1(3)
    formula: premium_on(period_distance, period_registrations)
