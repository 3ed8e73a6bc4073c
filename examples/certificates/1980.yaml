# Made-up data. A vehicle that cannot reach 130 km/h takes no test at 120.
format: 1
date: 1985-04-21
fuel: petrol
fields:
  make: Example Motors
  type: EX-1 Runabout
  mass: 820 kg
  body: saloon
  drive: front
  fuel_feed: carburettor
  supercharged: no
  gearbox: manual
  gears: 4
cases:
  - ../urban-consumption.yaml
  - ../constant-speed.yaml
  - procedure: constant-speed
    inputs: {reference_speed: 120, max_speed: 125}
