# Made-up data.
format: 1
title: The target of 2020, carried over to the WLTP
procedure: reference-target
date: 2021
inputs: {target_2020: 98.624, nedc_co2: 109.412, wltp_co2: 134.87}
