# Made-up data. The first test is more than 4 % above the declared value, so a second was run.
format: 1
title: EX-2 Tourer, from its bags
procedure: vehicle-approval
date: 2002-03-01
fuel: petrol
inputs:
  declared: 160 g/km
  density: 0.755 kg/l
  phases: vehicle-approval.csv
