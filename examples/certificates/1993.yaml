# Made-up data. The CO2 figure is the one that approval-value adopts, not the one measured.
format: 1
date: 1997-02-01
fuel: petrol
fields:
  communication: approval
  make: Example Motors
  type: EX-2 Tourer
  category: M1
  body: estate
  fuel_feed: injection
cases:
  - procedure: type-approval
    inputs:
      density: 0.755
      phases: |
        phase, distance, volume, hc_sample, hc_air, co_sample, co_air, co2_sample, co2_air
        urban, 4.052, 20100, 71.2, 2.8, 322, 0.6, 2.27, 0.04
        extra_urban, 6.955, 32300, 12.4, 2.9, 41, 0.7, 1.55, 0.04
  - procedure: approval-value
    inputs: {declared: 160, measurements: [167.52, 171, 169]}
