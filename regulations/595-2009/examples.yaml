# Made-up data. The expected results were worked out apart from the engine, in exact fractions.
format: 1
version: 595/2009

examples:
  steady-cycle:
    title: NOx of 430 mg/kWh is over 400
    procedure: limits
    date: 2012-12-31
    fuel: diesel
    inputs: {test: whsc, co: 0.4, hc: 0.05, nox: 0.43, nh3: 0.6, pt: 0.004, pn: 7e11}
    expect: {compliant: false, row_applied: VI}

  steady-cycle-at-its-limits:
    procedure: limits
    fuel: ethanol
    inputs: {test: whsc, row: VI, co: 1500 mg/kWh, hc: 0.13, nox: 0.4, nh3: 10, pt: 0.01, pn: 8e11}
    expect: {compliant: true, row_applied: VI}

  transient-cycle:
    title: NOx now passes, and the number of particles does not
    procedure: limits
    date: 2012-12-30
    fuel: diesel
    inputs: {test: whtc, co: 0.4, hc: 0.05, nox: 0.43, nh3: 0.6, pt: 0.004, pn: 7e11}
    expect: {compliant: false, row_applied: VI}

  gas-before-particles-count:
    procedure: limits
    date: 2014-08-31
    fuel: ng
    inputs: {test: whtc, co: 0.9, nmhc: 0.04, ch4: 0.5, nox: 0.21, nh3: 8, pt: 0.003}
    expect: {compliant: true, row_applied: VI}

  gas-when-particles-count:
    procedure: limits
    date: 2014-09-01
    fuel: ng
    inputs: {test: whtc, co: 0.9, nmhc: 0.04, ch4: 0.5, nox: 0.21, nh3: 8, pt: 0.003, pn: 7e11}
    expect: {compliant: false, row_applied: VI}

  gas-sold-before-particles-count:
    procedure: limits
    date: 2015-08-31
    purpose: registration
    fuel: lpg
    inputs: {test: whtc, co: 0.9, nmhc: 0.04, ch4: 0.5, nox: 0.21, nh3: -0.2, pt: 0.003}
    expect: {compliant: true, row_applied: VI}
    notices: [negative_emission]

  gas-sold-when-particles-count:
    procedure: limits
    date: 2015-09-01
    purpose: registration
    fuel: lpg
    inputs: {test: whtc, co: 0.9, nmhc: 0.04, ch4: 0.5, nox: 0.21, nh3: 8, pt: 0.003, pn: 6e11}
    expect: {compliant: true, row_applied: VI}

  when-euro-7-binds:
    procedure: limits
    date: 2028-05-29
    fuel: diesel
    inputs: {test: whtc, co: 0.4, hc: 0.05, nox: 0.43, nh3: 0.6, pt: 0.004, pn: 5e11}
    expect: {compliant: true, row_applied: VI}
    notices: [amendment_not_encoded]

  particles-without-their-power:
    procedure: limits
    fuel: diesel
    inputs: {test: whtc, co: 0.4, hc: 0.05, nox: 0.43, nh3: 0.6, pt: 0.004, pn: 0.8}
    refused: power of ten

  hardly-a-particle:
    procedure: limits
    fuel: diesel
    inputs: {test: whtc, co: 0.4, hc: 0.05, nox: 0.43, nh3: 0.6, pt: 0.004, pn: 1000}
    expect: {compliant: true, row_applied: VI}
    notices: [implausible_input]

  gas-on-the-steady-cycle:
    procedure: limits
    date: 2014-06-01
    fuel: ng
    inputs: {test: whsc, co: 0.9, nmhc: 0.04, ch4: 0.5, nox: 0.21, nh3: 8, pt: 0.003}
    refused: takes the WHTC only
