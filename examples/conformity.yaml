# Made-up data.
format: 1
title: A series that runs to the last row of the table
procedure: conformity
date: 2002-03-01
fuel: petrol
inputs:
  approved_co2: 180
  measurements:
    [179.3, 181.6, 179.4, 179.2, 177.3, 179.5, 183.4, 181.4, 183.2, 180.8, 181.3, 180.7, 175.1, 182.7, 181.6,
     181.6, 175.0, 174.9, 177.4, 178.7, 181.0, 180.0, 181.7, 178.2, 181.0, 181.3, 178.1, 185.3, 181.8, 183.7,
     178.2, 177.9]
