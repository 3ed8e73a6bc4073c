format: 1
version: 2024/1257
title: Regulation (EU) 2024/1257 of the European Parliament and of the Council
celex: 32024R1257
published: OJ L, 2024/1257, 8.5.2024
published_on: 2024-05-08
standing: official
summary: >-
  For cars and vans it keeps the figures of Euro 6 at the tailpipe. But particles are now limited for every engine,
  with or without direct injection, and are counted from 10 nm.

applies:
  accepted:
    - {when: {category: M1}, from: 2025-07-25, cite: "inferred from Regulation 2025/1706", standing: unconfirmed}
    - {when: {category: N1}, from: 2025-07-25, cite: "inferred from Regulation 2025/1706", standing: unconfirmed}
  fuels: {covers: [petrol, diesel, lpg, ng, e85], cite: "Annex I, Table 1"}
  compulsory:
    - {when: {small_volume_maker: true}, from: 2030-07-01, cite: Article 10(9)}
    - {purpose: type-approval, from: 2026-11-29, cite: Article 10(4)}
    - {purpose: registration, from: 2027-11-29, cite: Article 10(5)}

keeps:
  [vehicle-limits/co, direct_injection, euro_5_limits, euro_6_limits, revised_particle_limits, verdict, negative_result,
   too_heavy, heavy, pn_is_scaled, sum_disagrees, part_exceeds_whole, derogation_has_ended, early_euro_6]

in_words:
  Annex I, Table 1:
    says: Particles are counted from a size of 10 nm, so the same engine gives a higher number.
    changes_test_of: [vehicle-limits]

not_computed:
  Articles 1 to 3: They give the subject, the scope, and definitions.
  Articles 4 to 9: They are the duties of manufacturers, and the rules for special vehicles. Only the test at the tailpipe is judged.
  Article 10(6) and 10(7): Buses, lorries and their engines are not encoded.
  Articles 11 to 19: They concern components, tests, implementing powers and reviews.
  Article 21: It sets the days from which the regulation applies.
  Annex I, Tables 2 onwards: The limits for heavy vehicles, evaporation, brakes and tyres are not encoded.
  Annexes II to VI: Batteries, test conditions, lifetimes and the lists of tests are not encoded.
