# Made-up data.
format: 1
title: "A small, fast diesel engine"
procedure: limits
date: 2003-05-01
fuel: diesel
inputs:
  test: etc
  row: A
  co: 3
  nmhc: 0.5
  nox: 4.8
  pt: 0.21
  cylinder_volume: 0.74
  rated_speed: 3001
