# What may stand for PNP_B, by whatever way it comes. Beta(1, 19999) has the mean 5e-5.
# run: assess {} --json
# exit: 1
# expect: /values/by_test.bound/mean = 1e-3 /h ± 1e-9
# expect: /values/by_tree.bound/mean = 1e-3 /h ± 1e-9
# expect: /values/by_rate.bound/mean = 1e-3 /h ± 1e-9
# expect: /values/after_failure.bound/mean = 1e-3 /h ± 1e-9
# expect: /values/by_record.bound/mean = 5e-8 /h ± 1e-9
# expect: /values/as_doubt.imperfect/mean = 1 ± 1e-9
# expect: /values/as_pattern.unsafe/mean = 1e-3 ± 1e-9
# expect: /claims/tested/status = open
# expect: /claims/failed/status = open
# expect: /claims/by_hand/status = open
# expect: /claims/alone/status = open
# expect: /claims/a_is_enough/status = supported
# expect: /claims/record/status = supported
# finding: not-imperfection
format: 1
title: What is imperfection
claims:
  argued: {text: A, supported_by: review}
  tested: {text: A, target: {of: by_test.bound, sil: 3}}
  failed: {text: A, target: {of: after_failure.bound, sil: 3}}
  by_hand: {text: A, target: {of: rate * pfd, sil: 3}}
  alone: {text: A, target: {of: share, sil: 3}}
  a_is_enough: {text: A, target: {of: by_test.bound, below: 2e-3/h}}
  record: {text: A, target: {of: by_record.bound, sil: 3}}
evidence:
  review: {kind: document, ref: REV-3}
  trips: {kind: operational-test, exposure: 100000 demands, failures: 0}
  one_failed: {kind: operational-test, exposure: 100000 demands, failures: 1}
  soak: {kind: operational-test, exposure: 100000 h, failures: 0}
  like: {kind: operational-test, exposure: 19998 programs, failures: 0}
quantities:
  pfd: {evidence: trips}
  rate: {evidence: soak}
  share: {evidence: like}
  hoped: {prior: {kind: partial, goal: 0, confidence: 0.99999}, evidence: one_failed}
models:
  tree: {kind: fault-tree, top: T, gates: {T: {or: [a]}}, events: {a: {probability: pfd}}}
  by_test: {kind: perfect-channel, reliable: 1e-3/h, imperfect: 1 * pfd}
  by_tree: {kind: perfect-channel, reliable: 1e-3/h, imperfect: tree.probability}
  by_rate: {kind: perfect-channel, reliable: 1e-3/h, imperfect: rate * 1 h}
  after_failure: {kind: perfect-channel, reliable: 1e-3/h, imperfect: hoped}
  by_record: {kind: perfect-channel, reliable: 1e-3/h, imperfect: 1 * share}
  as_pattern: {kind: pattern, pattern: reliable-plus-perfect, failure: 1e-3, imperfect: pfd}
  as_doubt:
    kind: perfection
    vulnerabilities:
      hardware-model: {doubt: pfd, argued_by: argued}
      theory: &doubt {doubt: 1e-5, argued_by: argued}
      tools: *doubt
      misuse: *doubt
