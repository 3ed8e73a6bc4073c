# Made-up data. The expected results were worked out apart from the engine, in exact fractions.
format: 1
version: 692/2008

examples:
  petrol:
    procedure: fuel-consumption
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}

  diesel:
    procedure: fuel-consumption
    fuel: diesel
    inputs: {hc: 0.031, co: 0.204, co2: 128.3, density: 0.836}
    expect: {fc: 4.9, fc_unrounded: 4.8759000}

  e85:
    procedure: fuel-consumption
    fuel: e85
    inputs: {hc: 0.061, co: 0.377, co2: 147.9, density: 0.786}
    expect: {fc: 9.0, fc_unrounded: 8.9922321}

  lpg:
    procedure: fuel-consumption
    fuel: lpg
    inputs: {hc: 0.05, co: 0.42, co2: 172.4}
    expect: {fc: 10.7, fc_unrounded: 10.6526758}

  lpg-of-another-ratio:
    procedure: fuel-consumption
    fuel: lpg
    inputs: {hc: 0.05, co: 0.42, co2: 172.4, hc_ratio: 2.6}
    expect: {fc: 10.7, fc_unrounded: 10.7078566}

  natural-gas:
    procedure: fuel-consumption
    fuel: ng
    inputs: {hc: 0.09, co: 0.31, co2: 141.2}
    expect: {fc: 7.9, fc_unrounded: 7.9154936}

  the-day-before-it-binds:
    title: It is permitted, and 1999/100 is still selected
    procedure: fuel-consumption
    date: 2009-08-31
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}

  the-day-it-binds:
    procedure: fuel-consumption
    date: 2009-09-01
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}

  before-e10:
    procedure: fuel-consumption
    date: 2014-03-04
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}

  from-e10:
    procedure: fuel-consumption
    date: 2014-03-05
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}
    notices: [amendment_not_encoded]

  at-the-end-of-the-scope:
    procedure: fuel-consumption
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743, category: N1, running_mass: 2585}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}

  past-the-scope:
    procedure: fuel-consumption
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743, category: N1, running_mass: 2586}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}
    notices: [scope_on_request]

  at-the-widest-scope:
    procedure: fuel-consumption
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 152.6, density: 0.743, category: N1, running_mass: 2815}
    expect: {fc: 6.7, fc_unrounded: 6.6513001}
    notices: [scope_on_request]

  cleaner-than-the-air:
    procedure: fuel-consumption
    fuel: petrol
    inputs: {hc: -0.002, co: 0.412, co2: 152.6, density: 0.743}
    expect: {fc: 6.6, fc_unrounded: 6.6440276}
    notices: [negative_emission]

  too-heavy:
    procedure: fuel-consumption
    fuel: petrol
    inputs: {hc: 0.052, co: 0.412, co2: 252.6, density: 0.743, category: N1, running_mass: 2816}
    refused: no further than 2840 kg

  diesel-before-the-revised-particles:
    procedure: vehicle-limits
    date: 2011-08-31
    fuel: diesel
    inputs: {co: 310, thc: 38, nox: 142, pm: 4.8, pn: 2.1e11}
    expect: {verdict: meets, stage_applied: euro_5}

  diesel-with-the-revised-particles:
    procedure: vehicle-limits
    date: 2011-09-01
    fuel: diesel
    inputs: {co: 310, thc: 38, nox: 142, pm: 4.8, pn: 2.1e11}
    expect: {verdict: fails, stage_applied: euro_5, exceeded: [pm]}

  diesel-sold-before-the-revised-particles:
    procedure: vehicle-limits
    date: 2012-12-31
    purpose: registration
    fuel: diesel
    inputs: {co: 310, thc: 38, nox: 142, pm: 4.8, pn: 2.1e11}
    expect: {verdict: meets, stage_applied: euro_5}

  diesel-sold-with-the-revised-particles:
    procedure: vehicle-limits
    date: 2013-01-01
    purpose: registration
    fuel: diesel
    inputs: {co: 310, thc: 38, nox: 142, pm: 4.8, pn: 2.1e11}
    expect: {verdict: fails, stage_applied: euro_5, exceeded: [pm]}

  diesel-before-euro-6:
    procedure: vehicle-limits
    date: 2014-08-31
    fuel: diesel
    inputs: {co: 310, thc: 38, nox: 142, pm: 0.4, pn: 2.1e11}
    expect: {verdict: meets, stage_applied: euro_5}

  diesel-under-euro-6:
    procedure: vehicle-limits
    date: 2014-09-01
    fuel: diesel
    inputs: {co: 310, thc: 38, nox: 142, pm: 0.4, pn: 2.1e11}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [nox, thc_nox]}

  petrol-sold-before-euro-6:
    procedure: vehicle-limits
    date: 2015-08-31
    purpose: registration
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true}
    expect: {verdict: meets, stage_applied: euro_5}

  petrol-sold-under-euro-6:
    procedure: vehicle-limits
    date: 2015-09-01
    purpose: registration
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [pn]}

  van-of-class-i:
    procedure: vehicle-limits
    date: 2014-09-01
    fuel: diesel
    inputs: {category: N1, running_mass: 1280, nox: 100}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [nox], not_judged: [co, thc_nox, pm, pn]}

  van-before-euro-6:
    procedure: vehicle-limits
    date: 2015-08-31
    fuel: diesel
    inputs: {category: N1, running_mass: 1281, nox: 200, thc_nox: 240}
    expect: {verdict: incomplete, stage_applied: euro_5, not_judged: [co, pm, pn]}

  van-under-euro-6:
    procedure: vehicle-limits
    date: 2015-09-01
    fuel: diesel
    inputs: {category: N1, running_mass: 1735, nox: 200, thc_nox: 240}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [nox, thc_nox], not_judged: [co, pm, pn]}

  heavy-van-sold-before-euro-6:
    procedure: vehicle-limits
    date: 2016-08-31
    purpose: registration
    fuel: petrol
    inputs: {category: N1, running_mass: 1736, co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: false}
    expect: {verdict: meets, stage_applied: euro_5}

  heavy-van-sold-under-euro-6:
    procedure: vehicle-limits
    date: 2016-09-01
    purpose: registration
    fuel: ng
    inputs: {category: N1, running_mass: 1736, co: 2000, thc: 161, nmhc: 40, nox: 82}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [thc], not_judged: [pm, pn]}

  petrol-van-under-euro-5:
    procedure: vehicle-limits
    date: 2012-06-01
    fuel: e85
    inputs: {category: N1, running_mass: 1500, co: 1810, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true}
    expect: {verdict: meets, stage_applied: euro_5}

  petrol-van-under-euro-6:
    procedure: vehicle-limits
    date: 2016-06-01
    fuel: lpg
    inputs: {category: N1, running_mass: 1500, co: 420, thc: 52, nmhc: 41, nox: 76, pm: 1.2, pn: 3.4e12, direct_injection: true}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [nox, pn]}

  lorry:
    procedure: vehicle-limits
    date: 2016-06-01
    fuel: diesel
    inputs: {category: N2, co: 310, thc: 38, nox: 125, pm: 4.5, pn: 6e11}
    expect: {verdict: meets, stage_applied: euro_6}

  social-needs:
    procedure: vehicle-limits
    date: 2013-06-01
    fuel: diesel
    inputs: {social_needs: true, co: 310, thc: 38, nox: 270, pm: 0.6, pn: 2.1e11}
    expect: {verdict: meets, stage_applied: euro_5}

  stage-ahead-of-its-day:
    procedure: vehicle-limits
    fuel: diesel
    inputs: {stage: euro_6, co: 0.6, thc: 0.5, nox: 0.7, thc_nox: 3.2, pm: 0.3, pn: 1e9}
    expect: {verdict: meets, stage_applied: euro_6}

  parts-that-do-not-add-up:
    procedure: vehicle-limits
    date: 2013-06-01
    fuel: diesel
    inputs: {thc: 20, nox: 150, thc_nox: 172.5}
    expect: {verdict: incomplete, stage_applied: euro_5, not_judged: [co, pm, pn]}
    notices: [inconsistent_input]

  petrol-near-zero:
    procedure: vehicle-limits
    date: 2013-06-01
    fuel: petrol
    inputs: {co: 0.6, thc: 0.5, nmhc: 0.4, nox: 0.7, direct_injection: false}
    expect: {verdict: meets, stage_applied: euro_5}

  diesel-near-zero:
    procedure: vehicle-limits
    date: 2013-06-01
    fuel: diesel
    inputs: {nox: 0.3, thc_nox: 0.8}
    expect: {verdict: incomplete, stage_applied: euro_5, not_judged: [co, pm, pn]}

  below-zero:
    procedure: vehicle-limits
    date: 2013-06-01
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: -0.02, pn: 3.4e12, direct_injection: true}
    expect: {verdict: meets, stage_applied: euro_5}
    notices: [negative_emission]

  more-nmhc-than-thc:
    procedure: vehicle-limits
    date: 2013-06-01
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 53, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true}
    expect: {verdict: meets, stage_applied: euro_5}
    notices: [inconsistent_input]

  euro-5-after-its-time:
    procedure: vehicle-limits
    date: 2014-09-01
    fuel: diesel
    inputs: {stage: euro_5, nox: 142, pn: 1000}
    expect: {verdict: incomplete, stage_applied: euro_5, not_judged: [co, thc_nox, pm]}
    notices: [stage_superseded]

  euro-6-before-the-revised-particles:
    procedure: vehicle-limits
    date: 2011-08-31
    fuel: diesel
    inputs: {stage: euro_6, pm: 4.8}
    expect: {verdict: incomplete, stage_applied: euro_6, not_judged: [co, nox, thc_nox]}
    notices: [stage_ahead_of_date]

  particles-without-their-power:
    procedure: vehicle-limits
    date: 2016-06-01
    fuel: diesel
    inputs: {pn: 0.8}
    refused: power of ten

  higher-particle-limit:
    procedure: vehicle-limits
    date: 2017-08-31
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true, pn_derogation: true}
    expect: {verdict: meets, stage_applied: euro_6}

  van-of-no-mass:
    procedure: vehicle-limits
    date: 2016-06-01
    fuel: diesel
    inputs: {category: N1, nox: 100}
    refused: gives the class
