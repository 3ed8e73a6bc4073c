format: 1
version: 2025/371
title: Commission Delegated Regulation (EU) 2025/371
celex: 32025R0371
published: OJ L, 2025/371, 21.2.2025
published_on: 2025-02-21
amends: 2019/631
standing: official
summary: It sets the test masses TM0 for 2025 and 2026, from the vehicles of 2022 and 2023.

applies:
  accepted: {from: 2025-01-01, cite: Article 2}
  compulsory:
    - {from: 2025-01-01, cite: Article 2}

replace:
  fixed_test_mass:
    title: Test mass TM0, as the annex fixes it
    cite: Annex I, 6.2.1
    amended_by: Article 1
    from: 2025-01-01
    until: 2026-12-31
    unit: kg
    cases: [{when: category == "M1", then: 1650.15}, {then: 2161.13}]
