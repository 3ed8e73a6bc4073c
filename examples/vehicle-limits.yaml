# Made-up data. With `--date 2026-11-29` it is judged by Euro 7, and fails on particles.
format: 1
title: A petrol car without direct injection
procedure: vehicle-limits
date: 2026-06-01
fuel: petrol
inputs:
  direct_injection: false
  co: 310
  thc: 41
  nmhc: 33
  nox: 24
  pm: 0.9
  pn: 8.2e11
