# Made-up data.
format: 1
title: A van that runs on E85
procedure: fuel-consumption
date: 2012-06-01
fuel: e85
inputs: {category: N1, running_mass: 1490, hc: 0.07, co: 0.55, co2: 171.8, density: 0.786}
