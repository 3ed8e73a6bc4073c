# Made-up data. One case gives every figure, and another shows that the test was fit to count.
format: 1
date: 2002-03-01
fuel: petrol
fields:
  communication: approval
  make: Example Motors
  type: EX-2 Tourer
  category: M1
cases:
  - ../vehicle-approval.yaml
  - procedure: test-conditions
    inputs: {mileage: 4200, soak_temperature: 23 °C, soak_time: 14, oil_temperature: 24 °C, coolant_temperature: 23 °C}
