# The data are made up, but for the example that the act itself prints.
# The expected results were calculated apart from the engine.
format: 1
version: 93/116

examples:
  petrol:
    procedure: fuel-consumption
    fuel: petrol
    date: 1997-06-01
    inputs: {hc: 0.08, co: 0.62, co2: 186.3, density: 0.755}
    expect: {fc: 7.8, fc_unrounded: 7.825062}

  diesel:
    procedure: fuel-consumption
    fuel: diesel
    inputs: {hc: 0.05, co: 0.31, co2: 152.8, density: 0.835}
    expect: {fc: 5.8, fc_unrounded: 5.794461}

  exact-tie:
    title: An exact tie rounds up
    procedure: fuel-consumption
    fuel: diesel
    inputs: {hc: 0, co: 0, co2: 130.0, density: 0.8281}
    expect: {fc: 5.0, fc_unrounded: 4.95}

  the-acts-example:
    title: "The example of Annex I, 6.4.1.4, with d taken as 1 km"
    procedure: mass-emissions
    fuel: petrol
    inputs:
      distance: 1
      volume: 51961
      hc_sample: 92
      hc_air: 3.0
      co_sample: 470
      co_air: 0
      co2_sample: 1.6
      co2_air: 0.03
    expect: {co2: 1606, dilution_factor: 8.090810, hc: 2.874510, co: 30.527088, co2_unrounded: 1605.991017}
    printed:
      dilution_factor: {value: 8.091, why: The act rounds as it goes.}
      hc_corrected: {value: 89.371, why: The act rounds as it goes.}
      hc: {value: 2.88, why: "A slip: its own factors give 2.8745."}
      co: {value: 30.5, why: The act rounds as it goes.}
      co2_corrected: {value: 1.573, why: The act cuts 1.57371 short.}
      co2_unrounded: {value: 1605.27, why: It follows from that cut.}

  displacement-pump:
    procedure: mass-emissions
    fuel: diesel
    inputs:
      distance: 11.007
      hc_sample: 38.5
      hc_air: 2.9
      co_sample: 142
      co_air: 0.8
      co2_sample: 1.71
      co2_air: 0.04
      pump_displacement: 2.4
      pump_revolutions: 25000
      pump_pressure: 97.5
      pump_temperature: 307
    expect: {co2: 154, dilution_factor: 7.754405, hc: 0.103935, co: 0.824416, co2_unrounded: 153.561333}

  heated-fid:
    procedure: mass-emissions
    fuel: diesel
    inputs:
      distance: 11.007
      volume: 52400
      hc_air: 2.9
      co_sample: 142
      co_air: 0.8
      co2_sample: 1.71
      co2_air: 0.04
      fid: |
        time, hc
        0, 12
        200, 48
        500, 31
        780, 22
        1180, 15
    expect: {co2: 157, dilution_factor: 7.759261, hc: 0.074142, co: 0.840861, co2_unrounded: 156.624189}

  cleaner-than-the-air:
    procedure: mass-emissions
    fuel: petrol
    inputs:
      distance: 11.007
      volume: 52400
      hc_sample: 2
      hc_air: 2.9
      co_sample: 142
      co_air: 0.8
      co2_sample: 1.71
      co2_air: 0.04
    expect: {co2: 157, dilution_factor: 7.770819, hc: -0.001552, co: 0.840860, co2_unrounded: 156.623472}
    notices: [negative_emission]

  whole-test:
    procedure: type-approval
    fuel: petrol
    inputs:
      phases: |
        phase, distance, volume, hc_sample, hc_air, co_sample, co_air, co2_sample, co2_air
        urban, 4.052, 20100, 71.2, 2.8, 322, 0.6, 2.27, 0.04
        extra_urban, 6.955, 32300, 12.4, 2.9, 41, 0.7, 1.55, 0.04
      density: 0.755
    expect: {co2: 168, fc: 7.1, fc_urban: 9.3, fc_extra_urban: 5.8}
    absent: [co2_urban]

  whole-test-clean-phase:
    procedure: type-approval
    fuel: diesel
    inputs:
      phases: |
        phase, distance, volume, hc_sample, hc_air, co_sample, co_air, co2_sample, co2_air
        urban, 4.052, 20100, 71.2, 2.8, 322, 0.6, 2.27, 0.04
        extra_urban, 6.955, 32300, 2, 2.9, 41, 0.7, 1.55, 0.04
      density: 0.835
    expect: {co2: 168, fc: 6.4, fc_urban: 8.4, fc_extra_urban: 5.2}
    notices: [negative_emission]

  whole-test-one-phase-twice:
    procedure: type-approval
    fuel: petrol
    inputs:
      phases: |
        phase, distance, volume, hc_sample, hc_air, co_sample, co_air, co2_sample, co2_air
        urban, 4.052, 20100, 71.2, 2.8, 322, 0.6, 2.27, 0.04
        urban, 4.052, 20100, 71.2, 2.8, 322, 0.6, 2.27, 0.04
      density: 0.755
    refused: needs one row

  conditions-at-the-limits:
    procedure: test-conditions
    fuel: petrol
    inputs:
      mileage: 3000
      soak_temperature: 30 °C
      soak_time: 6
      oil_temperature: 305.15
      coolant_temperature: 301.15
    expect: {valid: true}

  conditions-too-far-run:
    procedure: test-conditions
    fuel: diesel
    inputs:
      mileage: 15000
      soak_temperature: 293
      soak_time: 31
      oil_temperature: 294
      coolant_temperature: 293
    expect: {valid: false}
    notices: [long_soak]

  # Each inertia class, at its upper bound
  class-480: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 455}, expect: {inertia: 455, absorbed_power: 3.8}}
  class-540: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 515}, expect: {inertia: 510, absorbed_power: 4.1}}
  class-595: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 570}, expect: {inertia: 570, absorbed_power: 4.3}}
  class-650: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 625}, expect: {inertia: 625, absorbed_power: 4.5}}
  class-710: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 685}, expect: {inertia: 680, absorbed_power: 4.7}}
  class-765: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 740}, expect: {inertia: 740, absorbed_power: 4.9}}
  class-850: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 825}, expect: {inertia: 800, absorbed_power: 5.1}}
  class-965: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 940}, expect: {inertia: 910, absorbed_power: 5.6}}
  class-1080: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1055}, expect: {inertia: 1020, absorbed_power: 6.0}}
  class-1190: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1165}, expect: {inertia: 1130, absorbed_power: 6.3}}
  class-1305: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1280}, expect: {inertia: 1250, absorbed_power: 6.7}}
  class-1420: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1395}, expect: {inertia: 1360, absorbed_power: 7.0}}
  class-1530: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1505}, expect: {inertia: 1470, absorbed_power: 7.3}}
  class-1640: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1615}, expect: {inertia: 1590, absorbed_power: 7.5}}
  class-1760: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1735}, expect: {inertia: 1700, absorbed_power: 7.8}}
  class-1870: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1845}, expect: {inertia: 1810, absorbed_power: 8.1}}
  class-1980: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 1955}, expect: {inertia: 1930, absorbed_power: 8.4}}
  class-2100: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 2075}, expect: {inertia: 2040, absorbed_power: 8.6}}
  class-2210: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 2185}, expect: {inertia: 2150, absorbed_power: 8.8}}
  class-2380: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 2355}, expect: {inertia: 2270, absorbed_power: 9.0}}
  class-2610: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 2585}, expect: {inertia: 2270, absorbed_power: 9.4}}
  class-2611: {procedure: dynamometer, fuel: petrol, inputs: {running_mass: 2586}, expect: {inertia: 2270, absorbed_power: 9.8}}

  inertia-not-offered:
    procedure: dynamometer
    fuel: petrol
    inputs: {running_mass: 1205, available_inertias: [1130, 1470, 1360]}
    expect: {reference_mass: 1230, inertia: 1360, absorbed_power: 6.7}

  inertia-out-of-reach:
    procedure: dynamometer
    fuel: petrol
    inputs: {running_mass: 1205, available_inertias: [910, 1130]}
    refused: nor anything above

  value-at-the-limit:
    procedure: approval-value
    fuel: petrol
    inputs: {declared: 180, measurements: [187.2, 200]}
    expect: {decision: declared, co2: 180}
    notices: [surplus_measurements]

  value-second-test-needed:
    procedure: approval-value
    fuel: petrol
    inputs: {declared: 180, measurements: [187.3]}
    expect: {decision: test_again}
    absent: [co2]

  value-mean-of-two:
    procedure: approval-value
    fuel: petrol
    inputs: {declared: 180, measurements: [189, 185.4]}
    expect: {decision: declared, co2: 180}

  value-mean-of-three:
    procedure: approval-value
    fuel: petrol
    inputs: {declared: 180, measurements: [190, 188, 187.5]}
    expect: {decision: mean, co2: 189}

  extension-at-the-limit:
    procedure: extension
    fuel: diesel
    inputs: {approved_co2: 150, measured_co2: 156, changes: [mass, gearing]}
    expect: {decision: extended}

  extension-over-the-limit:
    procedure: extension
    fuel: diesel
    inputs: {approved_co2: 150, measured_co2: 156.1}
    expect: {decision: refused}

  extension-other-change:
    procedure: extension
    fuel: petrol
    inputs: {approved_co2: 150, measured_co2: 150, changes: [other]}
    expect: {decision: refused}

  conformity-known-pass:
    procedure: conformity
    fuel: petrol
    inputs: {approved_co2: 180, measurements: [175.2, 177.9, 174.6, 181], std_dev: 0.02}
    expect: {decision: pass, sample_size: 3, statistic: 3.461157}
    notices: [surplus_measurements]

  conformity-known-fail:
    procedure: conformity
    fuel: petrol
    inputs: {approved_co2: 180, measurements: [186.4, 184.1, 185.7, 187.2], std_dev: 0.02}
    expect: {decision: fail, sample_size: 4, statistic: -6.392831}

  conformity-known-to-the-end:
    procedure: conformity
    fuel: petrol
    inputs:
      approved_co2: 180
      measurements:
        [179.3, 181.6, 179.4, 179.2, 177.3, 179.5, 183.4, 181.4, 183.2, 180.8, 181.3, 180.7, 175.1, 182.7,
         181.6, 181.6, 175.0, 174.9, 177.4, 178.7, 181.0, 180.0, 181.7, 178.2, 181.0, 181.3, 178.1, 185.3,
         181.8, 183.7, 178.2, 177.9]
      std_dev: 0.03
    expect: {decision: pass, sample_size: 32, statistic: -0.322714}

  conformity-unknown-pass:
    procedure: conformity
    fuel: petrol
    inputs: {approved_co2: 180, measurements: [176.4, 181.2, 178.1, 177.5, 175.9]}
    expect: {decision: pass, sample_size: 4, statistic: -0.958042}

  conformity-unknown-fail:
    procedure: conformity
    fuel: petrol
    inputs: {approved_co2: 180, measurements: [184.1, 186.0, 183.2, 185.5, 184.8]}
    expect: {decision: fail, sample_size: 5, statistic: 4.800528}

  conformity-last-row-as-printed:
    procedure: conformity
    fuel: petrol
    inputs:
      approved_co2: 180
      measurements:
        [179.3, 181.6, 179.4, 179.2, 177.3, 179.5, 183.4, 181.4, 183.2, 180.8, 181.3, 180.7, 175.1, 182.7,
         181.6, 181.6, 175.0, 174.9, 177.4, 178.7, 181.0, 180.0, 181.7, 178.2, 181.0, 181.3, 178.1, 185.3,
         181.8, 183.7, 178.2, 177.9]
    expect: {decision: undecided, sample_size: 32, statistic: 0.021739}
    notices: [erratum]

  conformity-last-row-corrected:
    procedure: conformity
    fuel: petrol
    reading: corrected
    inputs:
      approved_co2: 180
      measurements:
        [179.3, 181.6, 179.4, 179.2, 177.3, 179.5, 183.4, 181.4, 183.2, 180.8, 181.3, 180.7, 175.1, 182.7,
         181.6, 181.6, 175.0, 174.9, 177.4, 178.7, 181.0, 180.0, 181.7, 178.2, 181.0, 181.3, 178.1, 185.3,
         181.8, 183.7, 178.2, 177.9]
    expect: {decision: pass, sample_size: 32, statistic: 0.021739}
    notices: [erratum]

  conformity-fixed-coefficient:
    procedure: conformity
    fuel: petrol
    inputs: {approved_co2: 180, measurements: [190.1, 194.3, 188.7], run_in: fixed}
    expect: {decision: pass, sample_size: 3, statistic: -1.930361}

  conformity-measured-coefficient:
    procedure: conformity
    fuel: petrol
    inputs:
      approved_co2: 180
      measurements: [186.2, 188.0, 185.1]
      run_in: measured
      first_after_run_in: 179.3
      run_in_distance: 15000
    expect: {decision: test_again, sample_size: 3, statistic: -0.415961}

  conformity-run-in-too-far:
    procedure: conformity
    fuel: petrol
    inputs:
      approved_co2: 180
      measurements: [186.2, 188.0, 185.1]
      run_in: measured
      first_after_run_in: 179.3
      run_in_distance: 15001
    refused: at most 15000 km

  conformity-identical-below:
    procedure: conformity
    fuel: diesel
    inputs: {approved_co2: 180, measurements: [179, 179, 179]}
    expect: {decision: pass, sample_size: 3}
    absent: [statistic]

  conformity-identical-equal:
    procedure: conformity
    fuel: diesel
    inputs: {approved_co2: 180, measurements: [180, 180, 180]}
    expect: {decision: test_again, sample_size: 3}
    absent: [statistic]

  conformity-identical-above:
    procedure: conformity
    fuel: diesel
    inputs: {approved_co2: 180, measurements: [181, 181, 181]}
    expect: {decision: fail, sample_size: 3}
    absent: [statistic]
