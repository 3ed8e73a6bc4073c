procedure: fuel-consumption
date: 1999-12-31
fuel: lpg
inputs:
  hc: 0.08
  co: 0.6
  co2: 186
