# One working channel, watched from outside.
patterns:
  monitor-actuator:
    title: Monitor-actuator
    aliases: [command-monitor, MA]
    group: hardware
    summary: A second channel measures the effect and shuts down on error.
    context: The plant has a safe state, and going there now and then is acceptable.
    problem: Keep one fault in the control path from doing harm, without paying for a second controller.
    structure:
      parts:
        Channel: Turns the set point into commands.
        Actuator: Acts on the plant.
        Monitor: Compares the set point with what its own sensors see, allowing for lag and noise.
      links:
        - [Set point, Channel]
        - [Set point, Monitor]
        - [Channel, Actuator]
        - [Actuator, Monitor, measured]
        - [Monitor, Safe state, mismatch]
      sketch: |2
        Set point ─┬─► [Channel] ──► [Actuator]
                   │                     │ measured
                   │                     ▼
                   └───────────────► [Monitor] ── mismatch ─► Safe state
    assumptions:
      safe_state: The monitor can bring the plant to a safe state in time, whatever the channel is doing
      independence: The monitor shares no sensor, supply or processor with the channel
      monitor: The monitor is tested often enough to be dead no more often than the model allows
      set_point: The set point, which both sides trust, is right
    handles: [random, systematic, actuation]
    drawbacks: Every fault that is caught stops the service. A dead monitor gives no sign until it is needed.
    cost: Further sensors and a second, much simpler channel to build and to develop.
    modifiability: Each new function of the channel needs a matching check, and perhaps a sensor.
    execution_time: None; the monitor runs alongside.
    techniques: [redundant-hardware, safety-bag]
    formula: monitor
    example: {failure: 1e-3, coverage: 0.99}
    selection: {channels: 2, needs: [fail-safe-state], offers: [direct-monitoring], detection: high, expense: 3}
    source: Armoush 2010, section 7.7

  sanity-check:
    title: Sanity check
    aliases: [plausibility check, SC]
    group: hardware
    summary: A crude second channel shuts down on gross error.
    context: The plant has a safe state, outages are acceptable, and only large deviations are dangerous.
    problem: Catch an output that is wildly wrong, as cheaply as possible.
    structure:
      parts:
        Channel: Turns the set point into commands.
        Actuator: Acts on the plant.
        Range check: Uses cheap sensors to see whether the effect is anywhere near the set point.
      links:
        - [Set point, Channel]
        - [Set point, Range check]
        - [Channel, Actuator]
        - [Actuator, Range check, measured]
        - [Range check, Safe state, far off]
      sketch: |2
        Set point ─┬─► [Channel] ──► [Actuator]
                   │                     │ measured
                   │                     ▼
                   └─────────────► [Range check] ── far off ─► Safe state
    assumptions:
      safe_state: The check can bring the plant to a safe state in time, whatever the channel is doing
      small_errors: An error that stays inside the checked range does no harm
      independence: The check shares no sensor, supply or processor with the channel
      monitor: The check is tested often enough to be dead no more often than the model allows
    handles: [random, systematic, actuation]
    drawbacks: Drift and other small errors pass. Every fault that is caught stops the service.
    cost: A few coarse sensors and a comparison; little to develop.
    modifiability: Easy. The limits seldom need to follow a change in the channel.
    execution_time: None; the check runs alongside.
    techniques: [redundant-hardware, safety-bag]
    formula: monitor
    example: {failure: 1e-3, coverage: 0.9}
    selection: {channels: 2, needs: [fail-safe-state], offers: [direct-monitoring], detection: medium, expense: 2}
    source: Armoush 2010, section 7.8

  watchdog:
    title: Watchdog
    aliases: [watchdog timer, heartbeat, WD]
    group: hardware
    summary: A timer acts when the channel's signs of life stop.
    context: The program runs to a known rhythm, and a reset or shutdown is a safe answer to losing it.
    problem: Notice that the program has hung, is late, or takes its steps in the wrong order.
    structure:
      parts:
        Channel: Does the work, and reports at fixed points on the way.
        Watchdog: Expects each report within its window. Asking for a computed key also exposes a loop that only reports.
        Clock: Belongs to the watchdog alone.
      links:
        - [Input, Channel]
        - [Channel, Output]
        - [Channel, Watchdog, heartbeat]
        - [Clock, Watchdog]
        - [Watchdog, Safe state, missed]
      sketch: |2
        Input ────► [Channel] ──► Output
                        │ heartbeat
                        ▼
        [Clock] ──► [Watchdog] ── missed ─► Safe state
    assumptions:
      safe_state: A reset or shutdown makes the plant safe in time, the timeout included
      independence: The watchdog has its own clock, and the channel cannot switch it off
      heartbeat: The channel cannot send its heartbeat without doing its work
      monitor: The watchdog is tested often enough to be dead no more often than the model allows
    handles: [timing]
    drawbacks: A wrong value that comes on time is never seen, so a watchdog is seldom enough by itself.
    cost: A timer and an oscillator. The cheapest pattern here.
    modifiability: Easy. Decide whether the new code has to report.
    execution_time: Next to none, apart from any self-tests that the watchdog calls for.
    techniques: [sequence-monitoring]
    formula: monitor
    example: {failure: 1e-3, coverage: 0.6}
    selection:
      channels: 1
      needs: [fail-safe-state]
      offers: [sequence-monitoring]
      detection: low
      expense: 1
    source: Armoush 2010, section 7.9

  safety-executive:
    title: Safety executive
    aliases: [safety kernel, SE]
    group: hardware
    summary: One coordinator runs the shutdown or hands over to a fallback.
    context: >-
      Cutting the power is not safe. Reaching a safe state takes an ordered series of actions, or a
      reduced controller has to take over, and the failed channel cannot be trusted with either.
    problem: Put all reactions to failure in one place, apart from the function that may fail.
    structure:
      parts:
        Channel: Does the work, and reports to the watchdog. There may be several.
        Watchdog: Raises the alarm when reports stop or come out of order.
        Executive: Picks the policy for this failure and steps through its measures.
        Fallback: A small controller that holds the plant safe in the channel's place.
      links:
        - [Input, Channel]
        - [Channel, Output]
        - [Channel, Watchdog, heartbeat]
        - [Watchdog, Executive, alarm]
        - [Executive, Fallback, starts]
        - [Fallback, Output]
      sketch: |2
        Input ──► [Channel] ─────────────────────────────────────► Output
                      │ heartbeat                                    ▲
                      ▼                                              │
                  [Watchdog] ─ alarm ─► [Executive] ─ starts ─► [Fallback]
    assumptions:
      independence: The channel, the executive and the fallback each have their own processor, memory and clock
      policies: There is a policy for every failure that is detected, and it ends in a safe state in time
      monitor: The watchdog and the executive fail no more often than the model allows
      takeover: The failed channel can be cut off from the actuators
    handles: [random, systematic, timing]
    drawbacks: Three subsystems to get right, and it still sees only what the watchdog sees.
    cost: High. Channel, executive and fallback are each developed and each need hardware.
    modifiability: Good. A policy can change without touching the channel, and the other way round.
    execution_time: None in normal running, apart from periodic self-tests.
    techniques: [sequence-monitoring, redundant-hardware, safety-bag, graceful-degradation]
    formula: executive
    example: {failure: 1e-3, coverage: 0.9, fallback_failure: 1e-3}
    selection:
      channels: 2
      needs: [hardware-diversity]
      offers: [reliability, sequence-monitoring, central-monitoring]
      detection: medium
      expense: 5
    source: Armoush 2010, section 7.10. Its Table 7.16 does not follow from Table 7.15; the grades here do.
