# Made-up data.
format: 1
title: A car that has run 20 000 km
procedure: test-conditions
date: 1995-03-01
fuel: petrol
inputs:
  mileage: 20 000 km
  soak_temperature: 23 °C
  soak_time: 12
  oil_temperature: 297
  coolant_temperature: 295.5
  ambient_pressure: 1002
  ambient_temperature: 23 °C
