//! Priors that answer for themselves: argued, borne out by the tests, and named where they decide.

use crate::common::{Folder, assert_close};
use crate::{CLEAN, SURE, case};

const HOPEFUL: &str = "{kind: gamma, shape: 1, exposure: 100000 h}";

/// The case, with `x`'s prior argued by a goal that has this body.
fn argued(target: &str, test: &str, prior: &str, goal: &str) -> Folder {
    let folder = case(target, test, &format!("{prior}, argued_by: P"));
    let more = format!(
        "  P: {{text: Alike, {goal}}}\nevidence:\n  review: {{kind: document, ref: R-3}}\n"
    );
    folder.edit("case.yaml", "evidence:\n", &more);
    folder
}

#[test]
fn a_prior_counts_only_while_a_goal_with_evidence_of_its_own_holds() {
    argued(SURE, CLEAN, HOPEFUL, "supported_by: review").run("assess .").exits(0);
    for goal in ["undeveloped: true", "supported_by: soak"] {
        let run = argued(SURE, CLEAN, HOPEFUL, goal).run("assess . --json");
        assert_close(run.exits(1).number("/claims/G1/confidence"), 1.0 - (-1_f64).exp(), 1e-12);
        assert_close(run.number("/claims/G1/needs/x/value"), 1000.0 * 100_f64.ln() - 1000.0, 1e-9);
    }
}

#[test]
fn losing_its_argument_never_helps_a_prior() {
    let gloomy = "{kind: gamma, shape: 20, exposure: 1000 h}";
    let run = argued(SURE, CLEAN, gloomy, "undeveloped: true").run("assess . --json");
    assert_close(run.mean("x"), 20.0 / 2000.0, 1e-12);
    for (of, limit) in [("x", "above: 1e-5/h"), ("1 / x", "below: 1e5 h")] {
        let folder =
            argued(&format!("{limit}, confidence: 0.9"), CLEAN, HOPEFUL, "undeveloped: true");
        let run = folder.edit("case.yaml", "of: x", &format!("of: {of}")).run("assess . --json");
        assert_eq!(run.status("G1"), "open", "{of}");
    }
}

#[test]
fn a_heap_of_belief_at_zero_needs_an_argument_however_it_is_written() {
    for (prior, test, limit) in [
        ("{kind: gamma, shape: 0.001, exposure: 0.001 h}", "1 h", "1e-8/h"),
        ("{kind: beta, a: 0.001, b: 0.001}", "100 demands", "1e-4"),
        ("{kind: lognormal, median: 1e-25/h, error_factor: 1e12}", "1 h", "1e-8/h"),
        (
            "{kind: elicited, family: gamma, quantiles: {0.98: 1e-6/h, 0.99: 1e-2/h}}",
            "1 h",
            "1e-8/h",
        ),
    ] {
        let (target, test) =
            (format!("below: {limit}, confidence: 0.95"), format!("exposure: {test}, failures: 0"));
        assert_eq!(
            case(&target, &test, prior).run("assess . --json").status("G1"),
            "open",
            "{prior}"
        );
        argued(&target, &test, prior, "supported_by: review").run("assess .").exits(0);
    }
    let stop = "stop --target 1e-3/h --confidence 0.95 --prior '{kind: gamma, shape: 0.001, exposure: 0.001 h}' --json";
    assert_close(Folder::new().run(stop).number("/required"), 1000.0 * 20_f64.ln(), 1e-9);
}

#[test]
fn a_wide_prior_still_meets_what_was_stated_or_tested() {
    let elicited = "{kind: elicited, family: gamma, quantiles: {0.9: 1e-5/h, 0.99: 1e-3/h}}";
    case(SURE, "exposure: 0 h, failures: 0", elicited).run("assess .").exits(0);
    let wide = "{kind: lognormal, median: 1e-7/h, error_factor: 1000}";
    case(SURE, "exposure: 4606 h, failures: 0", wide).run("assess .").exits(0);
}

