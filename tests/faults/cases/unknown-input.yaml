procedure: fuel-consumption
date: 2001-02-01
fuel: petrol
inputs:
  hc: 0.08
  co: 0.6
  co2: 186
  density: 0.755
  densty: 0.75
