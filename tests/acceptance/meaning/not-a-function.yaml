# Figures that look like those of a function, and products that are split across a limit.
# run: assess {} --json
# exit: 1
# expect: /claims/two_channels/status = open
# expect: /claims/demands_in_a_band/status = supported
# expect: /claims/plain_limit/status = supported
# expect: /claims/by_hand/status = open
# expect: /claims/share/status = supported
# expect: /claims/hazard_lifetime/status = open
# expect: /claims/hazard_mean_rate/status = open
# expect: /claims/hazard_rare/status = supported
# expect: /claims/demanded/status = supported
# expect: /claims/pfh_hour/status = open
# expect: /claims/pfh_day/status = open
# expect: /claims/rate_hour/status = open
# expect: /claims/hour_and_back/status = supported
# expect: /claims/proof_tested/status = supported
# expect: /claims/split/status = open
# expect: /claims/split_above/status = open
# expect: /claims/split_named/status = open
# expect: /claims/split_apart/status = supported
# expect: /claims/budget/status = supported
# expect: /claims/repaired/status = supported
# expect: /claims/never_repaired/status = open
format: 1
title: Not a function
samples: 2000
claims:
  two_channels: {text: A, target: {of: 1e-3/h * q, sil: 3}}
  demands_in_a_band: {text: A, target: {of: band.rate, sil: 3}}
  plain_limit: {text: A, target: {of: 1e-3/h * q, below: 1e-7/h}}
  by_hand: {text: A, target: {of: 1e-3/yr * half, sil: 2}}
  share: {text: A, target: {of: 1e-3/yr * 0.5, sil: 3}}
  hazard_lifetime: {text: A, target: {of: 1 / loss.mttf, sil: 3}}
  hazard_mean_rate: {text: A, target: {of: loss.unreliability / 20 yr, sil: 3}}
  hazard_rare: {text: A, target: {of: 1 / loss.mttf, below: 1e-3/yr}}
  demanded: {text: A, target: {of: trip.steady_unavailability, sil: 1}}
  pfh_hour: {text: A, target: {of: v.pfh * 1 h, sil: 1}}
  pfh_day: {text: A, target: {of: v.pfh * 24 h, sil: 1}}
  rate_hour: {text: A, target: {of: 2e-5/h * 1 h, sil: 1}}
  hour_and_back: {text: A, target: {of: (1e-8/h * 1 h) / 1 h, sil: 3}}
  proof_tested: {text: A, target: {of: 2e-5/h * 1 yr / 2 + 1e-5/h * 1 h, sil: 1}}
  split: {text: A, target: {of: u.probability.A, below: 1e-4 / u.probability.B}}
  split_above: {text: A, target: {of: 1e-4 / u.probability.B, above: u.probability.A}}
  split_named: {text: A, target: {of: u.probability.A, below: allowed}}
  split_apart: {text: A, target: {of: u.probability.A, below: 1e-4 / u.probability.C}}
  budget: {text: A, target: {of: u.probability.A, below: 0.02 - u.probability.B}}
  repaired: {text: A, target: {of: a.average_probability * b.average_probability, below: 1e-4}}
  never_repaired: {text: A, target: {of: c.average_probability * v.pfd, below: 0.1}}
service_life: 20 yr
evidence:
  trips: {kind: operational-test, exposure: 100000 demands, failures: 3}
quantities:
  q: {evidence: trips}
  half: {value: 0.5/demand}
  allowed: {value: 1e-4 / u.probability.B}
models:
  band: {kind: timeband, probability: q, cycle: 1000 h}
  v: {kind: safety-function, architecture: 1oo1, dangerous: 2e-5/h, proof_test: 1 yr, repair: 0 h}
  loss: {kind: markov, time: 20 yr, start: ok, failed: [down], transitions: [{from: ok, to: down, rate: 1e-3/yr * v.pfd}]}
  trip:
    kind: markov
    time: 20 yr
    start: ok
    failed: [down]
    transitions: [{from: ok, to: down, rate: 1e-6/h}, {from: down, to: ok, rate: 2/yr + 0.5/yr * half}]
  u:
    kind: fault-tree
    top: T
    gates: {T: {and: [A, B, C]}, A: {or: [power, x]}, B: {or: [power, y]}, C: {or: [z]}}
    events: {power: {probability: 5e-3}, x: {probability: 1e-3}, y: {probability: 1e-3}, z: {probability: 6e-3}}
  a: {kind: fault-tree, time: 20 yr, top: T, gates: {T: {or: [pump]}}, events: {pump: {rate: 1e-4/h, repair: 8 h}}}
  b: {kind: fault-tree, time: 20 yr, top: T, gates: {T: {or: [fan]}}, events: {fan: {rate: 1e-4/h, repair: 8 h}}}
  c: {kind: fault-tree, time: 20 yr, top: T, gates: {T: {or: [seal]}}, events: {seal: {rate: 1e-6/h}}}
