# Made-up data, in the columns of the European Environment Agency.
format: 1
title: One manufacturer's new cars of 2020
procedure: fleet-co2
date: 2020
inputs:
  vehicles: {file: new-cars.csv, only: {Mh: South}}
