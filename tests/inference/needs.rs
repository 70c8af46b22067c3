//! The testing that is asked for meets the target when it is added, and a little less does not.

use crate::common::{Folder, Run, assert_close};
use crate::{SURE, case};

/// At 1e-3/h, five failures or more have a chance of 5 % in χ²(0.05; 10) / 2e-3 hours.
const ROOM_FOR_FIVE: f64 = 1_970.149_568_06;
/// Five failures in T have the chance (T / (T + 12000 h))⁵ under that prior, which is 2.5 % here.
const NO_CONFLICT: f64 = 10_996.270_3;
const HOPEFUL: &str = "{kind: gamma, shape: 1, exposure: 12000 h}";

fn is_met(run: &Run) -> bool {
    run.json["claims"]["G1"]["met"] == true
}

#[test]
fn assess_plan_stop_and_the_report_ask_for_the_same() {
    let folder = case(SURE, "exposure: 1000 h, failures: 5", HOPEFUL);
    let stop = format!(
        "stop --target 1e-3/h --confidence 0.99 --failures 5 --exposure 1000h --prior '{HOPEFUL}'"
    );
    for (command, pointer) in [
        ("assess .", "/claims/G1/needs/x/value"),
        ("plan .", "/plans/G1/quantities/x/after_failures/0/remaining"),
        (&stop, "/remaining"),
    ] {
        let asked = folder.run(&format!("{command} --json")).number(pointer);
        assert_close(asked, NO_CONFLICT - 1000.0, 1e-5);
        assert!(folder.run(command).stdout.contains("9997 h"), "{command}");
    }
    folder.run("report . --stage interim --out report.md");
    let report = folder.read("report.md");
    assert!(
        report.contains("| 5 | 9997 h | none |") && !report.contains("falls short"),
        "{report}"
    );
    folder.edit("case.yaml", "exposure: 1000 h", "exposure: 10996 h").run("assess .").exits(1);
    folder.edit("case.yaml", "10996 h", "10997 h").run("assess .").exits(0);
}

#[test]
fn a_target_that_only_its_failures_refute_needs_testing() {
    // This prior is all but certain of 0.99e-3/h, and five failures in 1800 h do not conflict with it.
    let prior = "{kind: gamma, shape: 990000, exposure: 1e9 h}";
    let run = case(SURE, "exposure: 1800 h, failures: 5", prior).run("assess . --json");
    assert_close(run.number("/claims/G1/needs/x/value"), ROOM_FOR_FIVE - 1800.0, 1e-8);
}

#[test]
fn a_test_with_half_credit_is_told_to_run_twice_as_long() {
    let run = case(SURE, "exposure: 2000 h, failures: 0, credit: 0.5", "uniform").run("assess .");
    assert!(run.stdout.contains("3606 h on x (7211 h if credited at 50 %)"), "{}", run.stdout);
}

#[test]
fn no_testing_is_asked_for_while_the_evidence_is_in_doubt() {
    for (exposure, left) in [(1000, 3_605.170_185_988), (5000, 0.0)] {
        let folder = case(SURE, &format!("exposure: {exposure} h, failures: 0"), "uniform");
        let defeater = "  D1: {kind: defeater, text: Wrong rig, challenges: soak}\nevidence:\n";
        let run = folder.edit("case.yaml", "evidence:\n", defeater).run("assess . --json");
        assert_eq!(run.number("/claims/G1/needs/x/value"), f64::INFINITY);
        let plan = folder.run("plan . --json");
        let now = |key| plan.number(&format!("/plans/G1/quantities/x/after_failures/0/{key}"));
        assert_eq!(now("remaining"), f64::INFINITY);
        assert!((now("without_doubt") - left).abs() < 1e-6);
        assert!(folder.run("assess .").stdout.contains("the doubt must"));
    }
}

/// Sampled targets on `x` and a second quantity. The last has a step, which misleads estimates.
const SAMPLED: [&str; 5] = [
    "of: 'x + y', below: 1e-3/h, confidence: 0.9",
    "of: 'max(x, y)', below: 4e-4/h",
    "of: '1 / (x + y)', above: 1000 h, confidence: 0.9",
    "of: 'x + x * y * 1000 h', survives: 100 h, confidence: 0.95",
    "of: 'if(x < 8e-4/h, y, 10 * x)', below: 1e-3/h, confidence: 0.9",
];

#[test]
fn every_exposure_in_the_plan_of_a_sampled_target_meets_it() {
    for target in SAMPLED {
        let tested = |failures: u64, hours: f64| {
            Folder::with_case(&format!(
                "samples: 1000\nclaims:\n  G1: {{text: Reliable, target: {{{target}}}}}\n\
                 evidence:\n  soak: {{kind: operational-test, exposure: {hours} h, failures: {failures}}}\n\
                 quantities:\n  x: {{evidence: soak}}\n  y: {{prior: {{kind: gamma, shape: 2, exposure: 1e4 h}}}}\n"
            ))
        };
        let plan = tested(1, 1500.0).run("plan . --failures 2 --json");
        let figure = |pointer: &str| plan.number(&format!("/plans/G1/quantities/x/{pointer}"));
        let ahead = (0..=2)
            .map(|more| (1 + more, 1500.0 + figure(&format!("after_failures/{more}/remaining"))));
        for (failures, hours) in ahead.chain([(0, figure("after_fix"))]) {
            let met = |share: f64| is_met(&tested(failures, share * hours).run("assess . --json"));
            assert!(met(1.0) && !met(0.99), "{target}: {failures} failures in {hours} h");
        }
    }
}

#[test]
fn no_chance_is_rounded_to_certainty() {
    // Passing takes 0.17 h more, so even a system at three times the limit passes 99.95 % of the time.
    let plan = case(SURE, "exposure: 4605 h, failures: 0", "uniform").run("plan .").stdout;
    assert!(plan.contains("> 99.9 %") && !plan.contains("100 %"), "{plan}");
}

#[test]
fn the_demands_asked_for_are_enough_beside_a_test_with_a_weaker_oracle() {
    let test = "exposure: 100 demands, failures: 2, detection: 0.5";
    let folder = || case("below: 1e-3, confidence: 0.99", test, "uniform");
    let asked = folder().run("assess . --json").number("/claims/G1/needs/x/value");
    for (demands, exit) in [(asked, 0), (asked - 1.0, 1)] {
        let more = format!(
            "  more: {{kind: operational-test, exposure: {demands} demands, failures: 0}}\nquantities:"
        );
        let folder = folder();
        folder.edit("case.yaml", "quantities:", &more);
        folder.edit("case.yaml", "evidence: soak", "evidence: [soak, more]");
        folder.run("assess .").exits(exit);
    }
}

#[test]
fn the_samples_asked_for_show_the_confidence() {
    // The sum is Gamma(2, 1e6 h), which passes the limit with the chance 16 e⁻¹⁵, or 4.9e-6.
    let folder = Folder::with_case(
        "samples: 2000\nclaims:\n  G1: {text: Both, target: {of: a + b, below: 1.5e-5/h, confidence: 99.99 %}}\n\
         quantities:\n  a: {prior: &one {kind: gamma, shape: 1, exposure: 1e6 h}}\n  b: {prior: *one}\n",
    );
    let said = folder.run("assess . --json").exits(1).json.to_string();
    assert!(said.contains("confidence of 99.99 %") && said.contains("`samples: 100000`"), "{said}");
    folder.edit("case.yaml", "samples: 2000", "samples: 100000").run("assess .").exits(0);
}
