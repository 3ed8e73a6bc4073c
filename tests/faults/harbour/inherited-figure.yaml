format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2021-01-01, cite: Section 1}
# file: tugs/act.yaml
format: 1
act: Tugs
title: Dues for tugs
fuels: {diesel: [], gas: []}
# file: tugs/1.yaml
format: 1
version: T-1
title: The first order
standing: official
applies: {accepted: {from: 2010-01-01, cite: Section 1}}
add:
  towing: {title: Towing, cite: Section 2, procedure: {results: {fee: fee}}}
  fee: {title: Fee, cite: Section 3, unit: crowns, value: 90, by_fuel: {gas: {value: 60}}}
examples:
  diesel: {procedure: towing, fuel: diesel, expect: {fee: 90}}
  gas: {procedure: towing, fuel: gas, expect: {fee: 60}}
# file: tugs/2.yaml
format: 1
version: T-2
title: The second order
amends: T-1
standing: official
applies: {accepted: {from: 2020-01-01, cite: Section 1}}
fuels: {hydrogen: [H2]}
