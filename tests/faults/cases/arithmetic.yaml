procedure: cycle-validation
date: 2002-03-01
fuel: diesel
inputs:
  max_torque: 1500
  max_power: 260
  cycle: |
    ref_speed, speed, ref_torque, torque
    1200, 1204, 1122.6, 958.0
    1200, 1190, 969.9, 817.1
    1200, 1211, 129.9, 104.2
