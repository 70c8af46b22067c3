use crate::common::{Folder, assert_close};
use crate::{CLEAN, SURE, case};

const FLEET: &str = "{kind: fleet, file: fleet.csv}";

#[test]
fn a_bad_prior_is_one_error_on_its_line_that_says_what_to_change() {
    for (prior, code) in [
        ("{kind: elicited, quantiles: {0.9: 1e-4/h, 0.99: 1e-5/h}}", "bad-value"),
        ("{kind: elicited, quantiles: {0.9: 1e-5/h, 90 %: 1e-4/h}}", "bad-value"),
        ("{kind: elicited, quantiles: {0.9: 1e-5/h, 99: 1e-4/h}}", "bad-value"),
        ("{kind: elicited, quantiles: {0.9: 1e-5/h}}", "bad-value"),
        ("{kind: elicited, quantiles: {0.5: 1e-15/h, 0.500001: 1/h}}", "bad-value"),
        ("{kind: elicited, quantiles: {0.9: 1e-5/h, 0.99: 1e-4}}", "unit-mismatch"),
        ("{kind: elicited, family: beta, quantiles: {0.9: 1e-5/h, 0.99: 1e-4/h}}", "unit-mismatch"),
        ("{kind: partial, goal: 1e-6/h, confidence: 0.9, floor: 1e-5/h}", "bad-value"),
        ("{kind: partial, goal: 1e-6/h, confidence: 90}", "bad-value"),
        ("{kind: partial, goal: 1e-6/h, confidence: 0.9, floor: 1e-9}", "unit-mismatch"),
        ("{kind: partial, goal: 1e-6/h}", "missing-key"),
        ("{kind: lognormal, median: 1e-6/h, error_factor: 1}", "bad-value"),
        ("partial", "bad-value"),
        (FLEET, "missing-file"),
    ] {
        let run = case(SURE, CLEAN, prior).run("check . --json");
        assert_eq!(run.exits(2).findings(), [(code, 8)], "{prior}");
        assert!(run.json["findings"][0]["hint"].is_string(), "{prior}");
    }
}

#[test]
fn a_probability_of_perfection_takes_its_unit_from_the_test() {
    for (test, limit, likelihood) in [
        (CLEAN, "1e-3/h", (-1_f64).exp()),
        ("exposure: 1000 demands, failures: 0", "1e-3", 0.999_f64.powi(1000)),
    ] {
        let folder = case(
            &format!("below: {limit}, confidence: 0.95"),
            test,
            "{kind: partial, goal: 0, confidence: 0.9}",
        );
        let confidence = folder.run("assess . --json").exits(0).number("/claims/G1/confidence");
        assert_close(confidence, 0.9 / (0.9 + 0.1 * likelihood), 1e-12);
    }
}

#[test]
fn a_model_samples_the_worst_case_curve() {
    let folder = case(
        "below: 1e-6/h^2, confidence: 0.9",
        CLEAN,
        "{kind: partial, goal: 1e-6/h, confidence: 0.5}",
    );
    let run = folder.edit("case.yaml", "of: x", "of: x^2").run("assess . --json");
    let worst = 1.0 / (1.0 + (-0.999_f64).exp());
    assert!((worst - 0.02..worst).contains(&run.number("/claims/G1/confidence")), "{}", run.stdout);
}

#[test]
fn a_worst_case_cannot_show_that_a_value_is_large() {
    let run = case(
        "above: 1e-9/h, confidence: 0.9",
        CLEAN,
        "{kind: partial, goal: 1e-6/h, confidence: 0.9}",
    )
    .run("check . --json");
    assert_eq!(run.exits(2).findings(), [("bad-value", 4)]);
}

#[test]
fn statements_that_no_lognormal_meets_are_warned_of_and_not_flattered() {
    let prior = "{kind: elicited, quantiles: {0.5: 1e-6/h, 0.9: 2e-6/h, 0.99: 1e-3/h}}";
    let run = case(SURE, "exposure: 0 h, failures: 0", prior).run("eval . x --json");
    assert_eq!(run.findings(), [("poor-fit", 8)]);
    for (level, stated) in [("0.5", 1e-6), ("0.9", 2e-6), ("0.99", 1e-3)] {
        assert!(run.number(&format!("/values/x/quantiles/{level}")) >= stated * (1.0 - 1e-9));
    }
}

