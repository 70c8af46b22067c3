# Several hardware channels, so that the function survives the loss of one.
patterns:
  homogeneous-duplex:
    title: Homogeneous duplex
    aliases: [standby spare, dynamic redundancy, two-channel redundancy, HmD]
    group: hardware
    summary: A copy of the channel stands by and takes over.
    context: >-
      Stopping is not safe, parts wear out or break far more often than the design errs, and a third
      channel is more than the budget, weight or power allows.
    problem: Keep the function alive through one hardware breakdown, with only two channels.
    structure:
      parts:
        Primary: Drives the plant while it is healthy.
        Standby: The same design again, running in step, idling or switched off.
        Comparator: Notices a disagreement, then uses range checks or self-tests to find the guilty channel.
        Switch: Connects the channel that the comparator trusts.
      links:
        - [Input, Primary]
        - [Input, Standby]
        - [Primary, Switch]
        - [Primary, Comparator]
        - [Standby, Comparator]
        - [Standby, Switch]
        - [Comparator, Switch, selects]
        - [Switch, Output]
      sketch: |2
                ┌─► [Primary] ──┬───────────────┐
                │               ▼               ▼
        Input ──┤         [Comparator] ───► [Switch] ──► Output
                │               ▲               ▲
                └─► [Standby] ──┴───────────────┘
    assumptions:
      independence: The channels share no supply, clock, sensor or surroundings that could fail both
      design: Design faults, which both copies contain, are counted as common failures or shown to be negligible
      comparator: The comparator and the switch fail no more often than the model allows
      changeover: The plant tolerates the time and the data lost in a changeover
    handles: [random]
    drawbacks: >-
      A design fault strikes both copies at once. Two results show that one is wrong but not which: at
      a coverage of one half or less, the pair is no better than one channel.
    cost: Twice the hardware, plus comparator and switch. The channel is developed once.
    modifiability: As for one channel, though the comparator's checks must follow each change.
    execution_time: Unchanged, unless the checks run in software. A changeover takes time, most with a cold standby.
    techniques: [redundant-hardware, fault-detection]
    formula: duplex
    example: {failure: 1e-3, coverage: 0.95}
    selection: {channels: 2, offers: [availability, reliability], detection: medium, expense: 3}
    source: Armoush 2010, section 7.3

  heterogeneous-duplex:
    title: Heterogeneous duplex
    aliases: [diverse redundancy, heterogeneous redundancy, HtD]
    group: hardware
    summary: A differently built channel stands by and takes over.
    context: >-
      Stopping is not safe, design mistakes are as much a worry as breakdowns, and the function can be
      built a second time from other technology.
    problem: Keep the function alive when one channel breaks or meets a flaw in its own design.
    structure:
      parts:
        Primary: Drives the plant while it is healthy.
        Diverse standby: Does the same job with other components, from another team.
        Comparator: Notices a disagreement beyond the normal spread of the two designs, and finds the guilty one.
        Switch: Connects the channel that the comparator trusts.
      links:
        - [Input, Primary]
        - [Input, Diverse standby]
        - [Primary, Switch]
        - [Primary, Comparator]
        - [Diverse standby, Comparator]
        - [Diverse standby, Switch]
        - [Comparator, Switch, selects]
        - [Switch, Output]
      sketch: |2
                ┌─► [Primary] ──────────┬───────────────┐
                │                       ▼               ▼
        Input ──┤                 [Comparator] ───► [Switch] ──► Output
                │                       ▲               ▲
                └─► [Diverse standby] ──┴───────────────┘
    assumptions:
      independence: The channels differ enough in design, parts and tools that one cause does not fail both
      specification: The specification from which both channels were built is right
      worse_channel: The failure probability in the model is that of the worse channel
      comparator: The comparator and the switch fail no more often than the model allows
      changeover: The plant tolerates the time and the data lost in a changeover
    handles: [random, systematic]
    drawbacks: >-
      A mistake in the shared requirements defeats both channels. Healthy channels differ a little, so
      the comparator needs a tolerance, inside which faults go unseen.
    cost: Twice the hardware and twice the development, plus comparator and switch.
    modifiability: Every change is made twice, by separate teams, and again in the comparator.
    execution_time: Unchanged, unless the checks run in software. A changeover takes time.
    techniques: [redundant-hardware, fault-detection, diverse-hardware]
    formula: duplex
    example: {failure: 1e-3, coverage: 0.95}
    selection:
      channels: 2
      needs: [hardware-diversity]
      offers: [availability, reliability]
      detection: high
      expense: 4
    source: Armoush 2010, section 7.4

  triple-modular-redundancy:
    title: Triple modular redundancy
    aliases: [TMR, 2oo3, triplex]
    group: hardware
    summary: Three like channels vote, and one may be wrong.
    context: Stopping is not safe, not one cycle may be lost, and there is room for three channels.
    problem: Ride through a hardware fault without first having to diagnose it.
    structure:
      parts:
        Channel 1: Computes the output.
        Channel 2: A copy, working at the same time.
        Channel 3: Another copy.
        Voter: Passes on the value on which two channels agree.
      links:
        - [Input, Channel 1]
        - [Input, Channel 2]
        - [Input, Channel 3]
        - [Channel 1, Voter]
        - [Channel 2, Voter]
        - [Channel 3, Voter]
        - [Voter, Output]
      sketch: |2
                ┌─► [Channel 1] ─┐
        Input ──┼─► [Channel 2] ─┼─► [Voter] ──► Output
                └─► [Channel 3] ─┘
    assumptions:
      independence: The channels share no supply, clock, sensor or surroundings that could fail two of them
      design: Design faults, which all three copies contain, are counted as common failures or shown to be negligible
      voter: The voter fails no more often than the model allows
      repair: An outvoted channel is reported and mended, so that each mission starts with three
    handles: [transient, random]
    drawbacks: >-
      Three copies of a design fault win the vote. The voter, and a sensor that feeds all channels,
      can each fail the whole. With one channel dead, the other two are worse than one alone.
    cost: Three times the hardware, plus a voter. The channel is developed once.
    modifiability: As for one channel.
    execution_time: Only the voter's delay is added, with or without a fault.
    techniques: [redundant-hardware, fault-detection]
    formula: vote
    fixed: {m: 2, n: 3}
    example: {failure: 1e-3}
    selection: {channels: 3, offers: [availability, reliability], detection: high, expense: 4}
    source: Armoush 2010, section 7.5

  m-out-of-n:
    title: M out of N
    aliases: [MooN, k-out-of-n, N-modular redundancy]
    group: hardware
    summary: N like channels vote, and M must agree.
    context: >-
      Three channels are not enough, or the balance between carrying on and being right has to be
      chosen. If M is more than a bare majority, the plant needs a safe state for when too few agree.
    problem: Tolerate several hardware faults, trading availability against safety by the choice of M.
    structure:
      parts:
        Channel 1: Computes the output.
        Channel 2: A copy, working at the same time.
        Channel N: The last of N copies.
        Voter: Passes on a value that M channels share, and otherwise gives up.
      links:
        - [Input, Channel 1]
        - [Input, Channel 2]
        - [Input, Channel N]
        - [Channel 1, Voter]
        - [Channel 2, Voter]
        - [Channel N, Voter]
        - [Voter, Output, M agree]
        - [Voter, Safe state, too few]
      sketch: |2
                ┌─► [Channel 1] ─┐            ┌─ M agree ─► Output
        Input ──┼─► [Channel 2] ─┼─► [Voter] ─┤
                └─► [Channel N] ─┘            └─ too few ─► Safe state
    assumptions:
      independence: The channels share no supply, clock, sensor or surroundings that could fail several of them
      design: Design faults, which all copies contain, are counted as common failures or shown to be negligible
      voter: The voter fails no more often than the model allows
      no_agreement: The system is safe when fewer than M channels agree
    handles: [transient, random]
    drawbacks: >-
      Beyond a few channels, common causes and the voter decide the result and further copies add
      nothing. If M is not a majority, right and wrong channels can both reach it.
    cost: N times the hardware, plus a voter. The channel is developed once.
    modifiability: As for one channel. Another M or N changes only the voter.
    execution_time: Only the voter's delay is added.
    techniques: [redundant-hardware, fault-detection]
    formula: vote
    example: {failure: 1e-3, m: 3, n: 5}
    selection: {channels: 4, offers: [availability, reliability], detection: high, expense: 5}
    source: Armoush 2010, section 7.6
