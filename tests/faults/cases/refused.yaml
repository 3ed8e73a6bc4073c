procedure: lambda-shift
date: 2001-02-01
fuel: ng
inputs:
  ch4: 87
  c2h6: 1.3
