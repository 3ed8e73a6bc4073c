# Made-up data.
format: 1
title: A petrol car on the WLTP
procedure: fuel-consumption
date: 2018-06-01
fuel: petrol
inputs: {hc: 32 mg/km, co: 290 mg/km, co2: 138.4, density: 0.746}
