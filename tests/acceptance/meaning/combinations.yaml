# Products of averages, and of results with a part in common, are too good. Sums and unions are not.
# run: assess {} --json
# exit: 1
# expect: /claims/product/status = open
# expect: /claims/square/status = open
# expect: /claims/availability/status = open
# expect: /claims/reductions/status = open
# expect: /claims/voted/status = open
# expect: /claims/in_two_steps/status = open
# expect: /claims/union/status = supported
# expect: /claims/or_gate/status = supported
# expect: /claims/reduction/status = supported
# expect: /claims/demands/status = supported
# expect: /claims/low_demand/status = open
# expect: /claims/high_demand/status = supported
# expect: /claims/same_name/status = open
# expect: /claims/both_work/status = open
# expect: /claims/either/status = supported
# expect: /claims/copies/status = supported
# expect: /claims/apart/status = supported
format: 1
title: Combinations
claims:
  product: {text: A, target: {of: v.pfd * w.pfd, below: 2e-5}}
  square: {text: A, target: {of: v.pfd ^ 2, below: 2e-5}}
  availability: {text: A, target: {of: 1 - v.pfd * w.pfd, above: 0.99998}}
  reductions: {text: A, target: {of: (1 / v.pfd) * (1 / w.pfd), above: 50000}}
  voted: {text: A, target: {of: tmr.unsafe, below: 6e-5}}
  in_two_steps: {text: A, target: {of: passed * w.pfd, below: 2e-6/yr}}
  union: {text: A, target: {of: 1 - (1 - v.pfd) * (1 - w.pfd), sil: 2}}
  or_gate: {text: A, target: {of: series.probability, sil: 2}}
  reduction: {text: A, target: {of: 1 / v.pfd, above: 200}}
  demands: {text: A, target: {of: passed, below: 1e-3/yr}}
  low_demand: {text: A, target: {of: passed, sil: 3}}
  high_demand: {text: A, target: {of: 2/yr * v.pfd, sil: 1}}
  same_name: {text: A, target: {of: alarm.probability * spray.probability, below: 1e-3}}
  both_work: {text: A, target: {of: 1 - alarm.probability * spray.probability, above: 0.999}}
  either: {text: A, target: {of: 1 - (1 - alarm.probability) * (1 - spray.probability), below: 0.1}}
  copies: {text: A, target: {of: alarm.probability ^ 2, below: 1e-3}}
  apart: {text: A, target: {of: alarm.probability * wall.probability, below: 1e-3}}
quantities:
  passed: {value: 0.1/yr * v.pfd}
models:
  v: &valve {kind: safety-function, architecture: 1oo1, dangerous: 1e-6/h, proof_test: 1 yr, repair: 0 h}
  w: *valve
  tmr: {kind: pattern, pattern: tmr, failure: v.pfd}
  series: {kind: fault-tree, top: T, gates: {T: {or: [a, b]}}, events: {a: {probability: v.pfd}, b: {probability: w.pfd}}}
  alarm: {kind: fault-tree, top: T, gates: {T: {or: [power, bell]}}, events: {power: {probability: 0.01}, bell: {probability: 0.01}}}
  spray: {kind: fault-tree, top: T, gates: {T: {or: [power, pump]}}, events: {power: {probability: 0.01}, pump: {probability: 0.01}}}
  wall: {kind: fault-tree, top: T, gates: {T: {or: [door]}}, events: {door: {probability: 0.01}}}
