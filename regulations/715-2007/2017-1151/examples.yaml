# Made-up data. The expected results were worked out apart from the engine, in exact fractions.
format: 1
version: 2017/1151

examples:
  petrol:
    procedure: fuel-consumption
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.8, fc_unrounded: 6.7953345}

  diesel:
    procedure: fuel-consumption
    fuel: diesel
    inputs: {hc: 0.031, co: 0.204, co2: 128.3, density: 0.836}
    expect: {fc: 4.9, fc_unrounded: 4.8972639}

  e85:
    procedure: fuel-consumption
    fuel: e85
    inputs: {hc: 0.061, co: 0.377, co2: 147.9, density: 0.786}
    expect: {fc: 9.0, fc_unrounded: 8.9936659}

  lpg:
    procedure: fuel-consumption
    fuel: lpg
    inputs: {hc: 0.05, co: 0.42, co2: 172.4}
    expect: {fc: 10.6, fc_unrounded: 10.6487806}

  lpg-of-another-ratio:
    procedure: fuel-consumption
    fuel: lpg
    inputs: {hc: 0.05, co: 0.42, co2: 172.4, hc_ratio: 2.6}
    expect: {fc: 10.7, fc_unrounded: 10.7040385}

  natural-gas:
    procedure: fuel-consumption
    fuel: ng
    inputs: {hc: 0.09, co: 0.31, co2: 141.2}
    expect: {fc: 7.9, fc_unrounded: 7.9113872}

  on-request:
    title: It is accepted, and 692/2008 is still selected
    procedure: fuel-consumption
    date: 2017-08-31
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.8, fc_unrounded: 6.7953345}

  the-day-it-binds:
    procedure: fuel-consumption
    date: 2017-09-01
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.8, fc_unrounded: 6.7953345}

  before-regulation-154:
    procedure: fuel-consumption
    date: 2023-08-31
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.8, fc_unrounded: 6.7953345}
    notices: [beyond_review]

  from-regulation-154:
    procedure: fuel-consumption
    date: 2023-09-01
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.8, fc_unrounded: 6.7953345}
    notices: [amendment_not_encoded]

  higher-particle-limit-has-ended:
    procedure: vehicle-limits
    date: 2017-09-01
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true, pn_derogation: true}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [pn]}
    notices: [unused_input]

  the-day-before-euro-7:
    procedure: vehicle-limits
    date: 2026-11-28
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: false}
    expect: {verdict: meets, stage_applied: euro_6}
