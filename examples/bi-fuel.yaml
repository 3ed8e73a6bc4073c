# Made-up data.
format: 1
title: A gas car with a small petrol tank
procedure: bi-fuel
date: 2002-03-01
fuel: ng
inputs:
  petrol_tank: 15
  petrol_emergency_only: true
