# Annex I, 3.3, 4.4, 5.3 and 6.3: the instruments, and how the runs are conducted. Each is judged if its figure is given.
format: 1
version: 80/1268

add:
  test:
    title: Which test the conditions are for
    cite: Annex I, 3.1
    note: If it is left out, the conditions of both count; on a road, those at constant speed.
    input: {type: choice, optional: true, choices: [urban, constant_speed]}
  urban_on_road:
    title: The urban cycle is driven on a dynamometer
    cite: Annex I, 5.2
    when: on_road and given(test) and test == "urban"
    refuse: "`test` cannot be urban when `on_road` is true: the urban cycle is driven on a dynamometer"
  may_be_urban:
    title: The conditions of the urban test count
    cite: Annex I, 3.1.1
    formula: not on_road and (not given(test) or test == "urban")
  may_be_steady:
    title: The conditions of the test at constant speed count
    cite: Annex I, 3.1.2 and 3.1.3
    formula: not given(test) or test == "constant_speed"

  # 3.3 and 4.4: the instruments
  distance_accuracy:
    title: Accuracy of distances
    cite: Annex I, 3.3
    unit: "%"
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 5}
  distance_accuracy_requirement:
    title: Accuracy of distances
    cite: Annex I, 3.3
    judged_when: given(distance_accuracy)
    require: distance_accuracy <= 0.5
  time_accuracy:
    title: Accuracy of times
    cite: Annex I, 3.3
    unit: s
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 5}
  time_accuracy_requirement:
    title: Accuracy of times
    cite: Annex I, 3.3
    judged_when: given(time_accuracy)
    require: time_accuracy <= 0.2
  meter_accuracy:
    title: Accuracy of the fuel meter
    cite: Annex I, 4.4.1
    unit: "%"
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 10}
  meter_accuracy_requirement:
    title: Accuracy of the fuel meter
    cite: Annex I, 4.4.1
    judged_when: given(meter_accuracy)
    require: meter_accuracy <= 2
  changeover_time:
    title: Time to change over to the fuel meter
    cite: Annex I, 4.4.2
    unit: s
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 5}
  changeover_time_requirement:
    title: Time to change over to the fuel meter
    cite: Annex I, 4.4.2
    judged_when: given(changeover_time)
    require: changeover_time <= 0.2
  instruments_fit:
    title: The instruments are fit for the test
    cite: Annex I, 3.3 and 4.4
    all_of:
      [distance_accuracy_requirement, time_accuracy_requirement, meter_accuracy_requirement, changeover_time_requirement]

  # 5.3: the urban cycle
  measured_cycles:
    title: Consecutive cycles in one measurement
    cite: Annex I, 5.3.1
    when: may_be_urban
    unit: none
    input: {type: whole_number, optional: true, possible: x >= 0}
  measured_cycles_requirement:
    title: Consecutive cycles in one measurement
    cite: Annex I, 5.3.1
    judged_when: given(measured_cycles)
    require: 2 <= measured_cycles <= 2
  after_emission_tests:
    title: The measurement directly follows the tests of type I and II
    cite: Annex I, 5.3.2
    when: may_be_urban
    input: {type: boolean, default: false}
  warm_up_cycles:
    title: Complete cycles driven to warm the engine
    cite: Annex I, 5.3.2
    when: may_be_urban
    unit: none
    input: {type: whole_number, optional: true, possible: x >= 0}
  warm_up_cycles_requirement:
    title: Complete cycles driven to warm the engine
    cite: Annex I, 5.3.2
    interpretation: More than five cycles warm the engine as well as five.
    when: not after_emission_tests
    judged_when: given(warm_up_cycles)
    require: warm_up_cycles >= 5
  idle_extension:
    title: Idling added between two cycles
    cite: Annex I, 5.3.3
    when: may_be_urban
    unit: s
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 600}
  idle_extension_requirement:
    title: Idling added between two cycles
    cite: Annex I, 5.3.3
    judged_when: given(idle_extension)
    require: idle_extension <= 60
  urban_runs_fit:
    title: The urban runs are conducted as prescribed
    cite: Annex I, 5.3
    when: may_be_urban
    all_of: [measured_cycles_requirement, warm_up_cycles_requirement, idle_extension_requirement]

  # 6.3: constant speed
  warm_up_distance:
    title: Distance driven to warm the engine
    cite: Annex I, 6.3.1.2 and 6.3.2.3
    when: may_be_steady
    unit: km
    input: {type: number, optional: true, possible: x >= 0, usual: x <= 200}
  warm_up_distance_requirement:
    title: Distance driven to warm the engine
    cite: Annex I, 6.3.1.2 and 6.3.2.3
    judged_when: given(warm_up_distance)
    require: warm_up_distance >= 10
  shortest_run:
    title: Least length of a run
    cite: Annex I, 6.3.1.3 and 6.3.2
    value: 2
    unit: km
  run_distance:
    title: Length of the shortest run
    cite: Annex I, 6.3.1.3 and 6.3.2
    when: may_be_steady
    unit: km
    input: {type: number, optional: true, possible: x > 0, usual: x <= 200}
  run_distance_requirement:
    title: Length of the shortest run
    cite: Annex I, 6.3.1.3 and 6.3.2
    judged_when: given(run_distance)
    require: run_distance >= shortest_run
  gradient:
    title: Steepest gradient of the course
    cite: Annex I, 6.3.1.3
    when: on_road
    unit: "%"
    input: {type: number, optional: true, possible: -100 <= x <= 100}
  gradient_requirement:
    title: Steepest gradient of the course
    cite: Annex I, 6.3.1.3
    when: on_road
    judged_when: given(gradient)
    require: -2 <= gradient <= 2
  speed_deviation:
    title: Greatest deviation from the steady speed within a run
    cite: Annex I, 6.3.1.4
    when: may_be_steady
    unit: km/h
    input: {type: number, optional: true, usual: -20 <= x <= 20}
  speed_deviation_requirement:
    title: Greatest deviation from the steady speed within a run
    cite: Annex I, 6.3.1.4
    interpretation: It stands among the rules for the road. It is held to on a dynamometer too, as the four runs are.
    judged_when: given(speed_deviation)
    require: -2 <= speed_deviation <= 2
  steady_runs_fit:
    title: The runs at constant speed are conducted as prescribed
    cite: Annex I, 6.3
    when: may_be_steady
    all_of: [warm_up_distance_requirement, run_distance_requirement, gradient_requirement, speed_deviation_requirement]