/// The fit, Gamma(1.9254693, 55890.06 h), solves the score equations in mpmath.
#[test]
fn a_point_fit_to_a_fleet_is_updated_and_warned_of() {
    let folder = Folder::copy_of("cases/conservative-prior");
    let run = folder
        .edit("case.yaml", "kind: fleet", "kind: fleet, fit: point")
        .run("eval . actuator --json");
    assert_close(run.mean("actuator"), (1.9254693 + 4.0) / (55890.06 + 157_280.0), 1e-6);
    assert!(run.finds("fleet-point-fit"));
}

#[test]
fn going_to_a_point_fit_is_a_weakening() {
    let folder = Folder::copy_of("cases/conservative-prior");
    let point = folder.read("case.yaml").replace("kind: fleet", "kind: fleet, fit: point");
    let run = folder.write("point.yaml", point).run("diff point.yaml --from case.yaml --json");
    assert!(run.exits(1).json.to_string().contains("prior-rosier"));
    folder.run("diff case.yaml --from point.yaml --json").exits(0);
}

#[test]
fn a_fleet_with_no_spread_counts_as_one_unit() {
    let folder = case(SURE, CLEAN, &FLEET.replace('}', ", fit: point}"));
    let run = folder
        .write("fleet.csv", "site,hours,failures\na,9000,2\nb,10000,2\nc,11000,2\n")
        .run("eval . x --json");
    assert_eq!(run.findings(), [("no-fleet-spread", 8), ("fleet-point-fit", 8)]);
    assert_close(run.mean("x"), 3.0 / 11_000.0, 1e-12);
}

#[test]
fn a_fleet_must_be_several_other_units() {
    let folder = case(SURE, CLEAN, FLEET);
    let run = folder.write("fleet.csv", "hours,failures\n9000,2\n").run("check . --json");
    assert_eq!(run.findings(), [("bad-value", 8)]);
    folder.write("fleet.csv", "hours,failures\n9000,0\n1000,9\n").edit(
        "case.yaml",
        CLEAN,
        "log: fleet.csv",
    );
    assert_eq!(folder.run("check . --json").findings(), [("duplicate-id", 8)]);
}

#[test]
fn failures_that_the_prior_did_not_expect_are_warned_of() {
    let conflicts = |test| {
        case(SURE, test, "{kind: gamma, shape: 1, exposure: 1000 h}")
            .run("check . --json")
            .finds("prior-conflict")
    };
    assert!(
        conflicts("exposure: 1000 h, failures: 6") && conflicts("exposure: 1e6 h, failures: 0")
    );
    assert!(!conflicts("exposure: 1000 h, failures: 5"));
    assert!(
        !conflicts("exposure: 1000 h, failures: 5, credit: 0.1"),
        "doubt about the test is no conflict"
    );
}

#[test]
fn stop_reads_any_prior_and_checks_its_arguments() {
    let folder = Folder::new();
    let elicited = "--prior '{kind: elicited, quantiles: {0.9: 1e-5/h, 0.99: 1e-4/h}}'";
    let run = folder
        .run(&format!("stop --target 1e-4/h --confidence 0.98 --exposure 0h {elicited} --json"));
    assert_close(run.exits(0).number("/confidence"), 0.99, 1e-9);
    // (n + 1) / (n + 11) ≥ 0.99.
    assert_eq!(
        folder.run("stop --survive '10 demands' --confidence 0.99 --json").number("/required"),
        989.0
    );
    for wrong in [
        "--target 1e-3/h --survive 10h",
        "",
        "--survive 10",
        "--survive 0h",
        "--target 1e-3 --exposure 10h",
        "--target 1e-3 --exposure '2 demands' --failures 3",
        &format!("--target 1e-3 {elicited}"),
    ] {
        folder.run(&format!("stop --confidence 0.99 {wrong}")).exits(2);
    }
}

#[test]
fn a_fit_to_a_few_units_is_warned_of() {
    let folder = case(SURE, CLEAN, FLEET);
    folder.write("fleet.csv", "hours,failures\n9000,0\n1000,9\n");
    assert_eq!(folder.run("check . --json").findings(), [("small-fleet", 8)]);
}

#[test]
fn a_stated_prior_is_listed_among_the_assumptions() {
    let folder = case(SURE, CLEAN, "{kind: gamma, shape: 1, exposure: 9000 h}");
    folder.run("report . --out report.html").exits(0);
    assert!(folder.read("report.html").contains("Gamma(1, 9000 h), is no more hopeful"));
}
