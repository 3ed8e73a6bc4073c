format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2024-01-01, cite: Section 1}
replace:
  may_berth:
    title: The cargo is light enough
    cite: Section 7
    unit: kg
    require: sum(cargo.weight) * 1.2 <= crane_load
add:
  crane_load: {title: Load of the crane, cite: Section 7, value: 5000, unit: kg}
examples:
  one:
    procedure: dues
    inputs: {length: 9, cargo: [{weight: 1}]}
    expect: {due: 21.40}
