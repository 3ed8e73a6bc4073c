procedure: fuel-consumption
date: 2030-07-01
fuel: petrol
inputs:
  hc: 0.08
  co: 0.6
  co2: 186
  density: 0.755
