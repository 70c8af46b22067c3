//! The `safety-function` model.

use crate::common::{Folder, Run, assert_close};

fn evaluate(keys: &str) -> Run {
    let case = format!("models:\n  s: {{kind: safety-function, {keys}}}");
    Folder::with_case(&case).run("eval . s.pfd s.pfh --json")
}

#[test]
fn each_architecture_follows_annex_b_as_written() {
    let (d, beta, beta_d, t1, mttr) = (5e-6, 0.1, 0.04, 4380.0, 24.0);
    let (dd, du) = (0.6 * d, 0.4 * d);
    let [ce, ge, g2e] = [2.0, 3.0, 4.0].map(|k| du / d * (t1 / k + mttr) + dd / d * mttr);
    let own = (1.0 - beta_d) * dd + (1.0 - beta) * du;
    let common = beta_d * dd * mttr + beta * du * (t1 / 2.0 + mttr);
    for (architecture, pfd, pfh) in [
        ("1oo1", (du + dd) * ce, du),
        ("2oo2", 2.0 * d * ce, 2.0 * du),
        (
            "1oo2",
            2.0 * own * own * ce * ge + common,
            2.0 * own * (1.0 - beta) * du * ce + beta * du,
        ),
        (
            "2oo3",
            6.0 * own * own * ce * ge + common,
            6.0 * own * (1.0 - beta) * du * ce + beta * du,
        ),
        (
            "1oo3",
            6.0 * own * own * own * ce * ge * g2e + common,
            6.0 * own * own * (1.0 - beta) * du * ce * ge + beta * du,
        ),
    ] {
        let run = evaluate(&format!(
            "architecture: {architecture}, dangerous: 5000 FIT, coverage: 60 %, beta: 0.1, beta_detected: 0.04, \
             proof_test: 0.5 yr, repair: 1 d"
        ));
        assert_close(run.mean("s.pfd"), pfd, 1e-12);
        assert_close(run.mean("s.pfh"), pfh, 1e-12);
        assert_eq!(run.findings(), []);
    }
}

#[test]
fn what_a_proof_test_misses_stays_until_the_overhaul() {
    let keys =
        "architecture: 1oo1, dangerous: 1e-6/h, proof_test: 1000 h, repair: 0, proof_coverage: 0.9";
    assert_close(
        evaluate(&format!("{keys}, overhaul: 20000 h")).mean("s.pfd"),
        0.9e-6 * 500.0 + 0.1e-6 * 10_000.0,
        1e-12,
    );
    assert!(evaluate(&format!("{keys}, overhaul: 10 h")).exits(2).finds("bad-value"));
}

#[test]
fn warns_where_lambda_t_is_too_large_and_never_passes_certainty() {
    let at = |rate| {
        evaluate(&format!("architecture: 1oo1, dangerous: {rate}/h, proof_test: 1 yr, repair: 8 h"))
    };
    assert!(!at("1.1e-5").finds("formula-out-of-range"));
    assert!(at("1.2e-5").finds("formula-out-of-range"));
    assert_eq!(at("1").mean("s.pfd"), 1.0);
}

#[test]
fn a_rate_with_no_evidence_gives_the_worst_case() {
    let run = Folder::with_case(
        "quantities:\n  rate: {unit: /h}\n\
         models:\n  s: {kind: safety-function, architecture: 1oo2, dangerous: rate, beta: 0, proof_test: 1 yr, repair: 8 h}",
    )
    .run("eval . s.pfd s.pfh --json");
    assert_eq!((run.mean("s.pfd"), run.mean("s.pfh")), (1.0, f64::INFINITY));
}

#[test]
fn the_example_meets_sil_2_until_proof_tests_are_put_off() {
    let folder = Folder::copy_of("cases/safety-function");
    let assessed = folder.run("assess . --json");
    assert_eq!(assessed.exits(0).status("G1"), "supported");
    // 2e-8/h × (4380 h + 8 h) + 1.98e-6/h × 8 h.
    assert_close(assessed.mean("logic.pfd"), 1.036e-4, 1e-12);
    assert_eq!(
        folder.run("assess . --set proof_interval=8yr --json").exits(1).status("G2"),
        "open"
    );
}

#[test]
fn diagnostics_that_miss_nothing_meet_no_target() {
    for (coverage, status) in [
        ("1", "open"),
        ("0.999999", "open"),
        ("1 - 0 * missed", "open"),
        ("99.9 %", "supported"),
        ("1 - missed", "supported"),
    ] {
        let run = Folder::with_case(&format!(
            "claims: {{G: {{text: Seldom, target: {{of: s.pfh, sil: 3}}}}}}
evidence: {{injected: {{kind: operational-test, exposure: 20000 demands, failures: 0}}}}
quantities: {{missed: {{evidence: [injected]}}}}
models:
  s: {{kind: safety-function, architecture: 1oo1, dangerous: 1e-6/h, proof_test: 1 yr, repair: 8 h, coverage: {coverage}}}"
        ))
        .run("assess . --json");
        assert_eq!(
            (run.status("G"), run.finds("perfect-coverage")),
            (status, status == "open"),
            "{coverage}"
        );
    }
}

/// Each channel has been down for a share PTC of its hidden failures since the last proof test, and
/// for the rest since the last overhaul. The product of two such is averaged over the overhaul.
#[test]
fn one_effective_interval_does_not_flatter_a_redundant_group() {
    let down = |t: f64| 1e-6 * (0.9 * (t % 1000.0) + 0.1 * t);
    let exact = (0..8000).map(|hour| down(f64::from(hour) + 0.5).powi(2)).sum::<f64>() / 8000.0;
    let pfd = evaluate(
        "architecture: 1oo2, dangerous: 1e-6/h, beta: 0, proof_test: 1000 h, repair: 0, \
         proof_coverage: 0.9, overhaul: 8000 h",
    )
    .mean("s.pfd");
    assert!(exact < pfd && pfd < 1.2 * exact, "{pfd} {exact}");
}
