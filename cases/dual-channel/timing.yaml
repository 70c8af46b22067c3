# The timing evidence of both channels. All times, traces and tool output are invented.
claims:
  G2.2:
    text: Channel A's measured execution times fit its schedule
    due: interim
    supported_by: [pwcet_A, schedule_A]
  G3.1:
    text: The hardware model is accurate, and its bounds meet every deadline
    due: interim
    supported_by: [wcet_B, schedule_B]

evidence:
  wcet_B:
    kind: static-wcet
    text: Static execution-time analysis of channel B
    tool: OTAWA 2
    clock: 100 MHz
    tasks:
      sensors: {bound: 120000 cycles, observed: 0.81 ms, predicted: 0.95 ms, budget: 2 ms}
      pitch_law: {bound: 310000 cycles, observed: 2.2 ms, predicted: 2.6 ms, budget: 4 ms}
      actuator: {bound: 90000 cycles, observed: 0.58 ms, predicted: 0.7 ms, budget: 1.5 ms}
      monitor: {file: timing/monitor-otawa.txt, observed: 1.3 ms, predicted: 1.55 ms, budget: 3 ms}

models:
  pwcet_A:
    kind: pwcet
    text: The execution time of channel A's pitch law, from runs on the rig
    samples: timing/pitch-law-a.csv
    exceedance: 1e-10
  schedule_A:
    kind: schedulability
    text: Channel A under preemptive EDF, with measured execution times
    note: The tasks other than the pitch law have one path each, and take their longest run plus 20 %.
    policy: edf
    context_switch: 15 us
    tasks:
      bus: {wcet: 1.2 * 0.1 ms, period: 1 ms, sporadic: true}
      sensors: {wcet: 1.2 * 0.6 ms, period: 10 ms, deadline: 6 ms, jitter: 0.2 ms, blocking: 0.1 ms}
      pitch_law: {wcet: pwcet_A.bound, period: 20 ms, deadline: 12 ms, blocking: 0.1 ms}
      actuator: {wcet: 1.2 * 0.45 ms, period: 20 ms, deadline: 15 ms, blocking: 0.1 ms}
      trim: {wcet: 1.2 * 4 ms, period: 40 ms}
      health: {wcet: 1.2 * 14 ms, period: 100 ms}
  schedule_B:
    kind: schedulability
    text: Channel B under non-preemptive fixed priorities, with static WCETs
    policy: fixed-priority
    preemptive: false
    context_switch: 10 us
    tasks:
      sensors: {priority: 1, wcet: wcet_B.sensors, period: 10 ms, deadline: 6 ms}
      pitch_law: {priority: 2, wcet: wcet_B.pitch_law, period: 20 ms, deadline: 12 ms}
      actuator: {priority: 3, wcet: wcet_B.actuator, period: 20 ms, deadline: 15 ms}
      monitor: {priority: 4, wcet: wcet_B.monitor, period: 40 ms}
