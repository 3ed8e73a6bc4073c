# Annex I, 6.1: auxiliary controls, and the screening for defeat devices.
format: 1
version: 2001/27

add:
  auxiliary-control:
    title: Whether an auxiliary control is permitted
    cite: Annex I, 6.1.2
    amended_by: Annex, point 5
    procedure:
      results: {permitted: control_permitted, inside_conditions: inside_conditions}

  altitude:
    title: Altitude at which it acts
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    unit: m
    input: {type: number, possible: -500 <= x <= 9000}
  ambient_pressure:
    title: Air pressure at which it acts
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    unit: kPa
    input: {type: number, instead_of: [altitude], possible: 30 <= x <= 150}
  ambient_temperature:
    title: Air temperature at which it acts
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    unit: K
    input: {type: number, possible: x > 0, usual: 213 <= x <= 333}
  coolant_temperature:
    title: Coolant temperature at which it acts
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    unit: K
    input: {type: number, possible: x > 0, usual: 213 <= x <= 423}
  reason:
    title: Why it acts
    cite: Annex I, 6.1.2.2
    amended_by: Annex, point 5
    input:
      type: choice
      choices: [engine_protection, smoke, cold_start, safety, other]
      synonyms: {warm_up: cold_start, limp_home: safety}
  temporary:
    title: It acts only for a time
    cite: Annex I, 6.1.2.2
    amended_by: Annex, point 5
    input: {type: boolean, default: false}
  shown_harmless:
    title: It is shown not to weaken the emission control
    cite: Annex I, 6.1.2.3
    amended_by: Annex, point 5
    input: {type: boolean, default: false}

  altitude_condition:
    title: Altitude of the defined conditions
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    when: given(altitude)
    require: altitude <= 1000
  pressure_condition:
    title: Air pressure of the defined conditions
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    when: given(ambient_pressure)
    require: ambient_pressure >= 90
  ambient_condition:
    title: Air temperature of the defined conditions
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    interpretation: The range is given as 283 to 303 K and as 10 to 30 °C. A value within either is within.
    require: 283 <= ambient_temperature <= 303.15
  coolant_condition:
    title: Coolant temperature of the defined conditions
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    interpretation: The range is given as 343 to 368 K and as 70 to 95 °C. A value within either is within.
    require: 343 <= coolant_temperature <= 368.15
  inside_conditions:
    title: It acts inside the defined conditions of use
    cite: Annex I, 6.1.2.4
    amended_by: Annex, point 5
    all_of: [altitude_condition, pressure_condition, ambient_condition, coolant_condition]
  control_permitted:
    title: The control is permitted
    cite: Annex I, 6.1.2.2
    amended_by: Annex, point 5
    cases:
      - when: not inside_conditions
        then: true
      - when: temporary and contains(list("engine_protection", "smoke", "cold_start"), reason)
        then: true
      - when: reason == "safety"
        then: true
      - then: shown_harmless
        cite: Annex I, 6.1.2.3

  nox-screening:
    title: NOx screening for a defeat device
    cite: Annex I, 6.1.4
    amended_by: Annex, point 5
    procedure:
      results: {passed: screening_passed, threshold: screening_threshold}
  screening_threshold:
    title: The ETC limit for NOx plus 10 %
    cite: Annex I, 6.1.4.2
    amended_by: Annex, point 5
    formula: etc_limits.nox * (1 + 10 / 100)
    unit: g/kWh
  screening_passed:
    title: NOx is within the margin
    cite: Annex I, 6.1.4.2
    amended_by: Annex, point 5
    require: nox <= screening_threshold
