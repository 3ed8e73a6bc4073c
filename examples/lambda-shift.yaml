# Made-up data.
format: 1
title: A natural gas from the grid
procedure: lambda-shift
date: 2003-05-01
fuel: ng
inputs:
  ch4: 84
  c2h4: 0.5
  c2h6: 5
  c3h8: 2
  c4h10: 0.8
  c5h12: 0.3
  c6h14: 0.2
  o2: 0.6
  n2: 4.5
  co2: 2
  he: 0.1
