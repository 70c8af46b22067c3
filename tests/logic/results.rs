//! Results against closed forms.

use super::common::{Folder, assert_close};
use super::{expect, fails, model};

#[test]
fn a_repairable_pair_has_the_textbook_long_run() {
    let case = model(
        "kind: block-diagram
         time: 10 h
         blocks: {a: {rate: 0.01/h, repair: 10 h}, b: {rate: 0.01/h, repair: 10 h}}
         structure: {parallel: [a, b]}",
    );
    let (down, at_time) = (1.0 / 11.0, fails(1.1) / 11.0);
    expect(
        &case,
        ".",
        &[
            ("m.unreliability", fails(0.1).powi(2)),
            ("m.mttf", 150.0),
            ("m.availability", 1.0 - at_time * at_time),
            ("m.steady_unavailability", down * down),
            // Both are under repair, and the first to be mended ends the outage.
            ("m.mttr", 5.0),
            ("m.mtbf", 5.0 / (down * down)),
            (
                "m.average_unavailability",
                (1.0 - 2.0 * fails(1.1) / 1.1 + fails(2.2) / 2.2) * down * down,
            ),
        ],
    );
}

#[test]
fn lives_many_decades_apart_all_count() {
    let case = model(
        "kind: block-diagram
         time: 1 h
         blocks: {fast: {rate: 1e3/h}, slow: {rate: 1e-12/h}, never: {rate: 0/h}}
         structure: {series: [never, {parallel: [fast, slow]}]}",
    );
    expect(&case, ".", &[("m.mttf", 1e12), ("m.single_points", 1.0)]);
    case.edit("case.yaml", "series", "parallel");
    assert_eq!(case.run("eval . m.mttf --json").mean("m.mttf"), f64::INFINITY);
}

#[test]
fn a_common_cause_splits_a_probability_a_rate_or_a_hazard() {
    let pair = |part: &str| {
        model(&format!(
            "kind: block-diagram
             time: 100 h
             blocks: {{a: {part}, b: {part}}}
             common_cause: {{both: {{members: [a, b], beta: 10 %}}}}
             structure: {{parallel: [a, b]}}"
        ))
    };
    let either = |common: f64, own: f64| common + (1.0 - common) * own * own;
    expect(
        &pair("{probability: 0.2}"),
        ".",
        &[("m.unreliability", either(0.02, 0.18)), ("m.cut_sets", 2.0)],
    );
    expect(
        &pair("{rate: 1e-3/h}"),
        ".",
        &[("m.unreliability", either(fails(0.01), fails(0.09))), ("m.mttf", 2e3 - 1e3 / 1.9)],
    );
    expect(
        &pair("{weibull: {shape: 2, scale: 200 h}}"),
        ".",
        &[("m.unreliability", either(fails(0.025), fails(0.225)))],
    );
}

#[test]
fn proof_tests_average_as_a_sawtooth_and_a_lucky_moment_is_flagged() {
    let case = model(
        "kind: fault-tree
         time: 4000 h
         top: both
         gates: {both: {and: [a, b]}}
         events: {a: {rate: 1e-4/h, proof_test: 1000 h}, b: {rate: 1e-4/h, proof_test: 1000 h}}",
    );
    expect(
        &case,
        ".",
        &[("m.average_probability", 1.0 - 2.0 * fails(0.1) / 0.1 + fails(0.2) / 0.2)],
    );
    assert!(!expect(&case, ".", &[("m.probability", fails(0.1).powi(2))]).finds("just-tested"));
    case.edit("case.yaml", "4000 h", "4010 h");
    assert!(expect(&case, ".", &[("m.probability", fails(0.001).powi(2))]).finds("just-tested"));
}

#[test]
fn gates_nest_and_house_events_switch() {
    let case = model(
        "kind: fault-tree
         top: t
         gates: {t: {or: [a, inner]}, inner: {and: [b, {not: spare_fitted}]}}
         events: {a: {probability: 0.1}, b: {probability: 0.2}, spare_fitted: {house: false}}",
    );
    expect(
        &case,
        ".",
        &[
            ("m.probability", 0.28),
            ("m.probability.inner", 0.2),
            ("m.fussell_vesely.a", 0.08 / 0.28),
        ],
    );
    expect(
        case.edit("case.yaml", "false", "true"),
        ".",
        &[("m.probability", 0.1), ("m.raw.b", 1.0)],
    );
}

