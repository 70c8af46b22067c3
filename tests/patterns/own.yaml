# A catalogue of a user's own. The pattern and its technique are invented.
techniques:
  time-redundancy: {title: Repeated execution, sil: [R, R, "-", NR]}
patterns:
  run-twice:
    title: Run twice
    summary: One channel computes each result twice and compares.
    context: Faults are brief, and there is time to spare.
    problem: Detect a passing fault with no further hardware.
    structure:
      parts: {Channel: Runs twice., Compare: Stops the system on a difference.}
      links: [[Input, Channel], [Channel, Compare, twice], [Compare, Output]]
    assumptions:
      brief: "No fault lasts: each is over before the second run"
    handles: [transient]
    cost: None.
    modifiability: Unchanged.
    execution_time: Doubled.
    techniques: [time-redundancy]
    formula:
      unreliability: failure * (2 - failure)
      unsafe: failure * (1 - transient + transient * failure)
    example: {failure: 1e-3, transient: 0.9}
    selection: {channels: 1, needs: [fail-safe-state], detection: low, expense: 1}
