# Made-up data.
format: 1
title: An LPG car
procedure: fuel-consumption
date: 2000-06-01
fuel: lpg
inputs:
  hc: 50 mg/km
  co: 0.42
  co2: 172.4 g/km
