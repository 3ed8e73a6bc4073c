# Made-up data.
format: 1
title: Four runs around 90 km/h
procedure: constant-speed
date: 1985-04-21
fuel: petrol
inputs:
  reference_speed: 90
  runs:
    - {speed: 88, fc: 6.41}
    - {speed: 91.2, fc: 6.78}
    - {speed: 89.3, fc: 6.55}
    - {speed: 90.6, fc: 6.7}
