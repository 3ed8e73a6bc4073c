procedure: constant-speed
date: 1985-01-01
fuel: petrol
inputs:
  reference_speed: 90
  runs: |
    run,speed,fc
    1,89,6.4
    2,89,6.4
    Mean,89,6.4
    3,91,6.8
    4,91,6.8
