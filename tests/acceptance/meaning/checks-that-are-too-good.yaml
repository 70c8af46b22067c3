# One test for two versions passes a wrong result with a chance of a = 0.01, and rejects a right one
# with r = 0.01. With f = 1e-3, a recovery block is unsafe with a chance of a f (1 + r (1 − f)) if the
# two errors are independent, and a f (2 − f) = 1.999e-5 if they coincide.
# run: assess {} --json
# exit: 1
# expect: /values/block.unsafe/mean = 1.00999e-5 ± 1e-9
# expect: /claims/only_if_independent/status = open
# expect: /claims/either_way/status = supported
# expect: /claims/misses_nothing/status = open
# expect: /claims/higher_is_better/status = open
format: 1
title: Checks that are too good
claims:
  only_if_independent: {text: A, target: {of: block.unsafe, below: 1.99e-5}}
  either_way: {text: A, target: {of: block.unsafe, below: 2e-5}}
  misses_nothing: {text: A, target: {of: watched.unsafe, sil: 4}}
  higher_is_better: {text: A, target: {of: 1 * hopeless.rsi, sil: 2}}
models:
  block: {kind: pattern, pattern: recovery-block, n: 2, tests: one, failure: 1e-3, false_accept: 0.01, false_reject: 0.01}
  watched: {kind: pattern, pattern: monitor-actuator, failure: 0.1, coverage: 1}
  hopeless: {kind: pattern, pattern: monitor-actuator, failure: 0.1, coverage: 1e-3}
