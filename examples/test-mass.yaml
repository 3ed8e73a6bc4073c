# Made-up data.
format: 1
title: Mass for the constant-speed tests
procedure: test-mass
date: 1985-04-21
fuel: petrol
inputs:
  running_mass: 900
  payload: 361
