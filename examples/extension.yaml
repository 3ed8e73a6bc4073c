# Made-up data.
format: 1
title: A heavier variant with other gearing
procedure: extension
date: 2002-03-01
fuel: diesel
inputs:
  approved_co2: 150
  measured_co2: 156
  changes: [mass, gearing]
