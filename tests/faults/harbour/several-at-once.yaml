format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2024-13-01, cite: Section 1}
replace:
  cargo_rate:
    title: Rate
    cite: Section 5
    value: 1,5
    unit: crowns
  due:
    title: Rate
    cite: Section 5
    formula: nigths * 2
    unit: crowns
  may_berth:
    title: Rate
    cite: Section 5
    reqiure: length < 80
repeal:
  tolls: {cite: Section 3}