const TESTED: &str = "
evidence:
  t1: {kind: operational-test, exposure: 98 demands, failures: 1}
  t2: {kind: operational-test, exposure: 48 demands, failures: 0}
quantities: {p: {evidence: t1}, q: {evidence: t2}}
models:
  m: {kind: fault-tree, top: t, gates: {t: {and: [a, b]}}, events: {a: {probability: p}, b: {probability: q}}}
";

#[test]
fn independent_posteriors_give_an_exact_mean_and_a_shared_one_is_sampled() {
    let case = Folder::with_case(TESTED);
    assert!(expect(&case, ".", &[("m.probability", 0.02 * 0.02)]).finds("independence-assumed"));
    let run = case
        .edit("case.yaml", "probability: q", "probability: p")
        .run("eval . m.probability --json");
    assert_close(run.mean("m.probability"), 2.0 * 3.0 / (100.0 * 101.0), 0.01);
}

#[test]
fn a_part_with_no_evidence_counts_as_failed() {
    let case = Folder::with_case(
        "quantities: {unknown: {prior: uniform, unit: /h}}
models:
  m: {kind: block-diagram, time: 1 h, structure: {parallel: [a, b]},
      blocks: {a: {rate: unknown, repair: 1 h}, b: {rate: 1/h, repair: 1 h}}}
samples: 100",
    );
    expect(
        &case,
        ".",
        &[("m.unreliability", fails(1.0)), ("m.mttf", 1.0), ("m.steady_unavailability", 0.5)],
    );
}

#[test]
fn sequences_need_not_cover_what_cannot_happen() {
    let case = model(
        "kind: event-tree
         initiator: 2/yr
         events: {power: {probability: 0.1}, pump: {probability: 0.2}}
         gates: {cooling: {or: [power, pump]}}
         sequences: [{works: cooling, outcome: ok}, {fails: power, outcome: dark}, {fails: cooling, works: power, outcome: hot}]",
    );
    expect(
        &case,
        ".",
        &[("m.frequency.ok", 1.44), ("m.average_frequency.dark", 0.2), ("m.probability.hot", 0.18)],
    );
}

#[test]
fn ten_thousand_gates_in_one_chain_are_solved() {
    const GATES: usize = 10_000;
    let gates =
        (0..GATES).map(|at| format!("g{at}: {{{}: [g{}, e{at}]}}", ["or", "and"][at % 2], at + 1));
    let events = (0..GATES).map(|at| format!("e{at}: {{probability: 0.5}}"));
    let [gates, events] =
        [gates.collect::<Vec<_>>(), events.collect()].map(|items| items.join(", "));
    let case = model(&format!(
        "kind: fault-tree\ntop: g0\ngates: {{{gates}}}\nevents: {{{events}, g{GATES}: {{probability: 0}}}}"
    ));
    // The fixed point of x = 1/2 + x/4.
    expect(&case, ".", &[("m.probability", 2.0 / 3.0), ("m.cut_sets", 5001.0)]);
}

#[test]
fn the_example_passes_and_its_report_shows_the_causes() {
    let case = Folder::copy_of("cases/pressure-protection");
    // Fewer samples could not show the confidence that its targets ask for.
    case.edit("case.yaml", "samples: 2000", "samples: 500");
    let run = case.run("assess . --json");
    assert_eq!(run.exits(0).json["hazards"]["H1"]["risk"], "III");
    let (pilot, line) = (fails((2.0f64 / 7.0).powf(2.5)), fails(0.006));
    assert_close(
        run.mean("pilots.unreliability"),
        line + (1.0 - line) * pilot * pilot * (3.0 - 2.0 * pilot),
        1e-9,
    );
    case.run("report . --out r.md").exits(0);
    let report = case.read("r.md");
    for shown in [
        "Single points of failure: `tappings`, `sand` and `solver`",
        "Event tree of",
        "Block diagram of",
        "against time",
    ] {
        assert!(report.contains(shown), "{shown}");
    }
}
