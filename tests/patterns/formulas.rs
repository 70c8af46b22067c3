//! The `pattern` model against Armoush (2010). Expected values are the thesis's equations, in its
//! own form: reliabilities, from which the product's sums of failures were derived apart.

use crate::common::{Folder, assert_close};

const F: f64 = 0.13;
const R: f64 = 1.0 - F;
const C: f64 = 0.83;
const P_FP: f64 = 0.21;
const P_FN: f64 = 0.07;
const P_TN: f64 = 1.0 - P_FP;
const P_TP: f64 = 1.0 - P_FN;
/// The reliability of a voter, comparator or monitor.
const R_V: f64 = 0.98;
const TEST: &str = "false_accept: 0.21, false_reject: 0.07";

fn binomial(n: i32, k: i32) -> f64 {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    factorial(n) / factorial(k) / factorial(n - k)
}

fn sum(range: impl Iterator<Item = i32>, n: i32, p: f64, q: f64) -> f64 {
    range.map(|i| binomial(n, i) * p.powi(i) * q.powi(n - i)).sum()
}

/// Checks all four measures, given R_new and P_UF(new).
#[track_caller]
fn check(keys: &str, reliability: f64, unsafe_failure: f64) {
    let case = format!("models:\n  p: {{kind: pattern, failure: {F}, pattern: {keys}}}");
    let run = Folder::with_case(&case).run("eval . p.unreliability p.unsafe p.rri p.rsi --json");
    let expected = [
        1.0 - reliability,
        unsafe_failure,
        (reliability - R) / (1.0 - R),
        1.0 - unsafe_failure / F,
    ];
    for (measure, expected) in ["unreliability", "unsafe", "rri", "rsi"].into_iter().zip(expected) {
        let actual = run.mean(&format!("p.{measure}"));
        assert!((actual - expected).abs() < 1e-13, "{keys}: {measure} is {actual}, not {expected}");
    }
}

#[test]
fn redundant_hardware_follows_equations_7_1_to_7_24() {
    let duplex = R_V * (R * R + 2.0 * C * R * (1.0 - R));
    for name in ["homogeneous-duplex", "heterogeneous-duplex"] {
        check(&format!("{name}, coverage: 0.83, comparator_failure: 0.02"), duplex, 1.0 - duplex);
    }
    let triple = R_V * (3.0 * R.powi(2) - 2.0 * R.powi(3));
    check("triple-modular-redundancy, voter_failure: 0.02", triple, 1.0 - triple);
    for (m, n) in [(1, 2), (2, 2), (2, 4), (3, 4), (5, 7)] {
        check(&format!("m-out-of-n, m: {m}, n: {n}"), sum(m..=n, n, R, F), sum(m..=n, n, F, R));
    }
}

#[test]
fn a_common_failure_is_the_systematic_part_of_equation_7_3() {
    let case = "models:\n  p: {kind: pattern, pattern: homogeneous-duplex, failure: 0.13, coverage: 0.83, common: 0.01}";
    let run = Folder::with_case(case).run("eval . p.rri --json");
    let (r_s, pair) = (0.99, R * R + 2.0 * C * R * (1.0 - R));
    assert_close(run.mean("p.rri"), (pair * r_s - R * r_s) / (1.0 - R * r_s), 1e-12);
    assert!(!run.finds("independence-assumed"));
}

#[test]
fn monitors_follow_equations_7_26_to_7_49_and_chapter_9() {
    let monitor = "coverage: 0.83, monitor_failure: 0.02";
    for name in ["monitor-actuator", "sanity-check", "watchdog"] {
        check(&format!("{name}, {monitor}"), R, (1.0 - R) * (1.0 - R_V * C));
    }
    let executive = format!("safety-executive, {monitor}, fallback_failure: 0.1");
    check(&executive, R + C * R_V * (1.0 - R) * 0.9, (1.0 - R) * (1.0 - R_V * C * 0.9));
    let left = (1.0 - C * 0.6) * F;
    check("protected-single-channel, coverage: 0.83, transient: 0.6", 1.0 - left, left);
    let levels =
        "three-level-monitoring, coverage: 0.83, watchdog_coverage: 0.4, watchdog_failure: 0.02";
    check(levels, R, (1.0 - R) * (1.0 - C) * (1.0 - R_V * 0.4));
    check("reliable-plus-perfect, imperfect: 0.01", 1.0 - F * 0.01, F * 0.01);
}

#[test]
fn software_patterns_follow_chapter_8() {
    let rejected = F * P_TN + R * P_FN;
    for n in 2..=6 {
        let majority = |n: i32| (n + 2) / 2;
        let m = majority(n);
        check(&format!("n-version-programming, n: {n}"), sum(m..=n, n, R, F), sum(m..=n, n, F, R));
        let stages: f64 = (1..=n).map(|i| rejected.powi(i - 1)).sum();
        let (right, wrong) = (stages * R * P_TP, stages * F * P_FP);
        check(&format!("recovery-block, n: {n}, {TEST}"), right, wrong);
        check(
            &format!("recovery-block-backup-voting, n: {n}, {TEST}"),
            right + sum(m..=n, n, R * P_FN, F * P_TN),
            wrong + sum(m..=n, n, F * P_TN, R * P_FN),
        );
        let over_passed = |vote: &dyn Fn(i32) -> f64| {
            (1..=n).map(|k| binomial(n, k) * vote(k) * rejected.powi(n - k)).sum::<f64>()
        };
        check(
            &format!("acceptance-voting, n: {n}, {TEST}"),
            over_passed(&|k| sum(majority(k)..=k, k, R * P_TP, F * P_FP)),
            over_passed(&|k| sum(0..majority(k), k, R * P_TP, F * P_FP)),
        );
    }
}

