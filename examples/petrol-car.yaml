# Made-up data.
format: 1
title: "One petrol car, measured both ways"
procedure: fuel-consumption
date: 2000-06-01
fuel: petrol
inputs:
  hc: 0.08
  co: 0.62
  co2: 186.3
  density: 0.755
  distance: 2.026
  fuel_mass: 0.1262 kg
