# Made-up data.
format: 1
title: A control that acts for a time after a cold start
procedure: auxiliary-control
date: 2003-05-01
fuel: diesel
inputs:
  altitude: 1000
  ambient_temperature: 30 °C
  coolant_temperature: 343
  reason: cold_start
  temporary: true
