# Made-up data.
format: 1
title: A diesel van under Euro 7
procedure: vehicle-limits
date: 2026-12-01
fuel: diesel
inputs: {category: N1, running_mass: 1820, co: 85, thc: 12, nox: 48, pm: 0.4, pn: 3.1e9}
