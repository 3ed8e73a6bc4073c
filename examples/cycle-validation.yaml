# Made-up data.
format: 1
title: A gas engine that is slow to give torque
procedure: cycle-validation
date: 2003-05-01
fuel: ng
inputs:
  max_torque: 1500
  max_power: 260
  cycle: cycle-validation.csv
