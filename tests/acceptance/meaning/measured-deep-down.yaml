# Measured times argue no perfection, however deep they lie. They may still check a static bound.
# The miss rate is 1e-6 / 10 ms + 1e-6 / 20 ms.
# run: assess {} --json
# exit: 1
# expect: /values/cpu.miss_rate/mean = 0.54 /h ± 1e-9
# expect: /values/by_schedule.imperfect/mean = 1 ± 1e-9
# expect: /values/by_target.imperfect/mean = 1 ± 1e-9
# expect: /values/by_label.imperfect/mean = 1 ± 1e-9
# expect: /values/by_analysis.imperfect/mean = 4e-5 ± 1e-9
# expect: /claims/top/status = open
# expect: /claims/deep/status = supported
format: 1
title: Measured deep down
claims:
  top: {text: A, target: {of: pair.bound, sil: 3}}
  deep: {text: A, supported_by: deeper}
  deeper: {text: A, target: {of: load, below: 1}}
  in_time: {text: A, target: {of: run.bound, below: 10 ms}}
  analysed: {text: A, target: {of: run.bound, below: wcet.t}, supported_by: [wcet, static]}
  labelled: {text: A, supported_by: relabelled}
evidence:
  not_static: {kind: static-wcet, tasks: {t: {bound: 2 * run.bound}}}
  wcet: {kind: static-wcet, tasks: {t: {bound: 8 ms, observed: run.observed}}}
quantities:
  padded: {value: 1.2 * run.bound}
  load: {value: cpu.utilisation}
models:
  run: {kind: pwcet, samples: runs.csv, unit: us, exceedance: 1e-6}
  cpu:
    kind: schedulability
    policy: edf
    tasks: {a: {wcet: padded, period: 10 ms}, b: {wcet: run.bound, period: 20 ms}, c: {wcet: 1 ms, period: 50 ms}}
  static: {kind: schedulability, policy: edf, tasks: {t: {wcet: wcet.t, period: 10 ms}}}
  relabelled: {kind: schedulability, policy: edf, tasks: {t: {wcet: not_static.t, period: 10 ms}}}
  pair: {kind: perfect-channel, reliable: 1e-3/h, imperfect: by_schedule.imperfect + 1e-5}
  by_analysis:
    kind: perfection
    vulnerabilities: &sound
      hardware-model: &doubt {doubt: 1e-5, argued_by: analysed}
      theory: *doubt
      tools: *doubt
      misuse: *doubt
  by_schedule: {kind: perfection, vulnerabilities: {<<: *sound, timing: {doubt: 1e-5, argued_by: deep}}}
  by_label: {kind: perfection, vulnerabilities: {<<: *sound, timing: {doubt: 1e-5, argued_by: labelled}}}
  by_target: {kind: perfection, vulnerabilities: {<<: *sound, timing: {doubt: 1e-5, argued_by: in_time}}}
