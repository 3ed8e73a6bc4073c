format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2021-01-01, cite: Section 1}
replace:
  cargo_rate: {title: Rate, cite: Section 5, unit: crowns, value: 1.50, from: 2024-01-01, until: 2023-12-31}
