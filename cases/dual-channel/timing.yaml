claims:
  G2.2:
    text: Channel A's measured execution times fit its schedule
    due: interim
    supported_by: [rig_validation]
  G3.1:
    text: The hardware model is accurate, and its bounds meet every deadline
    due: interim
    supported_by: [wcet_B]

evidence:
  wcet_B:
    kind: static-wcet
    text: Static execution-time analysis of channel B
    tool: OTAWA 2
    clock: 100 MHz
    tasks:
      sensors: {bound: 120000 cycles, observed: 0.81 ms, budget: 2 ms}
      pitch_law: {bound: 310000 cycles, observed: 2.2 ms, budget: 4 ms}
