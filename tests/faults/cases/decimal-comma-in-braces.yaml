procedure: fuel-consumption
date: 2001-02-01
fuel: lpg
inputs: {hc: 0.05, co: 0,42, co2: 172}
