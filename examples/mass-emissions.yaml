# Made-up data.
format: 1
title: "A diesel car, with a heated FID"
procedure: mass-emissions
date: 1997-02-01
fuel: diesel
inputs:
  distance: 11.007
  volume: 52400
  hc_air: 2.9
  co_sample: 142
  co_air: 0.8
  co2_sample: 1.71
  co2_air: 0.04
  fid: mass-emissions.csv
