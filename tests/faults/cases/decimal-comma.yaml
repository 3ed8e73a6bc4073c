procedure: approval-value
date: 2001-02-01
fuel: petrol
inputs:
  declared: 170
  measurements: [170,5, 164,6]
