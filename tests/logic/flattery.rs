//! Ways in which a result could look better than the system is.

use super::common::{Folder, Run, assert_close};

/// Judges a target on a tree of one event.
fn judged(target: &str, time: &str, event: &str) -> Run {
    let case = Folder::with_case(&format!(
        "claims: {{G: {{text: Safe enough, target: {{of: {target}}}}}}}
models:
  m: {{kind: fault-tree, time: {time}, top: t, gates: {{t: {{or: [a]}}}}, events: {{a: {{{event}}}}}}}
  d: {{kind: block-diagram, time: 1 h, structure: b, blocks: {{b: {{rate: 1e-5/h}}}}}}"
    ));
    case.run("assess . --json")
}

#[test]
fn an_unreliability_has_no_sil_under_any_name() {
    for (of, event, exit) in [
        ("m.probability", "rate: 1e-5/h", 2),
        ("d.unavailability", "probability: 0", 2),
        ("m.probability", "probability: d.unreliability", 2),
        ("m.probability", "probability: 1e-5/cycle", 2),
        ("m.probability", "probability: 1e-5", 0),
        ("m.probability", "rate: 1e-5/h, proof_test: 1 h", 0),
        ("m.average_probability", "rate: 1e-5/h", 1),
    ] {
        assert_eq!(judged(&format!("{of}, sil: 4"), "1 h", event).exit, exit, "{of} {event}");
    }
}

#[test]
fn a_time_that_flatters_proof_tests_stops_a_pass() {
    for (measure, time, repair, just_tested, short) in [
        ("probability", "1001 h", "1 h", true, false),
        ("probability.t", "1001 h", "1 h", true, false),
        ("probability", "1000 h", "1 h", false, false),
        ("probability", "10 h", "1 h", false, true),
        ("average_probability", "1001 h", "1 h", false, false),
        ("average_probability", "10 h", "1 h", false, true),
        ("average_probability", "1500 h", "1 h", false, true),
        // No repair begins before the first test.
        ("average_probability", "1000 h", "100 h", false, true),
        ("average_probability", "10000 h", "100 h", false, false),
    ] {
        let event = format!("rate: 1e-5/h, proof_test: 1000 h, repair: {repair}");
        let run = judged(&format!("m.{measure}, below: 0.5"), time, &event);
        let found = (
            run.exits(i32::from(just_tested || short)).finds("just-tested"),
            run.finds("short-mission"),
        );
        assert_eq!(found, (just_tested, short), "{measure} {time} {repair}");
    }
}

#[test]
fn results_that_share_a_part_are_not_multiplied_in_silence() {
    let both = |second: &str| {
        let case = Folder::with_case(&format!(
            "quantities: {{q: {{value: u.probability.B}}}}
models:
  u: {{kind: fault-tree, top: T, gates: {{T: {{and: [A, B, C]}}, A: {{or: [power, x]}}, B: {{or: [power, y]}}, C: {{or: [y]}}}},
      events: {{power: {{probability: 0.1}}, x: {{probability: 0.1}}, y: {{probability: 0.1}}}}}}
  v: {{kind: block-diagram, structure: power, blocks: {{power: {{probability: 0.1}}}}}}
  m: {{kind: fault-tree, top: T, gates: {{T: {{and: [a, b]}}}},
      events: {{a: {{probability: u.probability.A}}, b: {{probability: {second}}}}}}}"
        ));
        case.run("eval . m.probability --json")
    };
    for shares in ["u.probability.B", "2 * q", "u.probability"] {
        assert!(both(shares).exits(2).finds("duplicate-id"), "{shares}");
    }
    assert!(both("v.unavailability").exits(0).finds("shared-part"));
    for (apart, product) in [("u.probability.C", 0.019), ("u.probability.A", 0.19 * 0.19)] {
        let run = both(apart);
        assert!(!run.finds("shared-part"));
        assert_close(run.mean("m.probability"), product, 1e-12);
    }
}

#[test]
fn a_probability_that_is_capped_leaves_its_success_path_a_share() {
    let case = Folder::with_case(
        "quantities: {lam: {prior: {kind: gamma, shape: 1, exposure: 1000 h}}}
models:
  m: {kind: event-tree, initiator: 1, events: {a: {probability: lam * 1000 h}},
      sequences: [{works: a, outcome: live}, {fails: a, outcome: dead}]}",
    );
    // The mean of 1 − min(x, 1), with x exponential of mean 1.
    assert_close(
        case.run("eval . m.frequency.live --json").mean("m.frequency.live"),
        (-1f64).exp(),
        0.01,
    );
}

#[test]
fn an_input_is_not_multiplied_by_a_part_that_it_rests_on() {
    let tree = |gate: &str| {
        format!(
            "kind: fault-tree, top: T, gates: {{T: {{{gate}: [g, PART]}}}},
      events: {{g: {{probability: u.probability}}, PART: {{probability: 5e-3}}}}"
        )
    };
    let diagram = "kind: block-diagram, structure: {parallel: [g, PART]},
      blocks: {g: {probability: u.probability}, PART: {probability: 5e-3}}";
    let initiated =
        "kind: event-tree, initiator: u.probability, events: {PART: {probability: 5e-3}},
      sequences: [{works: PART, outcome: safe}, {fails: PART, outcome: loss}]";
    for (model, of, shared) in [
        (&*tree("and"), "probability", "open"),
        (&*tree("or"), "probability", "supported"),
        (diagram, "unavailability", "open"),
        (initiated, "frequency.loss", "open"),
    ] {
        for (part, status) in [("power", shared), ("battery", "supported")] {
            let case = Folder::with_case(&format!(
                "claims: {{G: {{text: Seldom, target: {{of: m.{of}, below: 0.1}}}}}}
models:
  u: {{kind: fault-tree, top: T, gates: {{T: {{or: [power]}}}}, events: {{power: {{probability: 5e-3}}}}}}
  m: {{{}}}",
                model.replace("PART", part)
            ));
            assert_eq!(case.run("assess . --json").status("G"), status, "{model} {part}");
        }
    }
}
