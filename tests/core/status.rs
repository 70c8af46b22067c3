use super::assess;

const DOCUMENTS: &str = "
evidence:
  good: {kind: document, ref: A}
  bad: {kind: document, ref: B, result: fail}
  later: {kind: document, planned: true}
  clean: {kind: operational-test, exposure: 5000 h, failures: 0}
  failed: {kind: operational-test, exposure: 5000 h, failures: 1}
  idle: {kind: operational-test, exposure: 0 h, failures: 0}
  dropped: {kind: operational-test, exposure: 5000 h, failures: 0, excluded: The rig was miswired}
quantities:
  rate: {evidence: [failed]}
";

fn status(claims: &str) -> String {
    assess(&format!("claims:\n{claims}{DOCUMENTS}")).status("G").to_owned()
}

#[test]
fn a_claim_is_as_weak_as_its_weakest_support() {
    for (keys, expected) in [
        ("supported_by: good", "supported"),
        ("supported_by: []", "open"),
        ("supported_by: good, undeveloped: true", "open"),
        ("supported_by: [good, later]", "open"),
        ("supported_by: [later, bad]", "refuted"),
        ("supported_by: clean", "supported"),
        ("supported_by: failed", "open"),
        ("supported_by: idle", "open"),
        ("supported_by: dropped", "open"),
        ("supported_by: failed, target: {of: rate, below: 1e-2/h}", "supported"),
        ("supported_by: failed, target: {of: 1e-3/h, below: 1e-2/h}", "open"),
    ] {
        assert_eq!(status(&format!("  G: {{{keys}}}")), expected, "{keys}");
    }
}

#[test]
fn a_refuted_child_leaves_its_parent_open() {
    assert_eq!(status("  G: {supported_by: H}\n  H: {supported_by: bad}"), "open");
}

#[test]
fn a_defeater_stands_until_all_its_answers_hold() {
    for (keys, expected) in [
        ("challenges: G", "open"),
        ("challenges: G, answered_by: good", "supported"),
        ("challenges: G, answered_by: [good, later]", "open"),
        ("challenges: G, answered_by: bad", "open"),
        ("challenges: clean", "open"),
        ("challenges: G, answered_by: good}\n  D2: {kind: defeater, challenges: D", "open"),
        ("challenges: G, answered_by: good}\n  D2: {kind: defeater, challenges: good", "open"),
    ] {
        assert_eq!(
            status(&format!("  G: {{supported_by: clean}}\n  D: {{kind: defeater, {keys}}}")),
            expected,
            "{keys}"
        );
    }
}

#[test]
fn challenging_bad_news_does_not_remove_it() {
    assert_eq!(
        status("  G: {supported_by: bad}\n  D: {kind: defeater, challenges: bad}"),
        "refuted"
    );
    assert_eq!(
        status(
            "  G: {target: {of: rate, below: 1e-6/h}}\n  D: {kind: defeater, challenges: failed}"
        ),
        "refuted"
    );
}

#[test]
fn a_doubt_follows_a_number_through_expressions_and_into_limits() {
    for target in ["of: 2 * twice, below: 1 s", "of: 1 ms, below: twice"] {
        let run = assess(&format!(
            "claims:\n  G: {{target: {{{target}}}}}
evidence:\n  wcet: {{kind: static-wcet, tasks: {{a: {{bound: 3 ms, budget: 2 ms}}}}}}
quantities:\n  twice: {{value: 2 * wcet.a}}"
        ));
        assert_eq!(run.status("G"), "open", "{target}");
    }
}

#[test]
fn too_many_failures_go_by_the_exposure_as_run() {
    // At 1e-3/h, three or more failures in 1000 h have a chance of 8 %; in the 100 credited hours it would be 0.02 %.
    let run = assess(
        "claims:\n  G: {target: {of: rate, below: 1e-3/h}}
evidence:\n  soak: {kind: operational-test, exposure: 1000 h, failures: 3, credit: 0.1}
quantities:\n  rate: {evidence: soak}",
    );
    assert_eq!(run.status("G"), "open");
}

#[test]
fn a_document_that_changed_supports_nothing() {
    // The digest of "abc", from FIPS 180-4.
    let folder = super::Folder::with_case(
        "claims:\n  G: {supported_by: report}\nevidence:\n  report:\n    kind: document\n    file: report.txt
    sha256: ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    );
    folder.write("report.txt", "abc").run("assess .").exits(0);
    let run = folder.write("report.txt", "abd").run("assess . --json");
    assert!(run.status("G") == "open" && run.finds("evidence-changed"));
}

#[test]
fn too_many_failures_refute_a_survival_that_the_prior_would_carry() {
    let run = assess(
        "claims:\n  G: {target: {of: rate, survives: 10 h, confidence: 0.99}}
evidence:\n  soak: {kind: operational-test, exposure: 100 h, failures: 30}
quantities:\n  rate: {evidence: soak, prior: {kind: gamma, shape: 1, exposure: 1e7 h}}",
    );
    assert_eq!(run.exits(1).status("G"), "refuted");
}

#[test]
fn a_stated_confidence_is_met_to_within_rounding_and_no_further() {
    // With a uniform prior and no failure, the doubt after t hours is exp(−t/1000).
    for (confidence, doubt, expected) in [
        ("0.99", 0.01 + 5e-13, "supported"),
        ("0.99", 0.01 + 5e-12, "open"),
        ("0.9999999999999", 5e-13, "open"),
        ("0.9999999999999", 5e-14, "supported"),
    ] {
        let hours = -1000.0 * f64::ln(doubt);
        let run = assess(&format!(
            "claims:\n  G: {{target: {{of: r, below: 1e-3/h, confidence: {confidence}}}}}
evidence:\n  t: {{kind: operational-test, exposure: {hours} h, failures: 0}}
quantities:\n  r: {{evidence: [t]}}"
        ));
        assert_eq!(run.status("G"), expected, "{confidence} with a doubt of {doubt}");
        assert_eq!(run.number("/claims/G/margin") >= 1.0, expected == "supported");
    }
}

#[test]
fn a_test_with_failures_never_holds() {
    for (tests, quantity, expected) in [
        ("version: '2'", "evidence: [t], version: '2'", "counted"),
        ("version: '1'", "evidence: [t], version: '2', supersedes: ['1']", "has-failures"),
        ("version: '1'", "evidence: [t], version: '2'", "has-failures"),
        ("excluded: Miswired", "evidence: [t]", "excluded"),
        ("planned: true", "evidence: [t]", "planned"),
    ] {
        let run = assess(&format!(
            "claims:\n  G: {{}}\nquantities:\n  r: {{{quantity}}}
evidence:\n  t: {{kind: operational-test, exposure: 900 h, failures: 1, {tests}}}"
        ));
        assert_eq!(run.json["evidence"]["t"]["status"], expected, "{tests}; {quantity}");
    }
}
