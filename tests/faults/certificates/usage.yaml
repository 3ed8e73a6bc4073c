under: 80/1268
fuel: petrol
fields: {make: Example, bdy: saloon}
cases:
  - {procedure: test-mass, inputs: {running_mass: 900, payload: 300}}
