procedure: fuel-consumption
date: 2000-06-01
fuel: lpg
