use crate::common::{Folder, Run};

const RESULTS: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<testsuites><testsuite name="unit" tests="4" failures="1" skipped="1">
  <testcase classname="trip" name="fires[1.5]"/>
  <testcase classname="trip" name="latches"/>
  <testcase classname="panel" name="dims"><failure message="too bright"/></testcase>
  <testcase classname="log" name="rotates"><skipped/></testcase>
</testsuite></testsuites>"#;

fn assess(keys: &str, results: &str) -> Run {
    let case = format!(
        "claims:\n  G: {{text: The trip works, supported_by: ci}}\nevidence:\n  ci: {{kind: junit, {keys}}}"
    );
    Folder::with_case(&case).write("r.xml", results).run("assess case.yaml --json")
}

#[test]
fn a_failing_skipped_or_missing_test_opens_its_claim() {
    for (keys, status) in [
        ("tests: [trip.*]", "supported"),
        ("tests: ['fires[1.5]', trip.latches], at_least: 2", "supported"),
        ("", "open"),
        ("tests: [trip.*, dims]", "open"),
        ("tests: [trip.*, log.*]", "open"),
        ("tests: [trip.*, trip.resets]", "open"),
        ("tests: [trip.*], at_least: 3", "open"),
    ] {
        assert_eq!(assess(&format!("file: r.xml, {keys}"), RESULTS).status("G"), status, "{keys}");
    }
}

#[test]
fn an_empty_or_crashed_run_supports_nothing() {
    assert_eq!(assess("file: r.xml", "<testsuites/>").status("G"), "open");
    assert_eq!(assess("file: []", "").status("G"), "open");
    let crashed = RESULTS.replace(r#"failures="1""#, r#"failures="1" errors="1""#);
    assert_eq!(assess("file: r.xml, tests: trip.*", &crashed).status("G"), "open");
}

#[test]
fn bad_files_are_errors() {
    assert_eq!(
        assess("file: r.xml", &RESULTS.replace("<skipped/>", "<skipped>")).findings(),
        [("syntax", 6)]
    );
    assert_eq!(assess("file: [r.xml, ./r.xml]", RESULTS).findings(), [("duplicate-id", 6)]);
    assert_eq!(assess("file: other.xml", RESULTS).findings(), [("missing-file", 6)]);
}

#[test]
fn a_test_that_is_listed_twice_passes_once() {
    let twice = r#"<testsuite><testcase name="a"/><testcase name="a"/></testsuite>"#;
    let run = assess("file: r.xml, at_least: 2", twice);
    assert_eq!(run.status("G"), "open");
    assert_eq!(assess("file: r.xml", twice).status("G"), "supported");
}
