# Made-up data.
format: 1
title: Three years together
procedure: co2-period
date: 2027
inputs:
  years: |
    year, registrations, average_co2, target
    2025, 310000, 99.1, 92.848
    2026, 290500, 93.2, 92.9
    2027, 330250, 88.4, 93.422
