# Made-up data. The expected results were worked out apart from the engine, in exact fractions.
format: 1
version: 2005/55

examples:
  before-row-b2:
    procedure: limits
    date: 2008-09-30
    fuel: diesel
    inputs: {test: etc, co: 1.2, nmhc: 0.1, nox: 3.1, pt: 0.02}
    expect: {compliant: true, row_applied: B1}

  under-row-b2:
    title: NOx of 3.1 is over 2.0
    procedure: limits
    date: 2008-10-01
    fuel: diesel
    inputs: {test: etc, co: 1.2, nmhc: 0.1, nox: 3.1, pt: 0.02}
    expect: {compliant: false, row_applied: B2}

  sold-before-row-b2:
    procedure: limits
    date: 2009-09-30
    purpose: registration
    fuel: diesel
    inputs: {test: etc, co: 1.2, nmhc: 0.1, nox: 3.1, pt: 0.02}
    expect: {compliant: true, row_applied: B1}

  sold-under-row-b2:
    procedure: limits
    date: 2009-10-01
    purpose: registration
    fuel: diesel
    inputs: {test: etc, co: 1.2, nmhc: 0.1, nox: 3.1, pt: 0.02}
    expect: {compliant: false, row_applied: B2}

  voluntary-row:
    procedure: limits
    fuel: ng
    inputs: {row: C, test: etc, co: 1.2, nmhc: 0.1, ch4: 0.6, nox: 1.9, pt: 0.02}
    expect: {compliant: true, row_applied: C}