#[test]
fn a_spare_pair_cannot_undo_an_agreed_wrong_result() {
    for pairs in 1..=3 {
        let disagree = 2.0 * F - 2.0 * F * F;
        let wrong = F * F * (1.0 - disagree.powi(pairs)) / (1.0 - disagree);
        let reliability = 1.0 - wrong - disagree.powi(pairs);
        check(&format!("n-self-checking, n: {}", 2 * pairs), reliability, wrong);
    }
}

#[test]
fn an_uncertain_channel_is_drawn_once_for_all_its_copies() {
    let run = Folder::with_case(
        "quantities:\n  f: {prior: {kind: beta, a: 2, b: 98}}\n\
         models:\n  p: {kind: pattern, pattern: TMR, failure: f}",
    )
    .run("eval . p.unsafe --json");
    // 3 E[f²] − 2 E[f³], half as much again as the formula at the mean of f.
    let second = 2.0 * 3.0 / (100.0 * 101.0);
    assert_close(run.mean("p.unsafe"), 3.0 * second - 2.0 * second * 4.0 / 102.0, 0.01);
}

#[test]
fn says_that_versions_do_not_fail_independently_and_when_a_vote_is_no_majority() {
    let run = Folder::with_case(
        "models:\n  p: {kind: pattern, pattern: NVP, failure: 0.1, n: 3}\n  \
         q: {kind: pattern, pattern: m-out-of-n, failure: 0.1, m: 2, n: 4, common: 1e-4}",
    )
    .run("eval . p.unsafe q.unsafe --json");
    assert_eq!(run.findings(), [("no-majority", 5), ("independence-assumed", 4)]);
    assert!(run.stdout.contains("experiments show"));
}

#[test]
fn no_sil_band_applies_to_a_probability_per_mission() {
    let run = Folder::with_case(
        "claims:\n  G: {text: Safe, target: {of: outer.unsafe, sil: 1}}\n\
         models:\n  inner: {kind: pattern, pattern: TMR, failure: 1e-3}\n  \
         outer: {kind: pattern, pattern: watchdog, failure: inner.unreliability, coverage: 0.5}",
    )
    .run("assess . --json");
    assert_eq!(run.exits(2).findings(), [("bad-value", 4)]);
}

#[test]
fn a_common_of_zero_is_independence_and_so_are_several_tests() {
    let notes = |keys: &str| {
        let case = format!(
            "models:\n  p: {{kind: pattern, pattern: RB, failure: 0.1, n: 3, {TEST}, {keys}}}"
        );
        let run = Folder::with_case(&case).run("eval . p.unsafe --json");
        ["independence-assumed", "independent-tests"].map(|code| run.exits(0).finds(code))
    };
    assert_eq!(notes("common: 0, tests: one"), [true, false]);
    assert_eq!(notes("common: 1e-6"), [false, true]);
}

#[test]
fn an_uncertain_coverage_above_one_earns_no_full_credit() {
    let with = |model: &str, coverage: &str| {
        Folder::with_case(&format!(
            "claims:\n  G: {{text: Safe, undeveloped: true}}\n\
             quantities:\n  x: {{prior: {{kind: beta, a: 1, b: 99}}}}\n\
             models:\n  p: {{{model}, coverage: {coverage}}}"
        ))
        .run("check . --json")
    };
    for model in [
        "kind: pattern, pattern: watchdog, failure: 0.01",
        "kind: safety-function, architecture: 1oo1, dangerous: 1e-6/h, proof_test: 1 yr, repair: 8 h",
    ] {
        assert!(with(model, "90 + x").exits(2).findings().contains(&("bad-value", 8)));
        with(model, "1 - x").exits(0);
    }
}

#[test]
fn an_improvement_of_nothing_meets_no_sil() {
    let run = Folder::with_case(
        "claims:\n  G: {text: Safe, target: {of: p.rsi, sil: 4}}\n\
         models:\n  p: {kind: pattern, pattern: watchdog, failure: 0.1, coverage: 0}",
    )
    .run("assess . --json");
    assert!(run.exits(2).findings().contains(&("bad-value", 4)));
}

#[test]
fn a_check_that_misses_next_to_nothing_needs_a_test_behind_it() {
    for (keys, status) in [
        ("watchdog, coverage: 0.999999", "open"),
        ("watchdog, coverage: 99.9 %", "supported"),
        ("watchdog, coverage: 1 - missed", "supported"),
        ("recovery-block, n: 2, false_reject: 0.01, false_accept: 1e-6", "open"),
        ("recovery-block, n: 2, false_reject: 0.01, false_accept: 1e-3", "supported"),
    ] {
        let case = Folder::with_case(&format!(
            "claims: {{G: {{text: Seldom, target: {{of: p.unsafe, sil: 2}}}}}}
evidence: {{injected: {{kind: operational-test, exposure: 20000 demands, failures: 0}}}}
quantities: {{missed: {{evidence: [injected]}}}}
models: {{p: {{kind: pattern, failure: 0.1, pattern: {keys}}}}}"
        ));
        assert_eq!(case.run("assess . --json").status("G"), status, "{keys}");
    }
}
