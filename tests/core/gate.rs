use super::{Folder, assess};

const SUPPORTED: &str =
    "claims:\n  G: {supported_by: report}\nevidence:\n  report: {kind: document, ref: R}\n";

#[test]
fn each_stage_asks_for_what_is_due() {
    let folder = Folder::with_case("claims:\n  A: {due: interim}\n  B: {}");
    let exits = ["preliminary", "interim"]
        .map(|stage| folder.run(&format!("assess . --stage {stage}")).exit);
    assert_eq!(exits, [0, 1]);
}

#[test]
fn a_hazard_with_no_goal_fails_every_gate() {
    let run = assess(&format!("stage: preliminary\nhazards:\n  H: {{text: Fire}}\n{SUPPORTED}"));
    assert!(run.exits(1).finds("unmitigated-hazard"));
}

#[test]
fn an_intolerable_risk_fails_only_the_operational_gate() {
    let folder = Folder::with_case(&format!(
        "hazards:\n  H: {{severity: critical, frequency: probable, mitigated_by: G}}\n{SUPPORTED}"
    ));
    assert_eq!(folder.run("assess . --json").exits(1).json["hazards"]["H"]["risk"], "I");
    folder.run("assess . --stage interim").exits(0);
}

#[test]
fn a_frequency_is_placed_on_the_worse_side() {
    let bands = "{bands: {occasional: 1e-3/yr, remote: 1e-5/yr}}";
    let own =
        "{bands: {often: 1/yr, seldom: 0.01/yr}, matrix: {catastrophic: [A, B]}, intolerable: A}";
    let mapped = "{matrix: {catastrophic: {often: A, seldom: B}}, intolerable: [A]}";
    for (risk, severity, frequency, expected, exit) in [
        (bands, "catastrophic", "9e-6/yr", "II", 0),
        (bands, "catastrophic", "1e-5/yr", "I", 1),
        (bands, "negligible", "1/yr", "II", 0),
        ("aviation", "catastrophic", "9e-10/h", "tolerable", 0),
        ("aviation", "catastrophic", "1e-9/h", "intolerable", 1),
        ("aviation", "hazardous", "9e-8/h", "tolerable", 0),
        ("aviation", "major", "2e-5/h", "intolerable", 1),
        ("aviation", "minor", "9e-4/h", "tolerable", 0),
        ("aviation", "no effect", "1/h", "tolerable", 0),
        (own, "catastrophic", "0.001/yr", "B", 0),
        (own, "catastrophic", "2/yr", "A", 1),
        (mapped, "catastrophic", "seldom", "B", 0),
    ] {
        let hazard = format!("{{severity: {severity}, frequency: {frequency}, mitigated_by: G}}");
        let run = assess(&format!("risk: {risk}\nhazards:\n  H: {hazard}\n{SUPPORTED}"));
        assert_eq!(run.exits(exit).json["hazards"]["H"]["risk"], expected, "{risk} {hazard}");
    }
}

#[test]
fn a_frequency_from_challenged_evidence_is_the_worst() {
    let run = assess(
        "risk: aviation\nhazards:\n  H: {severity: minor, frequency: rate, mitigated_by: G}
claims:\n  G: {supported_by: report}\n  D: {kind: defeater, challenges: soak}
evidence:\n  report: {kind: document, ref: R}\n  soak: {kind: operational-test, exposure: 1e6 h, failures: 0}
quantities:\n  rate: {evidence: soak}",
    );
    assert_eq!(run.exits(1).json["hazards"]["H"]["frequency"], "frequent");
}

#[test]
fn every_failure_must_be_accounted_for() {
    for (keys, supersedes, exit) in [
        ("version: a", "[a]", 0),
        ("version: a", "[]", 1),
        ("version: a, excluded: The power failed", "[]", 0),
        ("version: b, planned: true", "[]", 1),
    ] {
        let run = assess(&format!(
            "claims:\n  G: {{target: {{of: rate, below: 1e-2/h}}}}
evidence:\n  new: {{kind: operational-test, exposure: 5000 h, failures: 0, version: b}}
  old: {{kind: operational-test, exposure: 5 h, failures: 2, {keys}}}
quantities:\n  rate: {{evidence: [new, old], version: b, supersedes: {supersedes}}}"
        ));
        assert_eq!(run.exits(exit).finds("uncounted-failures"), exit == 1, "{keys}");
    }
}

#[test]
fn a_matrix_that_would_tolerate_the_worst_is_refused() {
    for risk in [
        "{intolerable: []}",
        "{intolerable: [II]}",
        "{matrix: {fatal: {often: IV, rare: I}}}",
        "{frequencies: [rare, often], bands: {often: 1/yr}, matrix: {fatal: [A, B]}, intolerable: B}",
    ] {
        let run = assess(&format!("risk: {risk}\n{SUPPORTED}"));
        assert_eq!(run.exits(2).findings(), [("bad-value", 3)], "{risk}");
    }
    assess(&format!("risk: {{intolerable: [I, II]}}\n{SUPPORTED}")).exits(0);
}

#[test]
fn a_pass_says_which_risks_it_did_not_judge() {
    let hazard = "hazards:\n  H: {severity: catastrophic, mitigated_by: G}";
    let run = Folder::with_case(&format!("{hazard}\n{SUPPORTED}")).run("assess .");
    assert!(run.exits(0).stdout.contains("1 hazard has no frequency"));
}

#[test]
fn what_passes_but_is_likely_a_slip_is_warned_of() {
    let goal = "claims:\n  G: {target: {of: 1, below: 2}}";
    let document = "claims:\n  G: {supported_by: d}\nevidence:\n  d: {kind: document,";
    for (code, sections) in [
        ("low-confidence", "claims:\n  G: {target: {of: 1, below: 2, confidence: 0.99 %}}".into()),
        (
            "unused",
            format!("{goal}\n  A: {{kind: assumption}}\n  D: {{kind: defeater, challenges: A}}"),
        ),
        (
            "later-version",
            format!("{goal}\nquantities:\n  q: {{unit: /h, version: 2.9, supersedes: 2.10}}"),
        ),
        ("unchecked-document", format!("{document} ref: R, sha256: {}}}", "a".repeat(64))),
        (
            "off-the-matrix",
            format!(
                "{goal}\nrisk: {{bands: {{frequent: 1/yr}}}}\nhazards:\n  H: {{severity: negligible, frequency: 2/yr, mitigated_by: G}}"
            ),
        ),
    ] {
        let run = Folder::with_case(&sections).run("assess . --json");
        assert!(run.exits(0).finds(code), "{sections}");
    }
}
