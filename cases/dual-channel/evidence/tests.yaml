evidence:
  soak:
    kind: operational-test
    text: Soak test of channel A on the iron-bird rig
    log: soak.csv
  flight_trial:
    kind: operational-test
    text: Monitoring in the first year of service
    planned: true
    exposure: 3000 h
    version: "2.1"
