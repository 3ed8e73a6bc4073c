procedure: test-fuels
date: 2001-02-01
fuel: ng
inputs:
  approval: universal
