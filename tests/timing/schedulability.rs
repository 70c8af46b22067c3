use crate::common::{Folder, assert_close};
use crate::{assess, resting_on};

/// The tasks start on line 9.
fn schedule(policy: &str, tasks: &[&str]) -> Folder {
    resting_on(
        "models",
        &format!("kind: schedulability\npolicy: {policy}\ntasks:\n  {}", tasks.join("\n  ")),
    )
}

#[test]
fn jitter_blocking_and_context_switches_add_up() {
    let case = schedule(
        "fixed-priority",
        &[
            "a: {wcet: 1 ms, period: 5 ms, jitter: 2 ms, blocking: 0.5 ms}",
            "b: {wcet: 3 ms, period: 20 ms, jitter: 1 ms}",
        ],
    );
    let run = assess(case.edit("case.yaml", "tasks:", "context_switch: 50 us\n    tasks:"));
    assert_close(run.exits(0).mean("m.response.a"), 2.0 + 0.5 + 1.1, 1e-12);
    assert_close(run.mean("m.response.b"), 1.0 + 3.1 + 2.0 * 1.1, 1e-12);
    assert_close(run.mean("m.slack.b"), 13.7, 1e-12);
    assert_close(run.mean("m.utilisation"), 1.1 / 5.0 + 3.1 / 20.0, 1e-12);
}

#[test]
fn growth_is_the_room_left_or_the_cut_needed() {
    let growth = |policy, wcet: &str| {
        let second = format!("b: {{wcet: {wcet}, period: 6 ms}}");
        assess(&schedule(policy, &["a: {wcet: 1 ms, period: 4 ms}", &second])).mean("m.growth")
    };
    // Under fixed priorities `b` must fit beside two jobs of `a`. EDF can fill the processor.
    assert_eq!(growth("fixed-priority", "3 ms"), 1.2);
    assert_eq!(growth("fixed-priority", "6 ms"), 0.75);
    assert_eq!(growth("edf", "1.5 ms"), 2.0);
}

#[test]
fn the_extended_deadline_decides_and_a_late_response_is_still_reported() {
    let case = schedule(
        "fixed-priority",
        &[
            "a: {wcet: 2 ms, period: 4 ms}",
            "b: {wcet: 3 ms, period: 20 ms, deadline: 6 ms, extended_deadline: 7 ms}",
        ],
    );
    let run = assess(&case);
    assert_eq!(
        (run.exits(0).findings(), run.mean("m.slack.b")),
        (vec![("extended-deadline-needed", 10)], 0.0)
    );
    let run = assess(case.edit("case.yaml", "7 ms", "6.999999 ms"));
    assert_eq!((run.status("G1"), run.findings()), ("refuted", vec![("deadline-missed", 10)]));
}

#[test]
fn equal_priorities_take_the_worse_order() {
    let tasks = [
        "a: {wcet: 1 ms, period: 9 ms, priority: 1}",
        "b: {wcet: 2 ms, period: 8 ms, priority: 1}",
    ];
    let run = assess(&schedule("fixed-priority", &tasks));
    assert_eq!(run.findings(), [("equal-priorities", 10)]);
    assert_close(run.mean("m.response.a"), 3.0, 1e-12);
    assert_close(run.mean("m.response.b"), 3.0, 1e-12);
}

#[test]
fn every_mistake_is_placed() {
    let tasks = [
        "a: {wcet: 1 ms, period: 0 ms, priority: 1}",
        "b: {wcet: 1, period: 5 ms, priority: 2}",
        "c: {wcet: 1 ms, period: 5 ms}",
        "d: {wcet: 1 ms, period: 5 ms, priority: 0}",
        "e: {wcet: 1 ms, period: 5 ms, priority: 3, jitter: -1 ms}",
    ];
    let wanted = [
        ("bad-value", 9),
        ("unit-mismatch", 10),
        ("missing-key", 11),
        ("bad-value", 12),
        ("bad-value", 13),
    ];
    assert_eq!(assess(&schedule("fixed-priority", &tasks)).exits(2).findings(), wanted);
    let short = schedule("edf", &["a: {wcet: 1 ms, period: 5 ms, extended_deadline: 4 ms}"]);
    assert_eq!(assess(&short).exits(2).findings(), [("bad-value", 9)]);
    assert_eq!(assess(&schedule("edf", &[])).exits(2).findings()[0].0, "bad-value");
}

#[test]
fn times_that_differ_by_any_factor_stay_on_the_safe_side() {
    for policy in ["fixed-priority", "edf"] {
        for huge in ["1 yr", "1e300 h"] {
            let slow = format!("b: {{wcet: 1 ms, period: {huge}, jitter: {huge}}}");
            let run = assess(&schedule(policy, &["a: {wcet: 2 ns, period: 1 ns}", &slow]));
            assert_eq!(run.exits(1).mean("m.response.a"), f64::INFINITY);
        }
    }
}

#[test]
fn an_uncertain_wcet_needs_a_confidence() {
    let case = schedule("edf", &["a: {wcet: 1 ms / (1 - p), period: 2 ms}"]);
    // With p ~ Beta(1, 4), the WCET fits if p ≤ 1/2, which has the chance 15/16.
    let quantity = "samples: 1000\nquantities: {p: {prior: {kind: beta, a: 1, b: 4}}}\nmodels:";
    assert_eq!(assess(case.edit("case.yaml", "models:", quantity)).status("G1"), "open");
    assert_eq!(
        assess(case.edit("case.yaml", "tasks:", "confidence: 0.9\n    tasks:")).status("G1"),
        "supported"
    );
    assert_eq!(assess(case.edit("case.yaml", "0.9", "0.94")).status("G1"), "open");
}

#[test]
fn a_loose_bound_leaves_the_claim_open_and_does_not_refute_it() {
    // Full load and periods with no common factor: the busy period holds some 1e14 jobs.
    let tasks = [
        "a: {wcet: 10000019 ns, period: 3 * 10000019 ns}",
        "b: {wcet: 10000079 ns, period: 3 * 10000079 ns}",
        "c: {wcet: 10000103 ns, period: 3 * 10000103 ns, deadline: 80 ms, jitter: k * 1 ns}",
    ];
    let case = schedule("fixed-priority", &tasks);
    // The uncertain jitter spreads the work over all cores.
    let quantity = "quantities: {k: {prior: {kind: beta, a: 1, b: 1}}}\nmodels:";
    let run = assess(case.edit("case.yaml", "models:", quantity));
    assert!(run.status("G1") == "open" && run.finds("response-bounded"));
}
