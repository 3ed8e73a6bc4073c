# Made-up data.
format: 1
title: A manufacturer's target for 2025
procedure: co2-target
date: 2025
inputs: {registrations: 310000, average_test_mass: 1702.35, average_co2: 96.1, zlev_share: 21}
