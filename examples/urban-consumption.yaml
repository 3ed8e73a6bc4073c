# Made-up data.
format: 1
title: Eight urban tests
procedure: urban-consumption
date: 1985-04-21
fuel: petrol
inputs:
  measurements: [9.3, 10.1, 10.6, 10.2, 9.9, 10.0, 10.1, 9.8]
