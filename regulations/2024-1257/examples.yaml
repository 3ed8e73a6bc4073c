# Made-up data. The expected results were worked out apart from the engine, in exact fractions.
format: 1
version: 2024/1257

examples:
  the-day-before-it-binds:
    title: It is permitted, and 2017/1151 is still selected
    procedure: vehicle-limits
    date: 2026-11-28
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: false}
    expect: {verdict: fails, stage_applied: euro_7, exceeded: [pn]}

  the-day-it-binds:
    title: Particles are now limited without direct injection too
    procedure: vehicle-limits
    date: 2026-11-29
    fuel: petrol
    inputs: {co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: false}
    expect: {verdict: fails, stage_applied: euro_7, exceeded: [pn]}

  diesel-sold:
    procedure: vehicle-limits
    date: 2027-11-29
    purpose: registration
    fuel: diesel
    inputs: {co: 310, thc: 38, nox: 61, pm: 4.5, pn: 6e11}
    expect: {verdict: meets, stage_applied: euro_7}

  small-volume-maker:
    procedure: vehicle-limits
    date: 2030-07-01
    fuel: diesel
    inputs: {small_volume_maker: true, category: N1, running_mass: 1280, co: 310, thc: 38, nox: 81, pm: 4.5, pn: 6e11}
    expect: {verdict: fails, stage_applied: euro_7, exceeded: [nox]}

  diesel-van:
    procedure: vehicle-limits
    date: 2027-06-01
    fuel: diesel
    inputs: {category: N1, running_mass: 1281, co: 310, thc: 38, nox: 105, pm: 4.5, pn: 6e11}
    expect: {verdict: meets, stage_applied: euro_7}

  heavy-diesel-van:
    procedure: vehicle-limits
    date: 2027-06-01
    fuel: diesel
    inputs: {category: N1, running_mass: 1736, co: 310, thc: 38, nox: 126, pm: 4.5, pn: 6e11}
    expect: {verdict: fails, stage_applied: euro_7, exceeded: [nox]}

  petrol-van:
    procedure: vehicle-limits
    date: 2027-06-01
    fuel: petrol
    inputs: {category: N1, running_mass: 1735, co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 4e11, direct_injection: true}
    expect: {verdict: meets, stage_applied: euro_7}

  heavy-gas-van:
    procedure: vehicle-limits
    date: 2027-06-01
    fuel: ng
    inputs: {category: N1, running_mass: 1900, co: 2270, thc: 161}
    expect: {verdict: fails, stage_applied: euro_7, exceeded: [thc], not_judged: [nmhc, nox, pm, pn]}

  petrol-by-euro-6:
    procedure: vehicle-limits
    date: 2027-06-01
    fuel: petrol
    inputs: {stage: euro_6, co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true}
    expect: {verdict: fails, stage_applied: euro_6, exceeded: [pn]}

  petrol-by-euro-5:
    procedure: vehicle-limits
    date: 2027-06-01
    fuel: petrol
    inputs: {stage: euro_5, co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true}
    expect: {verdict: meets, stage_applied: euro_5}

  diesel-by-euro-6:
    procedure: vehicle-limits
    date: 2027-06-01
    fuel: diesel
    inputs: {stage: euro_6, co: 310, thc: 38, nox: 61, pm: 4.5, pn: 6e11}
    expect: {verdict: meets, stage_applied: euro_6}

  diesel-by-euro-5-of-2010:
    procedure: vehicle-limits
    date: 2010-06-01
    fuel: diesel
    inputs: {stage: euro_5, co: 310, thc: 38, nox: 142, pm: 4.8, pn: 2.1e11}
    expect: {verdict: meets, stage_applied: euro_5}
    notices: [version_not_applicable]

  petrol-by-euro-6-of-2016:
    procedure: vehicle-limits
    date: 2016-06-01
    fuel: petrol
    inputs: {stage: euro_6, co: 420, thc: 52, nmhc: 41, nox: 33, pm: 1.2, pn: 3.4e12, direct_injection: true, pn_derogation: true}
    expect: {verdict: meets, stage_applied: euro_6}
    notices: [version_not_applicable]

  van-of-no-mass:
    procedure: vehicle-limits
    fuel: diesel
    inputs: {category: N1, nox: 100}
    refused: gives the class

  too-heavy-for-euro-6:
    procedure: vehicle-limits
    fuel: diesel
    inputs: {stage: euro_6, category: N1, running_mass: 2900, nox: 100}
    refused: no further than 2840 kg

  bus:
    procedure: vehicle-limits
    fuel: diesel
    inputs: {category: M2, nox: 100}
    refused: is not encoded for
