# Made-up data.
format: 1
title: NOx on three natural gases
procedure: fuel-ratio
date: 2003-05-01
fuel: ng
inputs:
  result_1: 2.4
  result_2: 3
  result_3: 2.5
  measured: 2.6
  tested_on: fuel_3
