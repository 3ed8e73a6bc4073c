procedure: fuel-ratio
date: 2003-01-01
fuel: lpg
inputs:
  result_a: 0
  result_b: 2
