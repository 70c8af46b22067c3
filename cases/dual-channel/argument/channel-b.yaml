# One goal for each of the four ways in which the proof for channel B could be wrong.
claims:
  G3:
    text: Channel B never misses a deadline, but for a doubt of 1 in 10,000
    supported_by: [G3.1, G3.2, G3.3, G3.4]
  G3.2:
    text: The scheduling theory is sound, and has the 2007 correction for non-preemptive tasks
    due: preliminary
    supported_by: [theory_review]
  G3.3:
    text: The analysis tools are right, and a second tool agrees with them
    due: interim
    supported_by: [tool_qualification]
  G3.4:
    text: The analysis was applied correctly, to the code that flies
    supported_by: [analysis_audit]
