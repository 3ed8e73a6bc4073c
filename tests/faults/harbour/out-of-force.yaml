format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2021-01-01, cite: Section 1}
add:
  levy: {title: Levy, cite: Section 8, unit: crowns, value: 2, until: 2025-12-31}
replace:
  due: {title: Amount due, cite: Section 6, formula: berth_rates.rate * nights + sum(cargo.lot_charge) + levy}
