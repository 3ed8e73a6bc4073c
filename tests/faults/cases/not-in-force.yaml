procedure: test-mass
date: 2001-02-01
fuel: petrol
inputs:
  running_mass: 900
  payload: 300
