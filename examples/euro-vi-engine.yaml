# Made-up data.
format: 1
title: A diesel engine under Euro VI
procedure: limits
date: 2018-03-01
fuel: diesel
inputs: {test: whtc, co: 120 mg/kWh, hc: 18 mg/kWh, nox: 310 mg/kWh, nh3: 2.4, pt: 3.5 mg/kWh, pn: 1.4e11}
