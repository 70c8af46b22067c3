# `cause` is what ended the system: 1 a hard fault, 2 a software stop, 3 an erroneous state, 4 a fatal output, 5 a drift.
# The second and third models take from the first every key that they do not give themselves.
models:
  single: &single
    kind: activity-network
    text: Configuration 1, with bit-flips. One channel in which each unit has a hot spare.
    time: mission
    results: [unreliability, mttf, states, probability.hard_fault, probability.software_fault, probability.bit_flip]
    places: {bug: 0, cause: 0}
    submodels:
      group:
        text: Like units, of which some must work
        parameters: [units, needed, wear, flips, covered, code, down]
        places: {good: units, hit: 0}
        activities:
          hard_fault: {when: down == 0 and bug == 0, rate: good * wear, set: {hit: 1}}
          flip:
            when: down == 0 and bug == 0
            rate: good * flips
            cases:
              - {text: Misses the software, probability: covered}
              - {text: Software stop, probability: (1 - covered) * code * stops, set: {hit: 2}}
              - {text: Erroneous state, probability: (1 - covered) * code * (1 - stops), set: {hit: 3}}
              - {text: Fatal output, probability: (1 - covered) * (1 - code) * fatal, set: {hit: 4}}
              - {text: Drift, probability: (1 - covered) * (1 - code) * (1 - fatal) * drifts, set: {hit: 5}}
              - {text: Masked, probability: (1 - covered) * (1 - code) * (1 - fatal) * (1 - drifts)}
          outcome:
            when: hit > 0
            instant: true
            cases:
              - {text: Recovered, probability: "if(hit == 3 or hit == 5, recovered, 0)", set: {hit: 0}}
              - text: Unit lost
                set: {hit: 0, good: good - 1, down: good == needed, cause: "if(good == needed, hit, cause)"}
      computer:
        text: Processors, memories and I/O units, joined over one place
        parameters: [units, needed]
        places: {down: 0}
        parts:
          processor:
            submodel: group
            with: {units: units, needed: needed, down: down, wear: processor_rate, flips: processor_flips, covered: processor_covered, code: processor_code}
          memory:
            submodel: group
            with: {units: units, needed: needed, down: down, wear: memory_rate, flips: memory_flips, covered: memory_covered, code: memory_code}
          io:
            submodel: group
            with: {units: units, needed: needed, down: down, wear: io_rate, flips: io_flips, covered: io_covered, code: io_code}
    parts:
      channel: {submodel: computer, with: {units: 2, needed: 1}}
    activities:
      software_fault: {when: bug == 0 and channel.down == 0, rate: software_rate, set: {bug: 1}}
    failed: bug == 1 or channel.down == 1
    conditions:
      software_fault: bug == 1
      hard_fault: cause == 1
      bit_flip: cause > 1
      software_stop: cause == 2
      erroneous_state: cause == 3
      fatal_output: cause == 4
      drift: cause == 5

  dual:
    <<: *single
    text: Configuration 2, with bit-flips. Two channels, each with one unit of every kind.
    parts:
      channel: {submodel: computer, copies: 2, with: {units: 1, needed: 1}}
    activities:
      software_fault: {when: bug == 0 and channel.down < 2, rate: software_rate, set: {bug: 1}}
    failed: bug == 1 or channel.down == 2
    conditions:
      software_fault: bug == 1
      hard_fault: channel.down == 2 and cause == 1
      bit_flip: channel.down == 2 and cause > 1
      software_stop: channel.down == 2 and cause == 2
      erroneous_state: channel.down == 2 and cause == 3
      fatal_output: channel.down == 2 and cause == 4
      drift: channel.down == 2 and cause == 5

  tmr:
    <<: *single
    text: Configuration 3, with bit-flips. Three units of every kind, of which two must work.
    parts:
      channel: {submodel: computer, with: {units: 3, needed: 2}}
