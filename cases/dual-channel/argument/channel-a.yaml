claims:
  G2:
    text: Channel A misses a deadline less than once in 1000 hours
    target: {of: fr_A, below: 1e-3/h, confidence: 99 %}
    supported_by: [soak, G2.1, G2.2]
  G2.1:
    text: The rig represents operation, and its monitor sees every missed deadline
    due: interim
    supported_by: [rig_validation]
  D1:
    kind: defeater
    text: Version 2.0 missed a deadline in a burst of bus interrupts
    note: The interrupt rate is now limited. A fixed program is a new program, so the count restarted at version 2.1.
    challenges: [G2]
    answered_by: [fix_report]
