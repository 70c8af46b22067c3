# Patterns made of hardware and software measures together.
patterns:
  protected-single-channel:
    title: Protected single channel
    aliases: [PSC]
    group: combined
    summary: Checks inside one channel catch and mend passing faults.
    context: Little integrity is asked for, and most trouble is brief, such as noise or a flipped bit.
    problem: Keep a passing disturbance from reaching the output, with almost no extra hardware.
    structure:
      parts:
        Data checks: Reject inputs that are out of range and stored values whose checksum is wrong.
        Channel: Computes the commands.
        Actuator: Acts on the plant.
        Read-back: Optional. Sees whether a command took effect, and has it repeated if not.
      links:
        - [Input, Data checks]
        - [Data checks, Channel]
        - [Channel, Actuator]
        - [Actuator, Read-back, measured]
        - [Read-back, Channel, corrects]
      sketch: |2
        Input ──► [Data checks] ──► [Channel] ──────► [Actuator]
                                        ▲ corrects        │ measured
                                        └── [Read-back] ◄─┘
    assumptions:
      recovery: A transient fault that is detected is also mended, in time
      checks: The checks, which run on the hardware that they guard, fail no more often than the model allows
      lasting_faults: Another measure deals with faults that do not go away
    handles: [transient]
    drawbacks: >-
      It does nothing about lasting faults. Its one technique is highly recommended at every SIL, but
      the pattern does not reach any SIL by itself.
    cost: Low. Some memory for checksums, some code, perhaps a sensor.
    modifiability: New data and new outputs each need their own check.
    execution_time: The checks add to every cycle, unless hardware does them.
    techniques: [online-monitoring]
    formula: protected
    example: {failure: 1e-3, coverage: 0.9, transient: 0.7}
    selection: {channels: 1, offers: [reliability], detection: low, expense: 1}
    source: Armoush 2010, section 9.1

  three-level-monitoring:
    title: Three-level safety monitoring
    aliases: [E-Gas, 3-LSM]
    group: combined
    summary: Software checks the function, and a watchdog checks the checker.
    context: The plant has a safe state, and the product is made in such numbers that a second processor is too dear.
    problem: Watch both the values and the flow of a program on the one processor that also runs it.
    structure:
      parts:
        Function: Level 1. Computes the commands.
        Monitor: Level 2. Works out on the same processor what the output may be, and compares.
        Self-test: Level 3. Exercises the memory and the monitor's code to answer the watchdog's questions.
        Watchdog: A separate device with its own clock, which asks the questions and knows the answers.
      links:
        - [Input, Function]
        - [Function, Output]
        - [Function, Monitor]
        - [Monitor, Safe state, mismatch]
        - [Monitor, Self-test]
        - [Self-test, Watchdog, answers]
        - [Watchdog, Safe state, wrong or late]
      sketch: |2
        Input ──► [Function] ──► Output
                      ▼
                  [Monitor] ─────────── mismatch ──────────► Safe state
                      ▼                                          ▲
                  [Self-test] ─ answers ─► [Watchdog] ─ wrong or late
    assumptions:
      safe_state: The monitor and the watchdog can each bring the plant to a safe state in time
      independence: The function cannot corrupt the monitor, and the watchdog has its own clock and shutdown path
      second_chance: The watchdog's coverage is that of the failures which the monitor has missed
      monitor: The monitor and the watchdog are dead no more often than the model allows
    handles: [random, timing, actuation]
    drawbacks: A fault in the processor can blind the monitor too. Every fault that is caught stops the service.
    cost: Low for each unit, with a watchdog and a few sensors. Levels 2 and 3 have to be developed.
    modifiability: A change in the function needs its counterpart in the monitor, and perhaps a new self-test.
    execution_time: All three levels share the processor, so their times add up.
    techniques: [sequence-monitoring, fault-detection]
    formula: three-level
    example: {failure: 1e-3, coverage: 0.8, watchdog_coverage: 0.4}
    selection:
      channels: 1
      needs: [fail-safe-state]
      offers: [sequence-monitoring, direct-monitoring]
      detection: medium
      expense: 2
    source: Armoush 2010, section 9.2

  reliable-plus-perfect:
    title: Reliable channel plus possibly perfect channel
    aliases: [perfect channel, possible perfection, 1oo2]
    group: combined
    summary: A tested channel is backed by one simple enough to be flawless.
    context: >-
      The target is beyond what testing can show, and the part of the function that matters for
      safety is small enough to be analysed completely.
    problem: Multiply the claims for two channels without assuming that they fail independently.
    structure:
      parts:
        Channel A: Has every feature and uses the hardware to the full. Testing shows how seldom it fails.
        Channel B: Does only what safety needs, in the plainest way. Analysis suggests that it never fails.
      links:
        - [Input, Channel A]
        - [Input, Channel B]
        - [Channel A, Output]
        - [Channel B, Output]
      sketch: |2
                ┌─► [Channel A]  tested ───┐
        Input ──┤                          ├─ either is enough ─► Output
                └─► [Channel B]  analysed ─┘
    assumptions:
      either: One channel that delivers in time keeps the plant safe, whatever the other does
      requirements: The deadlines that both channels work to are short enough for safety
      separation: Each channel has its own processor and supply
      testing: Channel A was tested as it will be used, and every failure would have been seen
    handles: [timing]
    drawbacks: >-
      The doubt about channel B is a judgement, not a measurement. The source treats missed deadlines;
      wrong values and hardware faults need arguments of their own. For rates and for uncertain
      inputs, use the model `perfect-channel`.
    cost: A second processor and a second, smaller program, with its static analysis.
    modifiability: Features can be added to A alone, which must then be tested anew. Any change to B reopens its analysis.
    execution_time: None, as the channels run side by side. B's pessimistic bounds leave much of its processor idle.
    techniques: [diverse-programming, redundant-hardware]
    formula: perfect-pair
    example: {failure: 1e-3, imperfect: 1e-3}
    selection:
      channels: 2
      needs: [software-diversity]
      offers: [availability, reliability]
      detection: medium
      expense: 4
    source: Burns & Littlewood 2010. It names no IEC 61508 techniques; the two listed are this catalogue's choice.
