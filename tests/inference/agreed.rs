//! `max_failures`: a system at the limit passes no more often than the confidence allows.

use crate::common::{Folder, assert_close};
use crate::{SURE, case};

/// With five failures agreed and none seen, from stepping the Poisson law along the boundary.
const CLEAN_RUN: f64 = 5_765.956_647_709;

fn agreed(target: &str, most: u64) -> String {
    format!("{target}, max_failures: {most}")
}

/// The chance of passing, by following the distribution of the count one demand at a time.
fn passes(probability: f64, boundary: &[f64]) -> f64 {
    let (mut counts, mut passed) = (vec![0.0; boundary.len()], 0.0);
    counts[0] = 1.0;
    for demand in 1..=boundary[boundary.len() - 1] as u32 {
        for count in (0..counts.len()).rev() {
            let arrived = if count > 0 { counts[count - 1] } else { 0.0 };
            counts[count] += probability * (arrived - counts[count]);
            if f64::from(demand) >= boundary[count] {
                passed += std::mem::take(&mut counts[count]);
            }
        }
    }
    passed
}

#[test]
fn the_promise_holds_for_demands_through_any_wrapping_and_any_prior() {
    for (limit, most) in [(1e-2, 0), (1e-2, 3), (0.2, 0), (0.2, 2)] {
        let target = agreed(&format!("below: {limit}, confidence: 0.95"), most);
        for (of, prior) in
            [("x", "uniform"), ("1 * x", "uniform"), ("x", "{kind: beta, a: 1, b: 900}")]
        {
            let folder = case(&target, "exposure: 0 demands, failures: 0", prior);
            let plan = folder.edit("case.yaml", "of: x", &format!("of: {of}")).run("plan . --json");
            let left = |more| {
                plan.number(&format!("/plans/G1/quantities/x/after_failures/{more}/remaining"))
            };
            let chance = passes(limit, &Vec::from_iter((0..=most).map(left)));
            assert!(
                chance <= 0.05 && (of != "x" || chance > 0.04),
                "{target}, {of}, {prior}: {chance}"
            );
            assert_eq!(left(most + 1), f64::INFINITY);
        }
    }
}

#[test]
fn assess_plan_and_stop_ask_for_the_same_whatever_the_prior() {
    for prior in ["uniform", "jeffreys", "{kind: gamma, shape: 1, exposure: 1e6 h}"] {
        let folder = case(&agreed(SURE, 5), "exposure: 1000 h, failures: 0", prior);
        let stop = format!(
            "stop --target 1e-3/h --confidence 0.99 --max-failures 5 --exposure 1000h --prior '{prior}'"
        );
        for (command, pointer) in [
            ("assess .", "/claims/G1/needs/x/value"),
            ("plan .", "/plans/G1/quantities/x/after_failures/0/remaining"),
            (&stop, "/remaining"),
        ] {
            assert_close(
                folder.run(&format!("{command} --json")).number(pointer),
                CLEAN_RUN - 1000.0,
                1e-8,
            );
        }
        let plan = folder.run("plan . --failures 1 --json");
        assert_close(plan.number("/plans/G1/quantities/x/at_limit/testing_on"), 0.01, 1e-7);
        folder.edit("case.yaml", "exposure: 1000 h", "exposure: 5765 h").run("assess .").exits(1);
        folder.edit("case.yaml", "5765 h", "5766 h").run("assess .").exits(0);
    }
}

#[test]
fn one_failure_more_than_agreed_refutes_however_long_the_test() {
    for of in ["x", "x / 2"] {
        let folder = case(&agreed(SURE, 2), "exposure: 1e6 h, failures: 2", "uniform");
        folder.edit("case.yaml", "of: x", &format!("of: {of}")).run("assess .").exits(0);
        let run =
            folder.edit("case.yaml", "h, failures: 2", "h, failures: 3").run("assess . --json");
        assert_eq!(run.status("G1"), "refuted");
        assert_eq!(run.number("/claims/G1/needs/x/value"), f64::INFINITY);
    }
    Folder::new()
        .run("stop --target 1e-3/h --confidence 0.99 --max-failures 2 --failures 3")
        .exits(1);
}

#[test]
fn the_failures_of_several_quantities_count_together() {
    let folder = Folder::with_case(&format!(
        "samples: 3000\nclaims:\n  G1: {{text: Both, target: {{of: x + y, {}}}}}\nevidence:\n  \
         a: {{kind: operational-test, exposure: 1e6 h, failures: 1}}\n  \
         b: {{kind: operational-test, exposure: 2e6 h, failures: 1}}\n\
         quantities:\n  x: {{evidence: a}}\n  y: {{evidence: b}}\n",
        agreed(SURE, 2)
    ));
    let run = folder.run("assess . --json");
    assert_close(run.exits(0).number("/claims/G1/confidence_per_look"), 1.0 - 0.01 / 4.0, 1e-12);
    let run = folder.edit("case.yaml", "max_failures: 2", "max_failures: 1").run("assess . --json");
    assert_eq!(run.status("G1"), "refuted");
}

#[test]
fn it_needs_a_limit_and_a_confidence() {
    for target in
        [agreed("below: 1e-3/h", 1), agreed("survives: 1 h, confidence: 0.9", 1), agreed(SURE, 101)]
    {
        let run = case(&target, crate::CLEAN, "uniform").run("check . --json");
        assert_eq!(run.exits(2).findings().len(), 1, "{target}");
    }
}

#[test]
fn diff_calls_out_a_change_of_the_agreement() {
    let folder = case(&agreed(SURE, 2), "exposure: 1e5 h, failures: 1", "uniform");
    let old = folder.read("case.yaml");
    for new in [agreed(SURE, 1), agreed(SURE, 3), SURE.into()] {
        folder.write("new.yaml", old.replace(&agreed(SURE, 2), &new));
        folder.run("diff new.yaml --from case.yaml").exits(1);
    }
    folder.run("diff case.yaml --from new.yaml").exits(0);
}
