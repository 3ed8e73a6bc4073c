procedure: constant-speed
date: 1985-01-01
fuel: petrol
inputs:
  reference_speed: 90
  runs: |
    speed,fc
    89,6.4
    89,6.4

    fc,speed
    6.8,91
    6.8,91
