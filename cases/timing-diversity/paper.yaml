# The example of Christmann, Hapka and Ernst, which takes the chances of a miss as certain.
# `safecase eval paper.yaml dmr.mttf` gives 1943 h. The paper prints 47,432 h: see docs/timing.md.
format: 1
title: Timing diversity with stated parameters

claims:
  G1: {text: A channel that overruns catches up before its next burst, supported_by: [dmr]}

models:
  dmr:
    kind: timing-diversity
    period: 550 ms
    typical: 480 ms
    worst: 730 ms
    channels:
      A: {miss: 4e-5, burst: 1, distance: 20000}
      B: {miss: 8e-5, burst: 1, distance: 2000}
