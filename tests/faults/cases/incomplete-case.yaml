procedure: fuel-consumption
fuel: petrol
inputs:
  hc: 0.08
  co: 0.6
  co2: 186
  density: 0.755
