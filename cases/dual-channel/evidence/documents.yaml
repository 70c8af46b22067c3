evidence:
  rig_validation: {kind: document, text: Validation of the rig and its deadline monitor, ref: PC-TST-014 issue B}
  fix_report: {kind: document, text: Analysis and correction of the missed deadline, file: PC-PR-031.md, version: "2.1"}
  theory_review: {kind: document, text: Review of the scheduling theory, ref: PC-ANA-002 issue A}
  tool_qualification: {kind: document, text: Qualification of the timing tools, ref: PC-TQ-005 issue C}
  analysis_audit: {kind: document, text: Independent audit of the timing analysis, ref: PC-AUD-007 issue A, version: "2.1"}
  requirements_review: {kind: document, text: Review of the timing requirements, ref: PC-REQ-003 issue D}
  diversity_review: {kind: document, text: Review of diversity between the channels, ref: PC-DIV-004 issue B}
  functional_case: {kind: document, text: Functional safety case, ref: PC-SC-002 issue B, version: "2.1"}
