procedure: fuel-consumption
date: 2001-02-01
fuel: petrol
inputs:
  hc: 0
  co: 1
  co2: 1,234
  density: 1
