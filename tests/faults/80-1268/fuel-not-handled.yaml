format: 1
version: draft
title: A draft
amends: 1999/100
standing: official
applies:
  accepted: {from: 2003-01-01, cite: Section 1}
replace:
  stoichiometric_factor:
    title: Numerator
    cite: Annex I, 6.4.1.3
    unit: "%"
    by_fuel:
      petrol, diesel, lpg: {value: 13.4}
