# Made-up data.
format: 1
title: A batch of G25
procedure: reference-fuel
date: 2003-05-01
fuel: ng
inputs:
  grade: G25
  methane: 84
  nitrogen: 16.1
  balance: 1
  sulphur_per_m3: 10
