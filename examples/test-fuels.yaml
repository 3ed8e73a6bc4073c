# Made-up data.
format: 1
title: An engine with a switch for the gas range
procedure: test-fuels
date: 2003-05-01
fuel: ng
inputs:
  approval: switchable
