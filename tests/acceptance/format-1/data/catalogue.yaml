techniques:
  repetition: {title: Repeated execution, sil: [R, R, "-", NR]}
patterns:
  run-twice:
    title: Run twice
    aliases: [twice]
    summary: One channel computes each result twice.
    context: Faults are brief.
    problem: Detect a passing fault.
    structure:
      parts: {Channel: Runs twice.}
      links: [[Input, Channel], [Channel, Output, if equal]]
    assumptions: {brief: No fault lasts}
    handles: [transient]
    cost: None.
    modifiability: Unchanged.
    execution_time: Doubled.
    techniques: [repetition]
    formula: {unreliability: failure * (2 - failure), unsafe: failure * failure}
    example: {failure: 1e-3}
    selection: {channels: 1, needs: [fail-safe-state], detection: low, expense: 1}
