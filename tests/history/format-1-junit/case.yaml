format: 1
title: Reviewed tests
claims:
  G1: {text: It trips, supported_by: [unit, plan]}
evidence:
  unit: {kind: junit, file: unit.xml}
  plan: {kind: document, file: plan.txt}
