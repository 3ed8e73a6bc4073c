# The data are made up.
# The expected results were calculated apart from the engine.
format: 1
version: 1999/96

examples:
  lambda-shift:
    procedure: lambda-shift
    fuel: ng
    inputs:
      ch4: 84
      c2h4: 0.5
      c2h6: 5
      c3h8: 2
      c4h10: 0.8
      c5h12: 0.3
      c6h14: 0.2
      o2: 0.6
      n2: 4.5
      co2: 2
      he: 0.1
    expect: {s_lambda: 0.965087}
    absent: [range_h]
    notices: [unconfirmed_source]

  lambda-shift-shares-just-enough:
    procedure: lambda-shift
    fuel: ng
    inputs: {ch4: 87, c2h6: 12}
    expect: {s_lambda: 0.925926}

  lambda-shift-shares-short:
    procedure: lambda-shift
    fuel: ng
    inputs: {ch4: 87, c2h6: 11.9}
    refused: more than 1 from 100

  cycle-followed:
    procedure: cycle-validation
    fuel: diesel
    inputs:
      max_torque: 1500
      max_power: 260
      cycle: |
        ref_speed, speed, ref_torque, torque
        1221, 1204, 1122.6, 1114.0
        1905, 1939, -64.8, -61.3
        861, 881, 969.9, 950.1
        1071, 1064, 129.9, 121.2
        1921, 1892, 1191.4, 1164.2
        1306, 1307, -1.5, -20.2
        689, 703, 821.6, 793.3
        1767, 1758, 360.9, 322.9
        1560, 1520, 1091.7, 1081.0
        823, 831, 87.6, 93.2
    expect:
      valid: true
      speed_slope: 0.984148
      speed_intercept: 18.303982
      speed_r2: 0.997741
      speed_se: 22.748774
      torque_slope: 0.991454
      torque_intercept: -10.792844
      torque_r2: 0.999128
      torque_se: 14.508242
      power_slope: 0.965934
      power_intercept: 0.034565
      power_r2: 0.999028
      power_se: 2.647241

  cycle-slow-gas-engine:
    procedure: cycle-validation
    fuel: ng
    inputs:
      max_torque: 1500
      max_power: 260
      cycle: |
        ref_speed, speed, ref_torque, torque
        1221, 1204, 1122.6, 979.3
        1905, 1939, -64.8, -53.5
        861, 881, 969.9, 833.7
        1071, 1064, 129.9, 105.6
        1921, 1892, 1191.4, 1021.3
        1306, 1307, -1.5, -20.0
        689, 703, 821.6, 694.7
        1767, 1758, 360.9, 279.6
        1560, 1520, 1091.7, 950.0
        823, 831, 87.6, 82.7
    expect:
      valid: false
      speed_slope: 0.984148
      speed_intercept: 18.303982
      speed_r2: 0.997741
      speed_se: 22.748774
      torque_slope: 0.871475
      torque_intercept: -10.799065
      torque_r2: 0.998872
      torque_se: 14.506227
      power_slope: 0.848608
      power_intercept: -0.120272
      power_r2: 0.998809
      power_se: 2.574003

  esc-raw-dry:
    procedure: esc
    fuel: diesel
    inputs:
      sampling: raw
      basis: dry
      modes: |
        power, air_temperature, humidity, air_flow, fuel_flow, exhaust_flow, hc, co, nox
        0.1, 299.0, 8.4, 185.4, 1.32, 186.72, 45, 107, 264
        172, 299.1, 6.7, 1088.0, 36.56, 1124.56, 16, 60, 307
        108, 299.5, 7.1, 736.5, 23.44, 759.94, 18, 113, 377
        163, 296.9, 6.8, 1008.1, 34.71, 1042.81, 44, 89, 331
        86, 296.3, 7.9, 637.7, 18.93, 656.63, 29, 56, 317
        129, 299.5, 6.6, 830.9, 27.74, 858.64, 21, 61, 335
        43, 299.8, 7.6, 395.2, 10.12, 405.32, 36, 120, 354
        215, 299.9, 6.6, 1285.3, 45.37, 1330.67, 45, 89, 402
        54, 297.7, 8.8, 441.7, 12.37, 454.07, 23, 48, 419
        238, 298.4, 6.0, 1409.7, 50.09, 1459.79, 36, 83, 283
        60, 299.3, 7.4, 484.4, 13.6, 498.0, 25, 63, 496
        178, 296.7, 6.8, 1104.5, 37.79, 1142.29, 45, 42, 433
        119, 296.1, 8.4, 812.6, 25.7, 838.3, 26, 88, 254
    expect: {nox: 3.338617, co: 0.491739, hc: 0.108568}

  esc-diluted:
    procedure: esc
    fuel: diesel
    inputs:
      sampling: diluted
      basis: wet
      modes: |
        power, air_temperature, humidity, air_flow, fuel_flow, exhaust_flow, hc, co, nox
        0.1, 299.0, 8.4, 185.4, 1.32, 747, 11, 26, 66
        172, 299.1, 6.7, 1088.0, 36.56, 4498, 4, 15, 76
        108, 299.5, 7.1, 736.5, 23.44, 3040, 4, 28, 94
        163, 296.9, 6.8, 1008.1, 34.71, 4171, 11, 22, 82
        86, 296.3, 7.9, 637.7, 18.93, 2627, 7, 14, 79
        129, 299.5, 6.6, 830.9, 27.74, 3435, 5, 15, 83
        43, 299.8, 7.6, 395.2, 10.12, 1621, 9, 30, 88
        215, 299.9, 6.6, 1285.3, 45.37, 5323, 11, 22, 100
        54, 297.7, 8.8, 441.7, 12.37, 1816, 5, 12, 104
        238, 298.4, 6.0, 1409.7, 50.09, 5839, 9, 20, 70
        60, 299.3, 7.4, 484.4, 13.6, 1992, 6, 15, 124
        178, 296.7, 6.8, 1104.5, 37.79, 4569, 11, 10, 108
        119, 296.1, 8.4, 812.6, 25.7, 3353, 6, 22, 63
    expect: {nox: 3.579825, co: 0.522055, hc: 0.105756}

  esc-diluted-dry:
    procedure: esc
    fuel: diesel
    inputs:
      sampling: diluted
      basis: dry
      modes: |
        power, air_temperature, humidity, air_flow, fuel_flow, exhaust_flow, hc, co, nox
        0.1, 299.0, 8.4, 185.4, 1.32, 186.72, 45, 107, 264
        172, 299.1, 6.7, 1088.0, 36.56, 1124.56, 16, 60, 307
        108, 299.5, 7.1, 736.5, 23.44, 759.94, 18, 113, 377
        163, 296.9, 6.8, 1008.1, 34.71, 1042.81, 44, 89, 331
        86, 296.3, 7.9, 637.7, 18.93, 656.63, 29, 56, 317
        129, 299.5, 6.6, 830.9, 27.74, 858.64, 21, 61, 335
        43, 299.8, 7.6, 395.2, 10.12, 405.32, 36, 120, 354
        215, 299.9, 6.6, 1285.3, 45.37, 1330.67, 45, 89, 402
        54, 297.7, 8.8, 441.7, 12.37, 454.07, 23, 48, 419
        238, 298.4, 6.0, 1409.7, 50.09, 1459.79, 36, 83, 283
        60, 299.3, 7.4, 484.4, 13.6, 498.0, 25, 63, 496
        178, 296.7, 6.8, 1104.5, 37.79, 1142.29, 45, 42, 433
        119, 296.1, 8.4, 812.6, 25.7, 838.3, 26, 88, 254
    refused: cannot be dry

  etc-diesel:
    procedure: etc
    fuel: diesel
    inputs:
      work: 58.4
      humidity: 9.4
      co2_sample: 0.74
      nox_air: 0.6
      co_air: 1.1
      hc_air: 2.7
      total_mass: 4200
      nox_sample: 41.5
      co_sample: 33.2
      hc_sample: 24.1
    expect: {valid: true, dilution_factor: 17.968970, nox: 4.563081, co: 2.234323, hc: 0.742377}
    notices: [unconfirmed_source]

  etc-diesel-compensated:
    procedure: etc
    fuel: diesel
    inputs:
      work: 58.4
      humidity: 9.4
      co2_sample: 0.74
      nox_air: 0.6
      co_air: 1.1
      hc_air: 2.7
      samples: |
        mass, nox, co, hc
        820, 38.2, 41.0, 27.5
        1150, 52.6, 30.4, 22.8
        990, 44.1, 35.7, 25.0
        1240, 31.9, 28.3, 20.6
      alpha: 1.85
    expect: {valid: true, dilution_factor: 18.064095, nox: 4.582410, co: 2.227271, hc: 0.724666}

  etc-lpg:
    procedure: etc
    fuel: lpg
    inputs:
      work: 58.4
      humidity: 9.4
      co2_sample: 0.74
      nox_air: 0.6
      co_air: 1.1
      hc_air: 2.7
      total_mass: 4200
      nox_sample: 41.5
      co_sample: 33.2
      hc_sample: 24.1
    expect: {valid: true, dilution_factor: 15.555228, nox: 4.479407, co: 2.234983, hc: 0.778865}

  etc-natural-gas:
    procedure: etc
    fuel: ng
    inputs:
      work: 58.4
      humidity: 9.4
      co2_sample: 0.74
      nox_air: 0.6
      co_air: 1.1
      hc_air: 2.7
      ch4_air: 1.4
      total_mass: 4200
      nox_sample: 41.5
      co_sample: 33.2
      hc_sample: 24.1
      ch4_sample: 10.8
    expect:
      valid: true
      dilution_factor: 12.739195
      nox: 4.480340
      co: 2.236069
      nmhc: 0.449102
      ch4: 0.377530

  etc-natural-gas-compensated:
    procedure: etc
    fuel: ng
    inputs:
      work: 58.4
      humidity: 9.4
      co2_sample: 0.74
      nox_air: 0.6
      co_air: 1.1
      hc_air: 2.7
      ch4_air: 1.4
      samples: |
        mass, nox, co, hc, ch4
        820, 38.2, 41.0, 27.5, 12.1
        1150, 52.6, 30.4, 22.8, 10.4
        990, 44.1, 35.7, 25.0, 11.6
        1240, 31.9, 28.3, 20.6, 9.2
    expect:
      valid: true
      dilution_factor: 12.740245
      nox: 4.499331
      co: 2.229039
      nmhc: 0.435230
      ch4: 0.371991

  etc-clean-engine:
    procedure: etc
    fuel: diesel
    inputs:
      work: 58.4
      humidity: 9.4
      co2_sample: 0.74
      nox_air: 0.6
      co_air: 1.1
      hc_air: 2.7
      total_mass: 4200
      nox_sample: 41.5
      co_sample: 10
      hc_sample: 9.2
    expect: {valid: true, nox: 4.563062, co: 0.622537, hc: 0.229066}

  etc-cleaner-than-the-air:
    procedure: etc
    fuel: diesel
    inputs:
      work: 58.4
      humidity: 9.4
      co2_sample: 0.74
      nox_air: 0.6
      co_air: 1.1
      hc_air: 2.7
      total_mass: 4200
      nox_sample: 41.5
      co_sample: 33.2
      hc_sample: 2
    expect: {valid: true, dilution_factor: 18.022380, nox: 4.563070, co: 2.234311, hc: -0.018953}
    notices: [negative_emission]

  limits-esc-a:
    procedure: limits
    fuel: diesel
    inputs: {test: esc, row: A, co: 2.1, hc: 0.66, nox: 5.0, pt: 0.1, smoke: 0.8}
    expect: {compliant: true, row_applied: A}

  limits-etc-a:
    procedure: limits
    fuel: ng
    inputs: {test: etc, row: A, co: 5.45, nmhc: 0.78, ch4: 1.6, nox: 5.0}
    expect: {compliant: true, row_applied: A}

  limits-esc-b1:
    procedure: limits
    fuel: diesel
    inputs: {test: esc, row: B1, co: 1.5, hc: 0.46, nox: 3.5, pt: 0.02, smoke: 0.5}
    expect: {compliant: true, row_applied: B1}

  limits-etc-b1:
    procedure: limits
    fuel: ng
    inputs: {test: etc, row: B1, co: 4.0, nmhc: 0.55, ch4: 1.1, nox: 3.5}
    expect: {compliant: true, row_applied: B1}

  limits-esc-b2:
    procedure: limits
    fuel: diesel
    inputs: {test: esc, row: B2, co: 1.5, hc: 0.46, nox: 2.0, pt: 0.02, smoke: 0.5}
    expect: {compliant: true, row_applied: B2}

  limits-etc-b2:
    procedure: limits
    fuel: ng
    inputs: {test: etc, row: B2, co: 4.0, nmhc: 0.55, ch4: 1.1, nox: 2.0}
    expect: {compliant: true, row_applied: B2}

  limits-esc-c:
    procedure: limits
    fuel: diesel
    inputs: {test: esc, row: C, co: 1.5, hc: 0.25, nox: 2.0, pt: 0.02, smoke: 0.15}
    expect: {compliant: true, row_applied: C}

  limits-etc-c:
    procedure: limits
    fuel: ng
    inputs: {test: etc, row: C, co: 3.0, nmhc: 0.4, ch4: 0.65, nox: 2.0, pt: 0.02}
    expect: {compliant: true, row_applied: C}

  limits-small-engine-esc:
    procedure: limits
    fuel: diesel
    date: 2000-11-03
    inputs:
      test: esc
      co: 2.1
      hc: 0.66
      nox: 5.0
      pt: 0.13
      smoke: 0.8
      cylinder_volume: 0.74
      rated_speed: 3001
    expect: {compliant: true, row_applied: A}

  limits-small-engine-etc:
    procedure: limits
    fuel: diesel
    inputs: {test: etc, row: A, co: 3, nmhc: 0.5, nox: 4.8, pt: 0.21, cylinder_volume: 0.74, rated_speed: 3001}
    expect: {compliant: true, row_applied: A}

  limits-engine-size-incomplete:
    procedure: limits
    fuel: diesel
    inputs: {test: esc, co: 2.1, hc: 0.66, nox: 5.0, pt: 0.13, smoke: 0.8, row: A, cylinder_volume: 0.74}
    expect: {compliant: false, row_applied: A}
    notices: [unused_input]

  limits-total-hc:
    procedure: limits
    fuel: lpg
    inputs: {test: etc, row: A, co: 3, hc: 0.79, nox: 4}
    expect: {compliant: false, row_applied: A}
    notices: [unconfirmed_source]

  limits-no-esc-for-gas:
    procedure: limits
    fuel: lpg
    inputs: {test: esc, co: 2.1, hc: 0.66, nox: 5.0, pt: 0.13, smoke: 0.8, row: A}
    refused: takes the ETC only

  reference-fuel-not-encoded:
    procedure: reference-fuel
    fuel: ng
    refused: is not encoded under 1999/96

  test-fuels-not-encoded:
    procedure: test-fuels
    fuel: diesel
    refused: is not encoded under 1999/96

  fuel-ratio-not-encoded:
    procedure: fuel-ratio
    fuel: lpg
    refused: is not encoded under 1999/96
