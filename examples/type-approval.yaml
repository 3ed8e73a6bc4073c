# Made-up data.
format: 1
title: A petrol car over the whole cycle
procedure: type-approval
date: 2002-03-01
fuel: petrol
inputs:
  phases:
    - phase: urban
      distance: 4.052
      volume: 20100
      hc_sample: 71.2
      hc_air: 2.8
      co_sample: 322
      co_air: 0.6
      co2_sample: 2.27
      co2_air: 0.04
    - phase: extra_urban
      distance: 6.955
      volume: 32300
      hc_sample: 12.4
      hc_air: 2.9
      co_sample: 41
      co_air: 0.7
      co2_sample: 1.55
      co2_air: 0.04
  density: 0.755
