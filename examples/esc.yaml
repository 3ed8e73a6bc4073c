# Made-up data.
format: 1
title: A diesel engine over thirteen modes
procedure: esc
date: 2003-05-01
fuel: diesel
inputs:
  sampling: raw
  basis: dry
  modes: esc.csv
