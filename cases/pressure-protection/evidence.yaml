quantities:
  upsets:
    text: How often the pressure controller fails to hold the pressure
    evidence: [plant_log]
  transmitter:
    text: The rate of hidden, dangerous failures of a transmitter
    prior: {kind: lognormal, median: 300 FIT, error_factor: 3}
    evidence: [transmitter_records]
  valve:
    text: The rate of hidden, dangerous failures of a trip valve
    evidence: [valve_records]
  relief_valve:
    text: The probability that a relief valve does not lift
    evidence: [bench_tests]

evidence:
  plant_log: {kind: operational-test, text: Upsets of like separators, exposure: 46 yr, failures: 8}
  transmitter_records: {kind: operational-test, text: Proof tests of like transmitters, exposure: 420 yr, failures: 1}
  valve_records: {kind: operational-test, text: Proof tests of like valves, exposure: 310 yr, failures: 4}
  bench_tests: {kind: operational-test, text: Relief valves tested as found, exposure: 640 demands, failures: 4}

  study:
    kind: hazop
    text: Hazard study of the separator
    deviations:
      D1: {node: Inlet, parameter: Pressure, guide_word: more, cause: The choke fails open, consequence: Overpressure,
           safeguard: Trip and relief valves, hazard: H1, action: Size each relief valve for the full flow, closed: true}
      D2: {node: Gas outlet, parameter: Flow, guide_word: "no", cause: The outlet valve closes, consequence: Overpressure,
           safeguard: Trip and relief valves, hazard: H2, action: Slow the closing of the outlet valve, closed: true}
      D3: {node: Inlet, parameter: Temperature, guide_word: less, cause: Cold start, consequence: Wax and hydrates block small lines,
           safeguard: Trace heating, hazard: H1, action: Alarm on loss of trace heating, closed: true}

  modes:
    kind: fmea
    text: Failure modes of the barriers
    time: 1 yr
    modes:
      sticks: {item: Trip valve, mode: Sticks open, effect: One of two valves is lost, hazard: H1, action: Test every six months,
               severity: 9, occurrence: 4, detection: 6, rate: 5e-6/h, ratio: 0.35, effect_probability: 0.1}
      drifts: {item: Transmitter, mode: Reads low, effect: One of three votes is lost, hazard: H1, action: Compare the three readings,
               severity: 7, occurrence: 3, detection: 3, rate: 1e-6/h, ratio: 0.3, effect_probability: 0.05}
      seized: {item: Relief valve, mode: Seized shut, effect: One of two valves is lost, hazard: H1, action: Bench test every year,
               severity: 10, occurrence: 3, detection: 7, rate: 4e-6/h, ratio: 0.4, effect_probability: 0.1}
