use super::common::assert_close;
use super::{Folder, assess};

const TWO_TESTS: &str = "
evidence:
  hours: {kind: operational-test, exposure: 1000 h, failures: 0}
  more: {kind: operational-test, exposure: 1000 h, failures: 0}
  trips: {kind: operational-test, exposure: 98 demands, failures: 0}
  review: {kind: document, ref: R}
quantities:
  a: {evidence: hours}
  b: {evidence: more}
  again: {evidence: hours}
  p: {evidence: trips}
";

#[test]
fn needs_are_found_through_an_expression() {
    // 1/(1000 + x) + 1/1000 < 1.25e-3 at x = 3000; no x brings it under 1e-3.
    let run = assess(&format!(
        "claims:\n  G: {{target: {{of: a + b, below: 1.25e-3/h}}}}\n  H: {{target: {{of: a + b, below: 0.9e-3/h}}}}{TWO_TESTS}"
    ));
    assert_close(run.number("/claims/G/needs/a/value"), 3000.0, 1e-8);
    assert_eq!(run.number("/claims/H/needs/b/value"), f64::INFINITY);
    assert!(run.finds("independence-assumed"));
}

#[test]
fn needed_demands_are_whole_and_enough() {
    // The mean is 1/(n + 2), which is strictly below 1e-3 from n = 999.
    for of in ["p", "1 * p"] {
        let run = assess(&format!("claims:\n  G: {{target: {{of: {of}, sil: 3}}}}{TWO_TESTS}"));
        assert_eq!(run.number("/claims/G/needs/p/value"), 901.0, "{of}");
    }
}

#[test]
fn a_sampled_confidence_stays_under_the_true_one() {
    // a + b is Gamma(2, 1000 h).
    let run = assess(&format!(
        "claims:\n  G: {{target: {{of: a + b, below: 5e-3/h, confidence: 0.9}}}}{TWO_TESTS}"
    ));
    let (truth, confidence) = (1.0 - 6.0 * (-5f64).exp(), run.number("/claims/G/confidence"));
    assert!(confidence < truth && confidence > truth - 0.01, "{confidence}");
    let run = assess(&format!(
        "claims:\n  G: {{target: {{of: a + b, below: 0.02/h, confidence: 0.9999}}}}{TWO_TESTS}"
    ));
    assert!(run.status("G") == "open" && run.finds("too-few-samples"));
}

#[test]
fn one_test_never_counts_twice() {
    assert!(
        assess(&format!(
            "claims:\n  G: {{target: {{of: a * again * 1 h, below: 1/h}}}}{TWO_TESTS}"
        ))
        .exits(2)
        .finds("duplicate-id")
    );
}

#[test]
fn channels_that_share_a_belief_take_the_worst_dependence() {
    let run = assess(&format!(
        "claims:\n  I: {{supported_by: review}}{TWO_TESTS}  doubt: {{prior: {{kind: beta, a: 1, b: 999}}}}
models:\n  pair: {{kind: perfect-channel, reliable: doubt * 1/h, imperfect: doubt, independence: I}}"
    ));
    assert!(run.finds("dependence-assumed"));
    // E[p²] = 2 / (1000 × 1001), twice what independence would give.
    let mean = run.mean("pair.bound");
    assert!((1.998e-6..2.3e-6).contains(&mean), "{mean}");
}

#[test]
fn a_worst_case_cannot_show_that_something_is_large() {
    let model = "models:\n  pair: {kind: perfect-channel, reliable: a, imperfect: p}";
    for target in [
        "of: pair.bound, above: 1e-9/h, confidence: 0.5",
        "of: b - pair.bound, below: 1/h",
        "of: pair.improvement, above: 2, confidence: 0.9",
        "of: a / pair.improvement, below: 1/h",
    ] {
        assert!(
            assess(&format!("claims:\n  G: {{target: {{{target}}}}}{TWO_TESTS}{model}"))
                .exits(2)
                .finds("bad-value"),
            "{target}"
        );
    }
}

#[test]
fn a_sil_needs_a_rate_per_time_or_a_probability_per_demand() {
    for (value, code) in [
        ("1e-9/cycle", "bad-value"),
        ("1e-9/km", "unit-mismatch"),
        ("3 h", "unit-mismatch"),
        ("-1e-3", "bad-value"),
    ] {
        assert!(
            assess(&format!("claims:\n  G: {{target: {{of: {value}, sil: 1}}}}"))
                .exits(2)
                .finds(code),
            "{value}"
        );
    }
    let run = assess(
        "claims:\n  G: {target: {of: 99 FIT, sil: SIL 3}}\n  H: {target: {of: 100 FIT, sil: 3}}",
    );
    assert_eq!([run.status("G"), run.status("H")], ["supported", "refuted"]);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let folder = Folder::with_case(TWO_TESTS);
    let [one, four] = ["1", "4"].map(|threads| {
        super::Run::of(
            folder.command("eval . 'max(a, b) * p' --json").env("RAYON_NUM_THREADS", threads),
        )
    });
    assert_eq!(one.exits(0).stdout, four.stdout);
}

#[test]
fn a_target_that_is_just_met_shows_enough_digits() {
    let run = Folder::with_case(
        "claims:\n  G: {target: {of: 9.99512e-4/h, below: 1e-3/h}}\n  H: {target: {of: 1000.062 h, above: 1000.04 h}}",
    )
    .run("assess .");
    assert!(run.exits(0).stdout.contains(" 9.996e-4/h ") && run.stdout.contains(" 1000.06 h "));
}

#[test]
fn a_result_that_is_better_when_higher_meets_no_sil_under_another_name() {
    let run = assess(
        "claims:\n  G: {target: {of: gain, sil: 1}}\nquantities:\n  gain: {value: pair.improvement}
models:\n  pair: {kind: perfect-channel, reliable: 1e-3, imperfect: 1}",
    );
    assert!(run.exits(2).finds("bad-value"));
}