#[test]
fn no_wrapping_hides_failures_that_refute_a_target() {
    for (of, limit) in [("x", 1), ("alias", 1), ("1 * x", 1), ("2 * alias", 2), ("same.bound", 1)] {
        let target = format!("below: {limit}e-3/h, confidence: 0.9");
        let folder = case(&target, "exposure: 1000 h, failures: 5", HOPEFUL);
        let more = "  alias: {value: x}\nmodels:\n  same: {kind: perfect-channel, reliable: x, imperfect: 1}\n";
        folder.write(
            "case.yaml",
            folder.read("case.yaml").replace("of: x", &format!("of: {of}")) + more,
        );
        let run = folder.run("assess . --json");
        assert_eq!(run.status("G1"), "refuted", "{of}");
        // χ²(0.9; 12) / 2e-3 hours, as the conflict lasts longer than that.
        assert_close(run.number("/claims/G1/needs/x/value"), 9_274.673_893_35 - 1000.0, 1e-7);
    }
}

#[test]
fn a_prior_that_the_failures_contradict_classes_no_hazard_and_settles_no_model() {
    const SCHEDULE: &str = "{kind: schedulability, policy: edf, confidence: 0.9, tasks: {a: {wcet: 1 ms + x * 1 h * 5 s, period: 10 ms}}}";
    let assessed = |failures: u64| {
        Folder::with_case(&format!(
            "samples: 500\nrisk: {{frequencies: [often, seldom], bands: {{seldom: 1e-4/h}}, matrix: {{fatal: [red, green]}}, intolerable: [red]}}\n\
             hazards:\n  H: {{text: Late, severity: fatal, frequency: 1 * x, mitigated_by: G1}}\n\
             claims:\n  G1: {{text: In time, supported_by: cpu}}\n\
             evidence:\n  soak: {{kind: operational-test, exposure: 1000 h, failures: {failures}}}\n\
             quantities:\n  x: {{evidence: soak, prior: {HOPEFUL}}}\nmodels:\n  cpu: {SCHEDULE}\n"
        ))
        .run("assess . --json")
    };
    let (clean, failed) = (assessed(0), assessed(5));
    assert_eq!(
        (clean.status("G1"), &clean.json["hazards"]["H"]["risk"]),
        ("supported", &"green".into())
    );
    assert_eq!(
        (failed.status("G1"), &failed.json["hazards"]["H"]["risk"]),
        ("open", &"red".into())
    );
}

#[test]
fn every_exposure_in_a_sampled_plan_allows_for_the_conflict() {
    for other in [0, 4] {
        let tested = |failures: u64, hours: f64| {
            Folder::with_case(&format!(
                "samples: 1000\nclaims:\n  G1: {{text: Both, target: {{of: x + y, below: 1e-3/h, confidence: 0.9}}}}\n\
                 evidence:\n  a: {{kind: operational-test, exposure: {hours} h, failures: {failures}}}\n  \
                 b: {{kind: operational-test, exposure: 20000 h, failures: {other}}}\n\
                 quantities:\n  x: {{evidence: a, prior: {HOPEFUL}}}\n  y: {{evidence: b, prior: {HOPEFUL}}}\n"
            ))
        };
        let plan = tested(2, 500.0).run("plan . --failures 1 --json");
        for more in 0..=1 {
            let hours = 500.0
                + plan.number(&format!("/plans/G1/quantities/x/after_failures/{more}/remaining"));
            let exit = |share: f64| tested(2 + more, share * hours).run("assess .").exit;
            assert!(
                hours > 5000.0 && (exit(1.0), exit(0.99)) == (0, 1),
                "{other}, {more}: {hours}"
            );
        }
    }
}

#[test]
fn the_verdict_says_when_the_prior_carries_a_target() {
    const SAID: &str = "prior of `x` carries the target of `G1`";
    let folder = case(SURE, CLEAN, HOPEFUL);
    assert!(folder.run("assess .").exits(0).stdout.lines().last().unwrap().contains("carries"));
    let json = folder.run("assess . --json").json;
    assert_eq!(json["claims"]["G1"]["carried_by_prior"][0], "x");
    assert!(json["remarks"][0].as_str().unwrap().contains(SAID));
    folder.run("report . --out report.md");
    assert!(folder.read("report.md").contains("carries the target of"));
    let run = folder.edit("case.yaml", "exposure: 1000 h", "exposure: 4606 h").run("assess .");
    assert!(!run.exits(0).stdout.contains("carries"));
}

