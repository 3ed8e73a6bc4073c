format: 1
version: draft
title: Corrigendum to the Order of 2010
corrects: HD-2010
published_on: 2021-03-01
standing: official
replace:
  cargo_rate: {title: Rate for a tonne, cite: Section 5, value: 1.150, unit: crowns}
