use super::{Folder, assess};

#[test]
fn each_mistake_is_reported_once_on_its_line() {
    for (sections, code, line) in [
        ("claims:\n  G: {text: [a}", "syntax", 4),
        ("claims:\n<<<<<<< HEAD\n  G: {}", "syntax", 4),
        ("claims: {}\n---\nclaims: {}", "syntax", 5),
        ("claim: {}", "unknown-key", 3),
        ("stage: final", "bad-value", 3),
        ("samples: 3", "bad-value", 3),
        ("include: nothing/*.yaml", "missing-file", 3),
        ("include: /case.yaml", "bad-value", 3),
        ("claims:\n  my goal: {}", "bad-value", 4),
        ("claims:\n  G: {}\nquantities:\n  G: {value: 1}", "duplicate-id", 6),
        ("claims:\n  G: {supported_by: G}", "cycle", 4),
        ("claims:\n  G: {target: {of: 1, below: 2, above: 0}}", "bad-value", 4),
        ("claims:\n  G: {target: {of: 1, belw: 2}}", "unknown-key", 4),
        (
            "claims:\n  G:\n    target:\n      of: 1\n      below: 2\n      confidence:",
            "bad-value",
            8,
        ),
        ("claims:\n  G: {target: {of: 1, below: 2, confidence: 99}}", "bad-value", 4),
        ("claims:\n  A: {kind: assumption, target: {of: 3, below: 2}}", "bad-value", 4),
        ("claims:\n  G: {}\n  D: {challenges: G}", "bad-value", 5),
        (
            "claims:\n  G: {supported_by: m}\nmodels:\n  m: {kind: perfect-channel, reliable: 1/h, imperfect: 0.1}",
            "bad-value",
            4,
        ),
        ("claims:\n  G: {supported_by: e}\nevidence:\n  e: {kind: documnet}", "bad-value", 6),
        (
            "claims:\n  G: {target: {of: m.bund, sil: 1}}\nmodels:\n  m: {kind: perfect-channel, reliable: 1/h, imperfect: 0.1}",
            "unknown-id",
            4,
        ),
        (
            "claims:\n  G: {target: {of: q, sil: 1}}\nquantities:\n  q: {value: 1 h + 1}",
            "unit-mismatch",
            6,
        ),
        ("quantities:\n  a: {value: b}\n  b: {value: 2 * a}", "cycle", 4),
        ("quantities:\n  d: {value: 3}\n  b: {value: 2 * d}", "bad-value", 5),
        ("quantities:\n  a: {prior: uniform}", "missing-key", 4),
        (
            "evidence:\n  e: {kind: operational-test, exposure: 5000, failures: 0}",
            "unit-mismatch",
            4,
        ),
        ("evidence:\n  e: {kind: operational-test, exposure: 5 h, failures: 0.5}", "bad-value", 4),
        (
            "evidence:\n  e: {kind: operational-test, exposure: 5 h, failures: 1, excluded: true}",
            "bad-value",
            4,
        ),
        (
            "evidence:\n  e: {kind: operational-test, exposure: 5 h, failures: 0}\nquantities:\n  q: {evidence: e, version: 2}",
            "mixed-versions",
            6,
        ),
        (
            "evidence:\n  e: {kind: operational-test, exposure: 5 h, failures: 0}\nquantities:\n  q: {evidence: e, prior: {kind: beta, a: 1, b: 9}}",
            "unit-mismatch",
            6,
        ),
        (
            "claims:\n  G: {}\nmodels:\n  m: {kind: perfection, vulnerabilities: {theory: {doubt: 0.1, argued_by: G}}}",
            "missing-key",
            6,
        ),
        ("hazards:\n  H: {severity: critical, frequency: 1/yr}", "missing-key", 4),
        ("hazards:\n  H: {severity: critical, frequency: remot}", "bad-value", 4),
        ("risk:\n  bands:\n    probable: 1/yr\n    remote: 2/yr", "bad-value", 6),
    ] {
        assert_eq!(assess(sections).exits(2).findings(), [(code, line)], "{sections}");
    }
}

#[test]
fn a_finding_quotes_its_line_and_suggests_the_nearest_id() {
    let folder =
        Folder::with_case("include: more/*.yaml\nevidence:\n  soak: {kind: document, ref: R}");
    let run =
        folder.write("more/claims.yaml", "claims:\n  G: {supported_by: [saok]}\n").run("check .");
    for part in [
        "error[unknown-id]",
        "more/claims.yaml:2:22",
        "G: {supported_by: [saok]}",
        "did you mean `soak`?",
    ] {
        assert!(run.exits(2).stderr.contains(part), "{}", run.stderr);
    }
    assert_eq!(run.stdout, "");
}

#[test]
fn paths_are_relative_to_the_file_that_names_them() {
    let folder = Folder::with_case("include: ['**/*.yaml']\nclaims:\n  G: {supported_by: e}");
    folder
        .write("a/b/e.yaml", "evidence:\n  e: {kind: document, file: ../report.txt}")
        .write("a/report.txt", "A report");
    folder.run("assess .").exits(0);
}

#[test]
fn anchors_merges_and_keys_of_the_users_own_are_read() {
    assess("x-shared: &document {kind: document, ref: R, result: fail}\nclaims:\n  G: {supported_by: e, x-owner: QA}\nevidence:\n  e: {<<: *document, result: pass}").exits(0);
}

#[test]
fn a_copy_of_a_log_is_pointed_out() {
    let folder = Folder::with_case(
        "evidence:\n  a: {kind: operational-test, log: a.csv}\n  b: {kind: operational-test, log: b.csv}
quantities:\n  rate: {evidence: [a, b]}",
    );
    folder.write("a.csv", "hours,failures\n100,0\n").write("b.csv", "hours,failures\n200,0\n");
    assert_eq!(folder.run("check . --json").findings(), []);
    folder.edit("b.csv", "200", "100");
    assert_eq!(folder.run("check . --json").findings(), [("copied-log", 5), ("copied-test", 5)]);
}