#[test]
fn a_fallen_argument_settles_no_model_that_a_higher_value_helps() {
    for (goal, status) in [("supported_by: review", "supported"), ("undeveloped: true", "open")] {
        let folder = argued(SURE, CLEAN, HOPEFUL, goal);
        let model = "samples: 500\nmodels:\n  cpu: {kind: schedulability, policy: edf, tasks: {a: {wcet: 1 ms, period: 2 ms + x * 1 h * 1 s}}}\n";
        folder.write("case.yaml", folder.read("case.yaml") + model);
        folder.edit("case.yaml", "  P:", "  G2: {text: In time, supported_by: cpu}\n  P:");
        assert_eq!(folder.run("assess . --json").status("G2"), status);
    }
}

#[test]
fn diff_calls_out_a_prior_that_is_cut_loose_from_its_goal() {
    let folder = argued(SURE, CLEAN, HOPEFUL, "supported_by: review");
    folder.write("new.yaml", folder.read("case.yaml").replace(", argued_by: P", ""));
    folder.run("diff new.yaml --from case.yaml").exits(1);
    folder.run("diff case.yaml --from new.yaml").exits(0);
}

#[test]
fn too_many_failures_count_against_any_monotone_target() {
    // Three failures or more have a chance of 5 % where χ²(0.05; 6) / 2 are expected.
    const EXPECTED: f64 = 0.817_691_447_2;
    const MORE: &str = "  y: {prior: {kind: gamma, shape: 1, exposure: 1e12 h}}\nsamples: 200\nmodels:\n  \
        m: {kind: fault-tree, time: 100 h, top: T, gates: {T: {or: [a, b]}}, events: {a: {rate: x}, b: {probability: 1e-9}}}\n";
    for (of, limit, status) in [
        ("1 / x", "above: 1000 h", "refuted"),
        ("x + 1e-9/h", "below: 1e-3/h", "refuted"),
        ("x + y", "below: 1e-3/h", "open"),
        ("m.probability", "below: 0.0951626", "open"),
        ("1 / x", "below: 2000 h", "supported"),
    ] {
        let assessed = |hours: f64| {
            let (target, test) =
                (format!("{limit}, confidence: 0.9"), format!("exposure: {hours} h, failures: 3"));
            let folder = case(&target, &test, "{kind: gamma, shape: 100, exposure: 1.2e5 h}");
            let text = folder.read("case.yaml").replace("of: x", &format!("of: {of}"));
            folder.write("case.yaml", text + MORE).run("assess . --json")
        };
        let run = assessed(750.0);
        assert_eq!((run.status("G1"), assessed(820.0).status("G1")), (status, "supported"), "{of}");
        if status != "supported" {
            assert_close(run.number("/claims/G1/needs/x/value"), 1000.0 * EXPECTED - 750.0, 0.08);
        }
    }
}

#[test]
fn a_prior_that_an_earlier_version_contradicted_needs_an_argument() {
    for (failures, argument, status) in
        [(5, "", "open"), (5, ", argued_by: P", "supported"), (0, "", "supported")]
    {
        let test = format!("exposure: 1000 h, failures: {failures}, version: '1'");
        let folder = argued(SURE, &test, HOPEFUL, "supported_by: review");
        if status == "open" {
            let plan = case(SURE, &test, HOPEFUL).run("plan . --failures 1 --json");
            assert_close(plan.number("/plans/G1/quantities/x/after_fix"), 4_605.170_186, 1e-8);
        }
        let new = format!(", version: '2', supersedes: '1'{argument}");
        let run = folder.edit("case.yaml", ", argued_by: P", &new).run("assess . --json");
        assert_eq!(run.status("G1"), status, "{failures}{argument}");
        if status == "open" {
            assert_close(run.number("/claims/G1/needs/x/value"), 1000.0 * 100_f64.ln(), 1e-8);
        }
    }
}
