models:
  perfect:
    kind: perfection
    vulnerabilities:
      hardware-model: {doubt: 4e-5, argued_by: G6}
      theory: {doubt: 1e-5, argued_by: G6}
      tools: {doubt: 2e-5, argued_by: G6}
      misuse: {doubt: 3e-5, argued_by: G6}
  pair: {kind: perfect-channel, reliable: rate, imperfect: perfect.imperfect, independence: G6}

  cpu:
    kind: schedulability
    policy: fixed-priority
    preemptive: true
    context_switch: 0.05 ms
    confidence: 0.99
    tasks:
      sensors: {wcet: wcet.sensors, period: 10 ms, deadline: 5 ms, extended_deadline: 8 ms, priority: 1, jitter: 0.2 ms, blocking: 0.4 ms, sporadic: true}
      control: {wcet: wcet.control, period: 20 ms, priority: 2}
  run: {kind: pwcet, samples: ../data/tables.xlsx, sheet: Times, columns: {time: Took}, unit: ms, decimal: point, exceedance: 1e-9, confidence: 0.95}
  stated:
    kind: timing-diversity
    period: 550 ms
    typical: 480 ms
    worst: 730 ms
    other: 1e-9/h
    channels:
      A: {miss: 4e-5, burst: 1, distance: 20000, non_recoverable: 2 s}
      B: {miss: 8e-5, burst: 1, distance: 2000}
  traced:
    kind: timing-diversity
    period: 550 ms
    paired: true
    channels:
      A: {trace: ../data/tables.xlsx, sheet: Times, columns: {time: Took}, unit: ms, decimal: point}
      B: {trace: ../data/tables.xlsx, sheet: Times, columns: {time: Other}, unit: ms}
  band: {kind: timeband, probability: 0.5, cycle: 1 s}

  blocks:
    kind: block-diagram
    time: 100 h
    node_limit: 100000
    blocks: &parts
      a: {probability: 0.01}
      b: {rate: 1e-4/h, repair: 8 h}
      c: &tested {rate: 1e-4/h, proof_test: 40 h, first_test: 20 h}
      e: *tested
      w: {weibull: {shape: 2, scale: 1000 h}}
      switch: {house: false}
    common_cause: &common {silt: {members: [c, e], beta: 10 %}}
    structure:
      series: [switch, {parallel: [a, b]}, {at_least: 1, of: [c, e]}, {network: [[in, w], [w, out]]}]
  tree:
    kind: fault-tree
    time: 100 h
    node_limit: 100000
    top: top
    events: *parts
    common_cause: *common
    gates: &gates
      top: {or: [switch, both, vote]}
      both: {and: [a, {xor: [b, w]}, {not: switch}]}
      vote: {at_least: 2, of: [c, e]}
  imported: {kind: fault-tree, file: ../data/trees.xml, top: lost}
  fire:
    kind: event-tree
    initiator: 0.5/yr
    time: 100 h
    node_limit: 100000
    events: *parts
    common_cause: *common
    gates: *gates
    sequences:
      - {fails: [a], outcome: loss}
      - {works: [a], fails: [top], outcome: damage}
      - {works: [a, top], outcome: safe}
  surge: {kind: event-tree, file: ../data/trees.xml, initiating_event: surge, initiator: 2/yr}

  chain:
    kind: markov
    time: 10 h
    states: [up, down]
    start: up
    failed: [down]
    transitions: [{from: up, to: down, rate: lam}]
    results: [unreliability, mttf]
  station:
    kind: activity-network
    time: 10 h
    max_states: 1000
    results: [unreliability]
    places: {hit: 0, lost: 0}
    failed: lost > 0 or pumps.worn == 2
    conditions: {calm: lost == 0}
    activities:
      strike: {when: hit + lost == 0, rate: lam, cases: [{text: Hits, probability: 0.1, set: {hit: 1}}, {set: {}}]}
      crash: {when: hit == 1, instant: true, priority: 1, weight: 1, set: {hit: 0, lost: 1}}
    submodels:
      seal:
        parameters: [wear]
        places: {cracked: 0}
        activities: {crack: {when: cracked == 0, rate: wear, set: {cracked: 1}}}
      pump:
        parameters: [wear]
        places: {broken: 0}
        conditions: {worn: broken == 1}
        activities: {fail: {when: broken == 0, rate: wear, set: {broken: 1}}}
        parts: {seals: {submodel: seal, with: {wear: wear}}}
    parts:
      pumps: {submodel: pump, copies: 2, with: {wear: lam}}

  own: {kind: pattern, pattern: run-twice, catalogue: ../data/catalogue.yaml, failure: 0.1}
  duplex: {kind: pattern, pattern: homogeneous-duplex, failure: 0.01, coverage: 0.9, comparator_failure: 1e-6, common: 1e-4}
  vote: {kind: pattern, pattern: m-out-of-n, failure: 0.01, m: 3, n: 5, voter_failure: 1e-6}
  executive: {kind: pattern, pattern: safety-executive, failure: 0.01, coverage: 0.9, fallback_failure: 0.01, monitor_failure: 1e-4}
  recovery: {kind: pattern, pattern: recovery-block, failure: 0.01, n: 2, false_accept: 0.1, false_reject: 0.02, tests: one}
  protected: {kind: pattern, pattern: protected-single-channel, failure: 0.01, coverage: 0.9, transient: 0.5}
  levels: {kind: pattern, pattern: three-level-monitoring, failure: 0.01, coverage: 0.9, watchdog_coverage: 0.5, watchdog_failure: 1e-4}
  backed: {kind: pattern, pattern: reliable-plus-perfect, failure: 0.01, imperfect: 1e-3}
  function:
    kind: safety-function
    architecture: 1oo2
    dangerous: 5e-7/h
    coverage: 0.9
    beta: 0.02
    beta_detected: 0.01
    proof_test: 1 yr
    repair: 8 h
    proof_coverage: 0.9
    overhaul: 10 yr
