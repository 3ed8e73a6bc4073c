# Made-up data. A vehicle that runs on two fuels has each case for both.
format: 1
date: 2002-03-01
fields:
  communication: approval
  make: Example Motors
  type: EX-3 Bi-fuel
  category: M1
  body: estate
  fuel_feed: injection
cases:
  - ../type-approval.yaml
  - procedure: approval-value
    fuel: petrol
    inputs: {declared: 170, measurements: [167.5]}
  - procedure: type-approval
    fuel: ng
    inputs:
      phases: |
        phase, distance, volume, hc_sample, hc_air, co_sample, co_air, co2_sample, co2_air
        urban, 4.052, 20100, 71.2, 2.8, 322, 0.6, 2.27, 0.04
        extra_urban, 6.955, 32300, 12.4, 2.9, 41, 0.7, 1.55, 0.04
  - procedure: approval-value
    fuel: ng
    inputs: {declared: 165, measurements: [167.7]}
