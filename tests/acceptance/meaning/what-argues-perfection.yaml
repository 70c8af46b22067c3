# A goal on measured times or on a failed test argues no perfection, for a doubt or for a prior.
# run: assess {} --json
# exit: 1
# expect: /claims/cited/status = supported
# expect: /claims/limit/status = supported
# expect: /claims/failed/status = supported
# expect: /claims/checked/status = supported
# expect: /claims/fixed/status = supported
# expect: /claims/record/status = supported
# expect: /claims/cited_doubts/status = open
# expect: /claims/cited_prior/status = open
# expect: /claims/limit_doubts/status = open
# expect: /claims/limit_prior/status = open
# expect: /claims/failed_doubts/status = open
# expect: /claims/failed_prior/status = open
# expect: /claims/checked_doubts/status = supported
# expect: /claims/checked_prior/status = supported
# expect: /claims/fixed_doubts/status = supported
# expect: /claims/fixed_prior/status = supported
# expect: /claims/record_doubts/status = supported
# expect: /claims/record_prior/status = supported
format: 1
title: What argues perfection
samples: 2000
claims:
  cited: {text: A, supported_by: run}
  limit: {text: A, target: {of: 10 ms, above: run.bound}}
  failed: {text: A, target: {of: pfd, below: 1e-3}}
  checked: {text: A, target: {of: run.bound, below: wcet.t}, supported_by: run}
  fixed: {text: A, target: {of: mended, below: 1e-3}}
  record: {text: A, target: {of: share, below: 1e-3}}
  cited_doubts: {text: A, target: {of: cited_doubts_pair.bound, sil: 3}}
  cited_prior: {text: A, target: {of: cited_prior_pair.bound, sil: 3}}
  limit_doubts: {text: A, target: {of: limit_doubts_pair.bound, sil: 3}}
  limit_prior: {text: A, target: {of: limit_prior_pair.bound, sil: 3}}
  failed_doubts: {text: A, target: {of: failed_doubts_pair.bound, sil: 3}}
  failed_prior: {text: A, target: {of: failed_prior_pair.bound, sil: 3}}
  checked_doubts: {text: A, target: {of: checked_doubts_pair.bound, sil: 3}}
  checked_prior: {text: A, target: {of: checked_prior_pair.bound, sil: 3}}
  fixed_doubts: {text: A, target: {of: fixed_doubts_pair.bound, sil: 3}}
  fixed_prior: {text: A, target: {of: fixed_prior_pair.bound, sil: 3}}
  record_doubts: {text: A, target: {of: record_doubts_pair.bound, sil: 3}}
  record_prior: {text: A, target: {of: record_prior_pair.bound, sil: 3}}
evidence:
  wcet: {kind: static-wcet, tasks: {t: {bound: 10 ms}}}
  old: {kind: operational-test, exposure: 100000 demands, failures: 3, version: v1}
  new: {kind: operational-test, exposure: 100000 demands, failures: 0, version: v2}
  like: {kind: operational-test, exposure: 100000 programs, failures: 3}
quantities:
  pfd: {evidence: old, version: v1}
  mended: {evidence: [old, new], version: v2, supersedes: [v1]}
  share: {evidence: like}
  cited_belief: {prior: {kind: beta, a: 1, b: 1e5}, argued_by: cited}
  limit_belief: {prior: {kind: beta, a: 1, b: 1e5}, argued_by: limit}
  failed_belief: {prior: {kind: beta, a: 1, b: 1e5}, argued_by: failed}
  checked_belief: {prior: {kind: beta, a: 1, b: 1e5}, argued_by: checked}
  fixed_belief: {prior: {kind: beta, a: 1, b: 1e5}, argued_by: fixed}
  record_belief: {prior: {kind: beta, a: 1, b: 1e5}, argued_by: record}
models:
  run: {kind: pwcet, samples: runs.csv, unit: us, exceedance: 1e-3}
  cited_B: {kind: perfection, vulnerabilities: {hardware-model: &cited {doubt: 1e-5, argued_by: cited}, theory: *cited, tools: *cited, misuse: *cited}}
  cited_doubts_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: cited_B.imperfect}
  cited_prior_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: cited_belief}
  limit_B: {kind: perfection, vulnerabilities: {hardware-model: &limit {doubt: 1e-5, argued_by: limit}, theory: *limit, tools: *limit, misuse: *limit}}
  limit_doubts_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: limit_B.imperfect}
  limit_prior_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: limit_belief}
  failed_B: {kind: perfection, vulnerabilities: {hardware-model: &failed {doubt: 1e-5, argued_by: failed}, theory: *failed, tools: *failed, misuse: *failed}}
  failed_doubts_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: failed_B.imperfect}
  failed_prior_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: failed_belief}
  checked_B: {kind: perfection, vulnerabilities: {hardware-model: &checked {doubt: 1e-5, argued_by: checked}, theory: *checked, tools: *checked, misuse: *checked}}
  checked_doubts_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: checked_B.imperfect}
  checked_prior_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: checked_belief}
  fixed_B: {kind: perfection, vulnerabilities: {hardware-model: &fixed {doubt: 1e-5, argued_by: fixed}, theory: *fixed, tools: *fixed, misuse: *fixed}}
  fixed_doubts_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: fixed_B.imperfect}
  fixed_prior_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: fixed_belief}
  record_B: {kind: perfection, vulnerabilities: {hardware-model: &record {doubt: 1e-5, argued_by: record}, theory: *record, tools: *record, misuse: *record}}
  record_doubts_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: record_B.imperfect}
  record_prior_pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: record_belief}
