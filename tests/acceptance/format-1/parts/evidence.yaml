format: 1
evidence:
  report:
    kind: document
    file: ../data/report.txt
    sha256: ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
    result: pass
    version: "2.10"
  minutes: {kind: document, ref: M-1}
  later: {kind: document, url: "https://example.org/later", planned: true}
  soak: {kind: operational-test, exposure: 10000 h, failures: 0, version: 2.10, detection: 0.8, credit: 50 %}
  before: {kind: operational-test, exposure: 100 h, failures: 1, version: 2.1}
  miswired: {kind: operational-test, exposure: 1 h, failures: 2, version: 2.10, excluded: The rig was miswired}
  rig: {kind: operational-test, log: ../data/tables.xlsx, sheet: Log, columns: {exposure: Run time}, unit: h, decimal: comma, cumulative: false}
  field: {kind: operational-test, intervals: ../data/intervals.csv, since_last: 400 h}
  trips: {kind: operational-test, exposure: 900 demands, failures: 1}
  wcet:
    kind: static-wcet
    tool: OTAWA
    clock: 100 MHz
    file: ../data/tables.xlsx
    sheet: Tasks
    columns: {task: Name}
    unit: us
    decimal: point
    tasks:
      sensors: {bound: 1 ms, observed: 0.7 ms, predicted: 0.9 ms, budget: 2 ms}
      control: {file: ../data/otawa.txt, function: main}
  modes:
    kind: fmea
    modes:
      stuck:
        item: Valve
        mode: Stuck
        cause: Rust
        effect: Overpressure
        hazard: H1
        action: Test yearly
        severity: 9
        occurrence: 3
        detection: 5
        rate: 2e-6/h
        ratio: 0.3
        effect_probability: 0.5
        time: 1000 h
  listed: {kind: fmea, file: ../data/tables.xlsx, sheet: Modes, columns: {mode: What fails}, unit: FIT, decimal: point, time: 1000 h}
  study:
    kind: hazop
    deviations:
      - {node: Feed, parameter: Flow, guide_word: more, cause: Pump, consequence: Burst, safeguard: Relief, hazard: H1, action: Trip, closed: true}
  walked: {kind: hazop, file: ../data/tables.xlsx, sheet: Deviations, columns: {guide_word: Word}, decimal: point}
  unit_tests: {kind: junit, file: ../data/results.xml, tests: [trip.*], at_least: 1}

quantities:
  lam: {value: 1e-3/h}
  rate: {prior: uniform, evidence: [soak, before, miswired], version: 2.10, supersedes: [2.1]}
  logged: {prior: jeffreys, evidence: rig}
  timed: {prior: {kind: gamma, shape: 2, exposure: 1000 h}, evidence: field}
  pfd: {prior: {kind: beta, a: 1, b: 99}, evidence: trips}
  untested: {unit: /km}
  spread: {prior: {kind: lognormal, median: 1e-4/h, error_factor: 3}}
  asked: {prior: {kind: elicited, family: gamma, quantiles: {0.5: 1e-5/h, 0.99: 1e-4/h}}}
  bounded: {prior: {kind: partial, goal: 1e-6/h, confidence: 0.9, floor: 1e-9/h}}
  fleet: {prior: {kind: fleet, file: ../data/tables.xlsx, sheet: Fleet, columns: {exposure: Service}, unit: h, decimal: point}}
