format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2024-01-01, cite: Section 1}
replace:
  due:
    title: Amount due
    cite: Section 6
    formula: berth_rates.rate * nights + max(cargo.lot_charge, 5)
examples:
  one:
    procedure: dues
    inputs: {length: 9, cargo: [{weight: 1}]}
    expect: {due: 25}
