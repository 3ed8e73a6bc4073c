# Made-up data.
format: 1
title: "An ethanol engine, with flow compensation"
procedure: etc
date: 2003-05-01
fuel: ethanol
inputs:
  work: 58.4
  humidity: 6.2
  co2_sample: 0.74
  nox_air: 0.6
  co_air: 1.1
  hc_air: 2.7
  air_temperature: 298
  samples:
    - {mass: 820, nox: 38.2, co: 41.0, hc: 27.5}
    - {mass: 1150, nox: 52.6, co: 30.4, hc: 22.8}
    - {mass: 990, nox: 44.1, co: 35.7, hc: 25.0}
    - {mass: 1240, nox: 31.9, co: 28.3, hc: 20.6}
