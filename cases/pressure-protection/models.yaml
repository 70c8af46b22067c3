models:
  trip:
    kind: fault-tree
    text: The trip fails to shut the inlet on demand
    time: 1 yr
    top: no_trip
    gates:
      no_trip: {text: The inlet stays open, or: [undetected, solver, not_closed]}
      undetected: {text: High pressure is not detected, at_least: 2, of: [PT1, PT2, PT3]}
      not_closed: {text: Neither valve closes, and: [XV1, XV2]}
    events:
      PT1: {text: Transmitter 1 reads low, rate: transmitter, proof_test: 1 yr}
      PT2: {text: Transmitter 2 reads low, rate: transmitter, proof_test: 1 yr}
      PT3: {text: Transmitter 3 reads low, rate: transmitter, proof_test: 1 yr}
      solver: {text: The logic solver fails to act, rate: 20 FIT, proof_test: 1 yr}
      XV1: {text: Valve 1 sticks open, rate: valve, proof_test: 0.5 yr}
      XV2: {text: Valve 2 sticks open, rate: valve, proof_test: 0.5 yr}
    common_cause:
      tappings: {text: Hydrates block all tappings, members: [PT1, PT2, PT3], beta: 5 %}
      sand: {text: Sand jams both valves, members: [XV1, XV2], beta: 10 %}

  # Wax is under both barriers, so their probabilities cannot simply be multiplied.
  overpressure:
    kind: event-tree
    text: What follows when the pressure controller lets the pressure rise
    initiator: upsets
    gates:
      shutdown: {text: The inlet is not shut, or: [instruments, wax]}
      relief: {text: No relief valve lifts, or: [both_stuck, wax]}
      both_stuck: {text: Both relief valves stick, and: [PSV1, PSV2]}
    events:
      instruments: {text: The trip fails, probability: trip.average_probability}
      wax: {text: Wax blocks the tappings and the relief line, probability: 2e-6}
      PSV1: {text: Relief valve 1 sticks shut, probability: relief_valve}
      PSV2: {text: Relief valve 2 sticks shut, probability: relief_valve}
    common_cause:
      setting: {text: Both are set too high, members: [PSV1, PSV2], beta: 10 %}
    sequences:
      - {works: [shutdown], outcome: tripped}
      - {fails: [shutdown], works: [relief], outcome: flaring}
      - {fails: [shutdown, relief], outcome: rupture}

  air:
    kind: block-diagram
    text: Instrument air, without which the trip valves close
    time: 30 d
    blocks:
      compressor_A: {rate: 2e-4/h, repair: 24 h}
      compressor_B: {rate: 2e-4/h, repair: 24 h}
      crossover: {rate: 1e-5/h, repair: 8 h}
      dryer_A: {rate: 5e-5/h, repair: 12 h}
      dryer_B: {rate: 5e-5/h, repair: 12 h}
      receiver: {rate: 1e-6/h, repair: 6 h}
    structure:
      series:
        - network:
            - [in, compressor_A]
            - [in, compressor_B]
            - [compressor_A, dryer_A]
            - [compressor_B, dryer_B]
            - [compressor_A, crossover]
            - [compressor_B, crossover]
            - [crossover, dryer_A]
            - [crossover, dryer_B]
            - [dryer_A, out]
            - [dryer_B, out]
        - receiver

  pilots:
    kind: block-diagram
    text: The pilot burners of the flare, which can be reached only in an overhaul
    time: 2 yr
    blocks:
      fuel_line: {rate: 0.003/yr}
      pilot_1: {weibull: {shape: 2.5, scale: 7 yr}}
      pilot_2: {weibull: {shape: 2.5, scale: 7 yr}}
      pilot_3: {weibull: {shape: 2.5, scale: 7 yr}}
    structure: {series: [fuel_line, {at_least: 2, of: [pilot_1, pilot_2, pilot_3]}]}
