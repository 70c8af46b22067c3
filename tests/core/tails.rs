//! Results that lie beyond the reach of samples. Expected values are closed forms.

use crate::assess;
use crate::common::{Folder, assert_close};

/// Two unit exponentials in millionths, whose sum is Gamma(2).
const PAIR: &str = "quantities:
  a: {prior: {kind: gamma, shape: 1, exposure: 1e6 h}}
  b: {prior: {kind: gamma, shape: 1, exposure: 1e6 h}}
";

/// Four lognormals with σ = ln(30) / 1.645.
const LONG_TAILS: &str = "quantities:
  a: {prior: &long {kind: lognormal, median: 1e-8/h, error_factor: 30}}
  b: {prior: *long}
  c: {prior: *long}
  e: {prior: *long}
  product: {value: 'max(a * b * c * e * (1e8 h)^4, 0)'}
";

const SHARED: &str = "evidence:
  soak: {kind: operational-test, exposure: 1e6 h, failures: 0}
quantities:
  a: {evidence: soak}
  b: {evidence: soak}
";

fn judge(target: &str, rest: &str) -> crate::Run {
    assess(&format!("samples: 1000\nclaims:\n  G1: {{text: Safe, target: {{{target}}}}}\n{rest}"))
}

#[test]
fn a_confidence_beyond_the_samples_is_shown_and_never_above_the_true_one() {
    for limit in [10.0_f64, 20.0, 30.0, 50.0] {
        let run = judge(&format!("of: a + b, below: {limit}e-6/h, confidence: 99.999 %"), PAIR);
        let risk = 1.0 - run.number("/claims/G1/confidence");
        assert!(risk >= (1.0 + limit) * (-limit).exp(), "{limit}");
        assert_eq!(run.status("G1") == "supported", limit >= 30.0, "{limit}");
    }
}

#[test]
fn a_peak_between_the_quantiles_is_not_stepped_over() {
    // Each passes 1 for a within a hair of 1e-6/h, and is small at both ends of a's range.
    for of in ["1e-12 / (a * 1e6 h - 1)^2", "'if(a > 1e-6/h and a < 1.00001e-6/h, 2, 0)'"] {
        let run = judge(&format!("of: {of}, below: 1, confidence: 99.99999 %"), PAIR);
        assert_eq!(run.status("G1"), "open", "{of}");
    }
}

#[test]
fn only_a_coherent_tree_shows_a_confidence_beyond_its_samples() {
    let status = |gate: &str, limit: &str| {
        let tree = format!(
            "models:\n  t: {{kind: fault-tree, time: 1 h, top: T, gates: {{T: {{{gate}: [x, y]}}}}, \
             events: {{x: {{rate: a}}, y: {{rate: b}}}}}}\n{PAIR}"
        );
        judge(&format!("of: t.probability, below: {limit}, confidence: 99.999 %"), &tree)
            .status("G1")
            .to_owned()
    };
    // The true 99.999 % point is 1.42e-5.
    assert_eq!(
        [status("or", "1.4e-5"), status("or", "3e-5"), status("xor", "3e-5")],
        ["open", "supported", "open"]
    );
}

#[test]
fn a_mean_that_lies_where_several_quantities_are_extreme_is_not_missed() {
    let variance = (30_f64.ln() / 1.644_853_626_951_472_7).powi(2);
    for (of, truth) in [
        ("product", (2.0 * variance).exp()),
        ("'max(product + 5000, 0)'", (2.0 * variance).exp() + 5000.0),
        ("product^1.2", (2.0 * 1.44 * variance).exp()),
    ] {
        for seed in 0..4 {
            let target = format!("of: {of}, below: {}", 0.99 * truth);
            let run = judge(&target, &format!("seed: {seed}\n{LONG_TAILS}"));
            assert_eq!(run.status("G1"), "open", "{of}, seed {seed}");
        }
    }
    // E[min(a, b)] is 5e-7/h, half of the value at the means.
    assert_eq!(judge("of: 'min(a, b)', below: 5.6e-7/h", PAIR).status("G1"), "supported");
}

#[test]
fn cutting_samples_off_at_1_lowers_no_stated_mean() {
    // p has the mean 0.5, and min(p, 1) has 0.432. Both events move with it, so the mean is sampled.
    let case = Folder::with_case(&format!(
        "models:\n  t: {{kind: fault-tree, top: T, gates: {{T: {{or: [x, y]}}}}, \
         events: {{x: {{probability: a * 5e5 h}}, y: {{probability: a * 1 h}}}}}}\n  \
         m: {{kind: perfect-channel, reliable: t.probability, imperfect: 0.1}}\n{PAIR}"
    ));
    let run = case.run("eval . t.probability m.bound --json");
    assert!(run.mean("t.probability") >= 0.5 && run.mean("m.bound") >= 0.05);
}

#[test]
fn a_sum_of_dependent_values_has_its_mean_and_only_the_confidence_that_any_dependence_allows() {
    let run = judge("of: (a + 3 * b) / 2 + 1e-6/h, below: 3.1e-6/h", SHARED);
    assert_eq!((run.status("G1"), run.findings()), ("supported", vec![]));
    assert_close(run.number("/claims/G1/margin"), 3.1 / 3.0, 1e-9);
    // If a = b the risk is e^−5, and if they are independent 11 e^−10.
    let run = judge("of: a + b, below: 1e-5/h, confidence: 99.5 %", SHARED);
    assert_close(1.0 - run.exits(1).number("/claims/G1/confidence"), 2.0 * (-5_f64).exp(), 1e-5);
}

#[test]
fn nothing_but_a_sum_may_combine_dependent_values() {
    let with_sum = format!("{SHARED}  total: {{value: a + b}}\n");
    for of in [
        "a * b * 1 h",
        "a + a * b * 1 h",
        "total * a * 1 h",
        "a - b",
        "'max(a, b)'",
        "(a + b) * a * 1 h",
    ] {
        let run = judge(&format!("of: {of}, below: 1/h"), &with_sum);
        assert!(run.exits(2).finds("duplicate-id"), "{of}");
    }
    judge("of: total, above: 1e-9/h, confidence: 90 %", &with_sum).exits(2);
}
