# Several versions of one program, written apart from the same specification.
patterns:
  n-version-programming:
    title: N-version programming
    aliases: [NVP, multi-version software]
    group: software
    summary: Separately written programs vote on each result.
    context: >-
      Bugs that outlive testing could do harm, a result cannot be checked except by computing it
      again, and there are teams and processors for at least three versions.
    problem: Mask a bug without having to recognise a wrong answer.
    structure:
      parts:
        Version 1: Computes the result.
        Version 2: Does the same, written by another team with other tools.
        Version N: The last of N versions, each on its own processor.
        Voter: Waits for all and passes on the result of more than half.
      links:
        - [Input, Version 1]
        - [Input, Version 2]
        - [Input, Version N]
        - [Version 1, Voter]
        - [Version 2, Voter]
        - [Version N, Voter]
        - [Voter, Output, majority]
        - [Voter, Safe state, none]
      sketch: |2
                ┌─► [Version 1] ─┐            ┌─ majority ─► Output
        Input ──┼─► [Version 2] ─┼─► [Voter] ─┤
                └─► [Version N] ─┘            └─ none ─────► Safe state
    assumptions:
      independence: The versions fail on the same input no more often than the model allows
      specification: The specification from which all versions were written is right
      voter: The voter fails no more often than the model allows, and sees right results as equal
      no_agreement: The system is safe when there is no majority
    handles: [software]
    drawbacks: >-
      Teams tend to stumble over the same hard inputs, so the gain is less than the formula promises.
      Where several answers are right, the voter cannot tell.
    cost: N processors. Each further version adds about three quarters of the cost of the first.
    modifiability: A bug is fixed in one version, but a new requirement goes through all N teams.
    execution_time: That of the slowest version, plus the vote.
    techniques: [diverse-programming, fault-detection]
    formula: majority
    example: {failure: 1e-3, n: 3}
    selection:
      channels: 3
      needs: [software-diversity]
      offers: [availability, reliability]
      detection: medium
      expense: 4
    source: Armoush 2010, section 8.5

  recovery-block:
    title: Recovery block
    aliases: [RB, backward recovery]
    group: software
    summary: If a result fails its test, roll back and try another version.
    context: >-
      Bugs that outlive testing could do harm, checking a result is much easier than computing it,
      and there is one processor with time to spare.
    problem: Recover from a bug at run time without further hardware.
    structure:
      parts:
        Checkpoint: Saves the state before the first attempt and restores it before each further one.
        Next version: The primary at first, then each alternate in turn.
        Acceptance test: Decides whether a result may be used.
      links:
        - [Input, Checkpoint]
        - [Checkpoint, Next version]
        - [Next version, Acceptance test]
        - [Acceptance test, Output, passed]
        - [Acceptance test, Checkpoint, rejected]
        - [Acceptance test, Safe state, none left]
      sketch: |2
        Input ──► [Checkpoint] ──► [Next version] ──► [Acceptance test] ──► Output
                       ▲                                 │       │ none left
                       └──────────── rejected ───────────┘       └────────► Safe state
    assumptions:
      independence: The versions fail on the same input no more often than the model allows
      specification: The specification from which the versions and the test were written is right
      acceptance_test: The errors of the acceptance test are no more alike from version to version than the model allows
      rollback: A rejected version leaves no trace, in memory or in the plant
      deadline: Running and testing all N versions meets the deadline
      no_result: The system is safe when every version is rejected
    handles: [software]
    drawbacks: Safety rests on the test alone. One wrong result that passes is delivered, however many versions wait.
    cost: No further processors. N versions to write, and the test.
    modifiability: A bug is fixed in one version and the test stands alone, but a new requirement touches them all.
    execution_time: Usually one version and one test; at worst N of each.
    techniques: [diverse-programming, fault-detection, recovery-block]
    formula: recovery-block
    example: {failure: 1e-3, n: 3, false_accept: 0.05, false_reject: 1e-3}
    selection:
      channels: 1
      needs: [software-diversity, acceptance-test]
      offers: [availability, reliability]
      suits: [effective-test, safety-first]
      detection: medium
      expense: 3
    source: Armoush 2010, section 8.6

  acceptance-voting:
    title: Acceptance voting
    aliases: [AV]
    group: software
    summary: Only results that pass a test may vote.
    context: >-
      The highest integrity is asked for, results can be checked, and there are teams and processors
      for several versions.
    problem: Keep wrong results from outvoting a right one.
    structure:
      parts:
        Version 1: Computes the result.
        Version N: The last of N separately written versions, all running at once.
        Test 1: Lets the result of version 1 through if it looks right.
        Test N: Does the same for version N.
        Voter: Takes the majority of however many results arrive, even of one.
      links:
        - [Input, Version 1]
        - [Input, Version N]
        - [Version 1, Test 1]
        - [Version N, Test N]
        - [Test 1, Voter]
        - [Test N, Voter]
        - [Voter, Output]
        - [Voter, Safe state, none passed]
      sketch: |2
                ┌─► [Version 1] ──► [Test 1] ─┐            ┌───────────────► Output
        Input ──┤        ⋮             ⋮      ├─► [Voter] ─┤
                └─► [Version N] ──► [Test N] ─┘            └─ none passed ─► Safe state
    assumptions:
      independence: The versions fail on the same input no more often than the model allows
      specification: The specification from which the versions and the test were written is right
      acceptance_test: The errors of the acceptance test are no more alike from version to version than the model allows
      voter: The voter fails no more often than the model allows, with any number of inputs
      no_result: The system is safe when every version is rejected
    handles: [software]
    drawbacks: A test that rejects right results silences good versions. If all share that test, it stops the system.
    cost: N processors, N versions, the test and a voter.
    modifiability: Test and voter can change by themselves, but a new requirement goes through all N teams.
    execution_time: That of the slowest version, plus its test and the vote.
    techniques: [diverse-programming, fault-detection]
    formula: acceptance-voting
    example: {failure: 1e-3, n: 3, false_accept: 0.05, false_reject: 1e-3}
    selection:
      channels: 3
      needs: [software-diversity, acceptance-test]
      offers: [availability, reliability]
      suits: [effective-test, safety-first]
      detection: high
      expense: 5
    source: Armoush 2010, section 8.7

  n-self-checking:
    title: N self-checking programming
    aliases: [NSCP, self-checking pairs, dual-dual]
    group: software
    summary: Pairs of versions check each other; a spare pair takes over.
    context: >-
      Bugs that outlive testing could do harm, no test for results is known, and there are teams and
      processors for four or more versions.
    problem: Build units that fall silent when wrong, so that a plain switch can replace the voter.
    structure:
      parts:
        Version 1: Half of the active pair.
        Version 2: The other half, written separately.
        Version 3: Half of a spare pair, which is already running.
        Version 4: The other half.
        Compare A: Withdraws the active pair if its results differ.
        Compare B: Does the same for the spare pair.
        Selector: Uses the first pair that agrees, and stops the system if none does.
      links:
        - [Input, Version 1]
        - [Input, Version 2]
        - [Input, Version 3]
        - [Input, Version 4]
        - [Version 1, Compare A]
        - [Version 2, Compare A]
        - [Version 3, Compare B]
        - [Version 4, Compare B]
        - [Compare A, Selector]
        - [Compare B, Selector]
        - [Selector, Output]
      sketch: |2
                ┌─► [Version 1] ─┬─► [Compare A] ─┐
                ├─► [Version 2] ─┘                │
        Input ──┤                                 ├─► [Selector] ──► Output
                ├─► [Version 3] ─┐                │
                └─► [Version 4] ─┴─► [Compare B] ─┘
    assumptions:
      independence: The versions fail on the same input no more often than the model allows
      specification: The specification from which all versions were written is right
      comparator: The comparators and the selector fail no more often than the model allows
      same_inputs: All versions see the same inputs at the same moment
      no_agreement: The system is safe when no pair agrees
    handles: [software]
    drawbacks: Four versions tolerate one fault, where a vote needs three. A pair that agrees on a wrong result is believed.
    cost: The highest of the software patterns, with four versions and four processors at the least.
    modifiability: Versions can be paired anew, but a new requirement goes through all N teams.
    execution_time: That of the slower version of a pair, plus the comparison. Spares need no time to start.
    techniques: [diverse-programming, fault-detection]
    formula: self-checking
    example: {failure: 1e-3, n: 4}
    selection:
      channels: 4
      needs: [software-diversity]
      offers: [availability, reliability]
      suits: [safety-first]
      detection: high
      expense: 5
    source: Armoush 2010, section 8.8. Its Eq. 8.29 lets a spare pair undo an agreed wrong result; the formula here does not.

  recovery-block-backup-voting:
    title: Recovery block with backup voting
    aliases: [RBBV]
    group: software
    summary: A recovery block whose rejected results get a last vote.
    context: There is one processor with time to spare, and the best test to be had often rejects good results.
    problem: Keep an over-strict acceptance test from stopping a system whose versions are right.
    structure:
      parts:
        Checkpoint: Saves the state before the first attempt and restores it before each further one.
        Next version: The primary at first, then each alternate in turn. Its result is kept.
        Acceptance test: Decides whether a result may be used at once.
        Voter: When all were rejected, overrules the test if most of the kept results agree.
      links:
        - [Input, Checkpoint]
        - [Checkpoint, Next version]
        - [Next version, Acceptance test]
        - [Acceptance test, Output, passed]
        - [Acceptance test, Checkpoint, rejected]
        - [Acceptance test, Voter, none left]
        - [Voter, Output, majority]
        - [Voter, Safe state, none]
      sketch: |2
        Input ──► [Checkpoint] ──► [Next version] ──► [Acceptance test] ───► Output
                       ▲                                 │   │ none left       ▲
                       └──────────── rejected ───────────┘   ▼                 │
                                    Safe state ◄── none ─ [Voter] ─ majority ──┘
    assumptions:
      independence: The versions fail on the same input no more often than the model allows
      specification: The specification from which the versions and the test were written is right
      acceptance_test: The errors of the acceptance test are no more alike from version to version than the model allows
      rollback: A rejected version leaves no trace but its kept result
      voter: The voter and the store of results fail no more often than the model allows
      deadline: Running and testing all N versions, then voting, meets the deadline
      no_result: The system is safe when the kept results have no majority
    handles: [software]
    drawbacks: >-
      It buys reliability with safety. When the versions share a bug and the test rightly rejects them
      all, the vote delivers the wrong result after all.
    cost: That of a recovery block, plus a voter and memory for N results.
    modifiability: Test and voter can change by themselves, but a new requirement touches every version.
    execution_time: At worst N versions, N tests and a vote; with a weak test that is not rare.
    techniques: [diverse-programming, fault-detection, recovery-block]
    formula: backup-voting
    example: {failure: 1e-3, n: 3, false_accept: 0.05, false_reject: 0.05}
    selection:
      channels: 1
      needs: [software-diversity, acceptance-test]
      offers: [availability, reliability]
      suits: [weak-test, reliability-first]
      detection: medium
      expense: 3
    source: Armoush 2010, section 8.9
