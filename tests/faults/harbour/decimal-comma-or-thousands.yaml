format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2024-01-01, cite: Section 1}
replace:
  berth_rates:
    title: Rate
    cite: Section 5
    table:
      by: length
      columns: {rate: crowns}
      bands:
        L <= 12: [1,400]
        12 < L: [55]
