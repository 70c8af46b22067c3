# A case that says where each prior came from, and doubts its own test. See docs/priors.md.
# The shuttle, its documents and all of its data are invented.
format: 1
title: Obstacle braking of the airport shuttle
system: >-
  A driverless shuttle on a closed airport route. It brakes for an obstacle when its perception
  software reports one and the brake actuator responds.
  This is an example: the system and its data are invented.
stage: interim

hazards:
  H1:
    text: The shuttle does not brake for an obstacle
    severity: critical
    frequency: remote
    mitigated_by: [G1]

claims:
  G1:
    text: The shuttle brakes for obstacles reliably enough for the route
    in_context_of: [A1]
    supported_by: [G2, G3, G4]
  A1:
    kind: assumption
    text: The shuttle stays on the surveyed route, at 25 km/h or less
  G2:
    text: Perception misses an obstacle less than once in 10,000 hours
    target: {of: perception, below: 1e-4/h, confidence: 99 %}
    supported_by: [route_trials, simulation, G2.1]
  G2.1:
    text: The prior belief about perception follows from how it was developed
    due: interim
    supported_by: [process_audit]
  G3:
    text: The brake actuator gets through a 16-hour shift
    target: {of: actuator, survives: 16 h, confidence: 99.9 %}
    due: interim
    supported_by: [endurance]
  G4:
    text: The link between the two drops a brake command less than once in 10,000 hours
    target: {of: link, below: 1e-4/h, confidence: 95 %}
    due: interim
    supported_by: [link_soak, G4.1]
  G4.1:
    text: The network engineer's beliefs were taken before the soak test, and rest on like links
    due: interim
    supported_by: [elicitation]

evidence:
  route_trials:
    kind: operational-test
    text: Running on the route with a safety driver, who may overlook a missed obstacle
    exposure: 9000 h
    failures: 0
    detection: 95 %
  simulation:
    kind: operational-test
    text: Simulated running, credited at half because its weather is too kind
    exposure: 20000 h
    failures: 0
    credit: 50 %
  second_season:
    kind: operational-test
    text: A second season on the route
    planned: true
    exposure: 7000 h
    detection: 95 %
  endurance:
    kind: operational-test
    text: Endurance test of the actuator
    intervals: endurance.csv
    since_last: 31000 h
  link_soak: {kind: operational-test, text: Soak test of the link, exposure: 12000 h, failures: 0}
  process_audit: {kind: document, text: Audit of the development process, ref: AS-AUD-003 issue A}
  elicitation: {kind: document, text: Record of the elicitation, ref: AS-ELI-001 issue A}

quantities:
  perception:
    text: The rate at which perception misses an obstacle
    note: The assessor states one belief and no distribution, and gets the worst case of all that fit it.
    prior: {kind: partial, goal: 1e-6/h, confidence: 90 %, floor: 1e-8/h}
    argued_by: G2.1
    evidence: [route_trials, simulation, second_season]
  actuator:
    text: The failure rate of the brake actuator
    note: The prior is how this rate varies between the maker's other installations.
    prior: {kind: fleet, file: other-sites.csv}
    evidence: [endurance]
  link:
    text: The rate at which the link drops a brake command
    note: The prior is fitted to what the network engineer said before the soak test.
    prior: {kind: elicited, quantiles: {0.5: 1e-5/h, 0.9: 1e-4/h, 0.99: 6.5e-4/h}}
    argued_by: G4.1
    evidence: [link_soak]
