//! Tables, diagrams and the formats of CI systems, each read back by a parser of its own.

use crate::common::Folder;
use serde_json::{Value, json};
use std::collections::BTreeMap;

const CASE: &str = r#"
stage: interim
hazards:
  H1: {text: '=HYPERLINK("x");@SUM(1)', severity: critical, frequency: remote, mitigated_by: G1}
  -H2: {text: "\t+1"}
claims:
  G1: {text: "a \"b\" <c> &amp; \\N \x01", supported_by: [G2, G3], due: interim}
  G2: {target: {of: rate, below: 1e-3/h, confidence: 0.99}, due: interim}
  G3: {supported_by: later}
evidence:
  soak: {kind: operational-test, exposure: 5000 h, failures: 0}
  later: {kind: document, ref: A-1, planned: true}
quantities:
  rate: {evidence: soak}
"#;

fn exported(format: &str) -> String {
    let folder = Folder::with_case(CASE);
    folder.run(&format!("export . --to {format} --out out")).exits(0);
    folder.read("out")
}

fn rows(text: &str) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[test]
fn no_cell_of_the_hazard_log_is_a_formula() {
    let rows = rows(&exported("hazard-log"));
    let cells = |row: usize| ["hazard", "text", "risk", "status"].map(|column| &*rows[row][column]);
    assert_eq!(cells(0), ["H1", "'=HYPERLINK(\"x\");'@SUM(1)", "III", "open"]);
    assert_eq!(cells(1), ["'-H2", "'+1", "not classed", "unmitigated"]);
}

#[test]
fn the_matrix_traces_hazards_through_targets_to_evidence() {
    let rows = rows(&exported("traceability"));
    let columns = ["hazards", "claim", "status", "evidence", "evidence_status", "evidence_runs"];
    let rows: Vec<_> =
        rows.iter().map(|row| columns.map(|column| &*row[column]).join("|")).collect();
    assert_eq!(
        rows,
        [
            "H1|G1|open|||",
            "H1|G2|supported|soak|holds|no failures in 5000 h",
            "H1|G3|open|later|planned|"
        ]
    );
}

#[test]
fn diagrams_keep_text_as_text() {
    let svg = exported("svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert!(svg.descendants().any(|node| node.text().is_some_and(|text| text.contains("<c>"))));
    let dot = exported("dot");
    assert!(dot.contains(r#"label="G1 (open)\na \"b\" <c> &amp;amp; \\N  ""#), "{dot}");
    assert!(dot.contains(r#""G3" -> "later";"#));
}

#[test]
fn junit_fails_what_is_due_and_skips_the_rest() {
    let xml = exported("junit");
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let tests = xml.descendants().filter(|node| node.has_tag_name("testcase"));
    let results: Vec<_> =
        tests.map(|test| test.first_element_child().map(|child| child.tag_name().name())).collect();
    assert_eq!(results, [Some("failure"), None, Some("skipped"), Some("failure")]);
    let suite = xml.root_element().first_element_child().unwrap();
    assert_eq!(
        ["tests", "failures", "skipped"].map(|name| suite.attribute(name).unwrap()),
        ["4", "2", "1"]
    );
}

/// The required fields of SARIF 2.1.0: sections 3.13 (log), 3.14 (run), 3.18, 3.19 (tool) and 3.27 (result).
fn results(sarif: &str) -> Vec<Value> {
    let log: Value = serde_json::from_str(sarif).unwrap();
    let run = &log["runs"][0];
    assert_eq!([&log["version"], &run["tool"]["driver"]["name"]], ["2.1.0", "safecase"]);
    let brief = |result: &Value| {
        assert!(!result["message"]["text"].as_str().unwrap().is_empty());
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
        let place = &result["locations"][0]["physicalLocation"];
        json!([
            result["ruleId"],
            result["level"],
            place["artifactLocation"]["uri"],
            place["region"]["startLine"]
        ])
    };
    run["results"].as_array().unwrap().iter().map(brief).collect()
}

#[test]
fn sarif_and_junit_are_written_for_an_invalid_case_too() {
    assert_eq!(
        results(&exported("sarif")),
        [json!(["unmitigated-hazard", "warning", "case.yaml", 6])]
    );
    let folder = Folder::new();
    for (text, code, line) in
        [("claims: {G1: {supported_by: G9}}", "unknown-id", 3), ("a: b: c", "syntax", 3)]
    {
        folder.write("my case/case.yaml", format!("format: 1\ntitle: T\n{text}"));
        folder.run("export 'my case' --to sarif --out a.sarif").exits(2);
        assert_eq!(
            results(&folder.read("a.sarif")),
            [json!([code, "error", "my%20case/case.yaml", line])]
        );
        folder.run("export 'my case' --to junit --out a.xml").exits(2);
        assert!(folder.read("a.xml").contains(r#"errors="1""#));
    }
    folder.run("export 'my case' --to svg --out a.svg").exits(2);
    assert!(!folder.path().join("a.svg").exists());
}

#[test]
fn an_export_never_replaces_the_case() {
    for case in [CASE, "a: b: c"] {
        let folder = Folder::with_case(case);
        assert!(
            folder.run("export . --to sarif --out case.yaml --json").exits(2).finds("file-exists")
        );
        assert!(folder.read("case.yaml").starts_with("format: 1"));
    }
}

#[test]
fn a_fault_tree_goes_out_and_comes_in_as_open_psa() {
    let folder = Folder::with_case(
        "models: {t: {kind: fault-tree, top: g, gates: {g: {or: [a, b]}}, events: {a: {probability: 0.1}, b: {probability: 0.2}}}}",
    );
    folder.run("export . --to open-psa --out tree.xml").exits(0);
    folder.run("import tree.xml --out back").exits(0);
    let run = folder.run("eval back tree.probability --json");
    crate::common::assert_close(run.mean("tree.probability"), 1.0 - 0.9 * 0.8, 1e-12);
}

#[test]
fn completions_and_man_pages_know_the_commands() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(folder.run(&format!("completions {shell}")).exits(0).stdout.contains("review"));
    }
    assert!(folder.run("man").exits(0).stdout.contains(".TH safecase 1"));
    folder.run("man --out man1").exits(0);
    assert!(folder.read("man1/safecase-diff.1").contains(r"\-\-from"));
}
