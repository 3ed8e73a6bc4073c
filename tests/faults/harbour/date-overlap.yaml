format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2021-01-01, cite: Section 1}
replace:
  cargo_rate:
    title: Rate
    cite: Section 5
    unit: crowns
    by_date:
      2024-01-01: {value: 1.60}
      2023-01-01: {value: 1.50}
