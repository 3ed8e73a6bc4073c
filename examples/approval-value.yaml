# Made-up data.
format: 1
title: Three tests against a declared value
procedure: approval-value
date: 2002-03-01
fuel: petrol
inputs:
  declared: 180
  measurements: [190, 188, 187.5]
