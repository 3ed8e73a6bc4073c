# Whether the engine followed the transient cycle closely enough.
format: 1
version: 1999/96

add:
  cycle-validation:
    title: Validation of the test cycle
    cite: Annex III, Appendix 2, 3.9.3
    procedure:
      results:
        valid: cycle_valid
        speed_slope: speed_line.slope
        speed_intercept: speed_line.intercept
        speed_r2: speed_line.r2
        speed_se: speed_line.se
        torque_slope: torque_line.slope
        torque_intercept: torque_line.intercept
        torque_r2: torque_line.r2
        torque_se: torque_line.se
        power_slope: power_line.slope
        power_intercept: power_line.intercept
        power_r2: power_line.r2
        power_se: power_line.se

  max_torque:
    title: Maximum torque on the power map
    cite: Annex III, Appendix 2, 3.9.3
    unit: Nm
    input: {type: number, possible: x > 0, usual: 50 <= x <= 10000}
  max_power:
    title: Maximum power on the power map
    cite: Annex III, Appendix 2, 3.9.3
    unit: kW
    input: {type: number, possible: x > 0, usual: 10 <= x <= 2000}
  cycle:
    title: Reference and feedback values over the cycle
    cite: Annex III, Appendix 2, 3.9.3
    note: A whole cycle has 1800 rows or more. No points are deleted under Table 7.
    input:
      type: table
      count: n >= 3
      columns:
        ref_speed:
          title: Reference speed
          unit: 1/min
          input: {type: number, possible: x >= 0, usual: x <= 10000, aliases: [reference speed]}
        speed:
          title: Feedback speed
          unit: 1/min
          input: {type: number, possible: x >= 0, usual: x <= 10000, aliases: [feedback speed]}
        ref_torque:
          title: Reference torque
          unit: Nm
          input: {type: number, usual: -5000 <= x <= 10000, aliases: [reference torque]}
        torque:
          title: Feedback torque
          unit: Nm
          input: {type: number, usual: -5000 <= x <= 10000, aliases: [feedback torque]}

  driven:
    title: Rows whose reference torque is not negative
    cite: Annex III, Appendix 2, 3.9.3
    standing: unconfirmed
    formula: cycle.ref_torque >= 0
  reference_power:
    title: Reference power
    cite: Annex III, Appendix 2, 3.9.3
    standing: unconfirmed
    formula: 2 * pi / 60000 * where(cycle.ref_speed * cycle.ref_torque, driven)
    unit: kW
  feedback_power:
    title: Feedback power
    cite: Annex III, Appendix 2, 3.9.3
    standing: unconfirmed
    formula: 2 * pi / 60000 * where(cycle.speed * cycle.torque, driven)
    unit: kW

  speed_line:
    title: Regression of speed
    cite: Annex III, Appendix 2, 3.9.3
    standing: unconfirmed
    regression: {of: cycle.speed, on: cycle.ref_speed}
  torque_line:
    title: Regression of torque
    cite: Annex III, Appendix 2, 3.9.3
    standing: unconfirmed
    regression:
      of: where(cycle.torque, driven)
      on: where(cycle.ref_torque, driven)
  power_line:
    title: Regression of power
    cite: Annex III, Appendix 2, 3.9.3
    standing: unconfirmed
    regression: {of: feedback_power, on: reference_power}

  # Table 6, taken to be that of 2001/27 without its brackets
  tolerance_set:
    title: Tolerances that apply
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    standing: unconfirmed
    cases: [{outcome: standard}]
  speed_tolerances:
    title: Tolerances for speed
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    standing: unconfirmed
    table:
      by: tolerance_set
      columns: {se: 1/min, slope_min: none, slope_max: none, r2: none, intercept: 1/min}
      rows:
        standard: [100, 0.95, 1.03, 0.9700, 50]
  torque_tolerances:
    title: Tolerances for torque
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    standing: unconfirmed
    table:
      by: tolerance_set
      columns: {se: "%", slope_min: none, slope_max: none, r2: none, intercept: Nm, intercept_share: "%"}
      rows:
        standard: [13, 0.830, 1.03, 0.8800, 20, 2]
  power_tolerances:
    title: Tolerances for power
    cite: Annex III, Appendix 2, 3.9.3, Table 6
    standing: unconfirmed
    table:
      by: tolerance_set
      columns: {se: "%", slope_min: none, slope_max: none, r2: none, intercept: kW, intercept_share: "%"}
      rows:
        standard: [8, 0.89, 1.03, 0.9100, 4, 2]

  speed_se_requirement:
    title: "Speed: standard error of estimate"
    cite: Annex III, Appendix 2, 3.9.3
    require: speed_line.se <= speed_tolerances.se
  speed_slope_requirement:
    title: "Speed: slope"
    cite: Annex III, Appendix 2, 3.9.3
    require: speed_tolerances.slope_min <= speed_line.slope <= speed_tolerances.slope_max
  speed_r2_requirement:
    title: "Speed: coefficient of determination"
    cite: Annex III, Appendix 2, 3.9.3
    require: speed_line.r2 >= speed_tolerances.r2
  speed_intercept_requirement:
    title: "Speed: intercept"
    cite: Annex III, Appendix 2, 3.9.3
    require: abs(speed_line.intercept) <= speed_tolerances.intercept

  torque_se_requirement:
    title: "Torque: standard error of estimate"
    cite: Annex III, Appendix 2, 3.9.3
    require: torque_line.se <= max_torque * torque_tolerances.se / 100
  torque_slope_requirement:
    title: "Torque: slope"
    cite: Annex III, Appendix 2, 3.9.3
    require: torque_tolerances.slope_min <= torque_line.slope <= torque_tolerances.slope_max
  torque_r2_requirement:
    title: "Torque: coefficient of determination"
    cite: Annex III, Appendix 2, 3.9.3
    require: torque_line.r2 >= torque_tolerances.r2
  torque_intercept_requirement:
    title: "Torque: intercept"
    cite: Annex III, Appendix 2, 3.9.3
    require: >-
      abs(torque_line.intercept)
      <= max(torque_tolerances.intercept, max_torque * torque_tolerances.intercept_share / 100)

  power_se_requirement:
    title: "Power: standard error of estimate"
    cite: Annex III, Appendix 2, 3.9.3
    require: power_line.se <= max_power * power_tolerances.se / 100
  power_slope_requirement:
    title: "Power: slope"
    cite: Annex III, Appendix 2, 3.9.3
    require: power_tolerances.slope_min <= power_line.slope <= power_tolerances.slope_max
  power_r2_requirement:
    title: "Power: coefficient of determination"
    cite: Annex III, Appendix 2, 3.9.3
    require: power_line.r2 >= power_tolerances.r2
  power_intercept_requirement:
    title: "Power: intercept"
    cite: Annex III, Appendix 2, 3.9.3
    require: >-
      abs(power_line.intercept)
      <= max(power_tolerances.intercept, max_power * power_tolerances.intercept_share / 100)

  cycle_valid:
    title: The test run is valid
    cite: Annex III, Appendix 2, 3.9.3
    all_of:
      [speed_se_requirement, speed_slope_requirement, speed_r2_requirement, speed_intercept_requirement,
       torque_se_requirement, torque_slope_requirement, torque_r2_requirement, torque_intercept_requirement,
       power_se_requirement, power_slope_requirement, power_r2_requirement, power_intercept_requirement]
