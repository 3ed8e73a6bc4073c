# Made-up data.
format: 1
title: A dynamometer that lacks the right inertia
procedure: dynamometer
date: 1997-02-01
fuel: petrol
inputs:
  running_mass: 1205
  available_inertias: [1130, 1470, 1360]
