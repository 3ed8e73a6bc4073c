procedure: fuel-consumption
date: 1985-01-01
fuel: petrol
inputs:
  distance: 2
  fuel_mass: 0.15
  density: 0.75
  fuel_volume: 0.2
  fuel_temperature: 20
