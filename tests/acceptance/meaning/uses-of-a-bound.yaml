# An unargued doubt counts as 1. That is sound wherever a larger value is worse, and nowhere else.
# run: assess {} --json
# exit: 1
# expect: /claims/sound/status = supported
# expect: /claims/mixture/status = supported
# expect: /claims/two_complements/status = open
# expect: /claims/difference/status = open
# expect: /claims/not_gate/status = open
# expect: /claims/as_limit/status = open
# expect: /claims/as_pnp/status = open
# expect: /claims/schedule/status = open
# expect: /hazards/H1/frequency = frequent
# run: eval {} turned --json
# finding: value-in-doubt
# run: eval {} m.imperfect --json
# no-finding: value-in-doubt
format: 1
title: Uses of a bound
risk: {bands: {remote: 1e-5/h}}
hazards:
  H1: {text: A hazard, severity: marginal, frequency: turned, mitigated_by: sound}
claims:
  later: {text: To be argued, undeveloped: true}
  sound: {text: At worst, target: {of: 1e-8/h * m.imperfect, sil: 3}}
  mixture: {text: Worse if imperfect, target: {of: 1e-3 * m.imperfect + 1e-5 * (1 - m.imperfect), below: 1e-2}}
  two_complements: {text: Both turned, target: {of: (1 - m.imperfect) * (1 - n.imperfect), below: 1e-2}}
  difference: {text: They cancel, target: {of: m.imperfect - n.imperfect, below: 1e-2}}
  not_gate: {text: Turned by a gate, target: {of: t.probability, below: 1e-2}}
  as_limit: {text: A limit too wide, target: {of: 0.5, below: m.imperfect}}
  as_pnp: {text: Turned into PNP_B, target: {of: pair.bound, sil: 4}}
  schedule: {text: A time of nothing, supported_by: cpu}
quantities:
  turned: {value: 1e-3/h * (1 - m.imperfect)}
models:
  m: &unargued
    kind: perfection
    vulnerabilities:
      hardware-model: &doubt {doubt: 1e-5, argued_by: later}
      theory: *doubt
      tools: *doubt
      misuse: *doubt
  n: *unargued
  t: {kind: fault-tree, top: T, gates: {T: {not: a}}, events: {a: {probability: m.imperfect}}}
  pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: 1 - m.imperfect}
  cpu: {kind: schedulability, policy: edf, tasks: {t: {wcet: 1 ms + 20 ms * (1 - m.imperfect), period: 10 ms}}}
