procedure: cycle-validation
date: 2001-02-01
fuel: diesel
inputs:
  max_torque: 1500
  max_power: 260
  cycle: no-such-file.csv
