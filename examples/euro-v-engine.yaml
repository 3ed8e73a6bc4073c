# Made-up data.
format: 1
title: A diesel engine in row B2
procedure: limits
date: 2009-03-01
fuel: diesel
inputs: {test: etc, co: 0.9, nmhc: 0.04, nox: 1.82, pt: 0.021}
