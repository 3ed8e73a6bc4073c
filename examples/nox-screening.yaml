# Made-up data.
format: 1
title: NOx at the edge of the margin
procedure: nox-screening
date: 2003-05-01
fuel: diesel
inputs:
  row: A
  nox: 5.5
