format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2024-01-01, cite: Section 1}
replace:
  cargo_rate: {title: Rate, cite: Section 5, value: 1.50, unit: crowns}
examples:
  one:
    procedure: dues
    inputs: {length: 9, cargo: [{weight: 1}]}
    expect: {due: 21.40}
