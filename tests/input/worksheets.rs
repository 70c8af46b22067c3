use crate::common::{Folder, Run, assert_close};

/// The evidence stands on line 11.
fn assess(evidence: &str, table: &str) -> Run {
    let case = format!(
        "hazards:
  H1: {{text: Vessel bursts, severity: critical, mitigated_by: G}}
  H2: {{text: Vessel leaks, severity: marginal, mitigated_by: G}}
claims:
  G: {{text: The analysis is complete, supported_by: w}}
quantities:
  lam: {{prior: {{kind: gamma, shape: 2, exposure: 1e6 h}}}}
evidence:
  w: {{{evidence}}}"
    );
    Folder::with_case(&case).write("w.csv", table).run("assess case.yaml --json")
}

#[test]
fn a_table_gives_what_inline_rows_give() {
    let inline = "kind: fmea, time: 1000 h, modes: {\
        V1: {mode: Stuck, hazard: [H1, H2], action: Test, severity: 9, occurrence: 3, detection: 5, \
             rate: 2e-6/h, ratio: 0.3, effect_probability: 0.5}, \
        V2: {mode: Leaks, rate: lam, ratio: 0.7, time: 500 h}}";
    let table = "FMECA;;\nID;Component;Failure Mode;Hazard ID;Recommended action;S;O;D;λ (FIT);α;β;Time (h);Owner
V1;Valve;Stuck;H1, H2;Test;9;3;5;2 000;30 %;0,5;;AB
V2;;Leaks;-;;;;;lam;0,7;;500;AB\n";
    for run in [assess(inline, ""), assess("kind: fmea, time: 1000 h, file: w.csv", table)] {
        assert_eq!((run.status("G"), run.mean("w.rpn.V1")), ("supported", 135.0));
        assert_close(run.mean("w.criticality.V1"), 0.5 * 0.3 * 2e-6 * 1000.0, 1e-12);
        // The mean of Gamma(2, 1e6 h) is 2e-6/h, and a missing share counts as 1.
        assert_close(run.mean("w.criticality.V2"), 0.7 * 2e-6 * 500.0, 1e-12);
    }
}

#[test]
fn a_severity_column_is_not_taken_for_seconds() {
    let run = assess("kind: fmea, file: w.csv", "Mode,Hazard,S,O,D\n-,-,-,-,-\nStuck,,2,3,4\n");
    assert_eq!(run.mean("w.rpn.1"), 24.0);
}

#[test]
fn a_mode_that_names_a_hazard_needs_a_real_action() {
    for (row, status) in [
        ("H1,Fit a relief valve", "supported"),
        ("none,", "supported"),
        ("H1,", "open"),
        ("H1,TBD", "open"),
        ("H1,N/A", "open"),
        ("H1,-", "open"),
        ("H1,None.", "open"),
        ("H1,t.b.d. (Operations)", "open"),
        ("H1,Not yet known", "open"),
        ("H1,?", "open"),
        ("H1,No-return valve", "supported"),
    ] {
        let run = assess("kind: fmea, file: w.csv", &format!("mode,hazard,action\nStuck,{row}\n"));
        assert_eq!(run.status("G"), status, "{row}");
    }
}

#[test]
fn a_table_without_its_telling_column_supports_nothing() {
    for (kind, table) in
        [("fmea", "mode,danger\nStuck,H1\n"), ("hazop", "guide word,to do\nmore,Trip\n")]
    {
        let run = assess(&format!("kind: {kind}, file: w.csv"), table);
        assert!(run.status("G") == "open" && run.finds("missing-column"), "{run:?}");
    }
}

#[test]
fn a_hazop_is_open_until_every_action_is_closed() {
    for (row, status) in [
        ("H1,,Add a trip,Closed", "supported"),
        ("H1,Relief valve,none,", "supported"),
        (",,,", "supported"),
        ("H1,,Add a trip,In progress", "open"),
        (",Relief valve,TBD,", "open"),
        ("H1,,,", "open"),
        ("H1,None identified,,", "open"),
        ("H1,Relief valve,TBD,Closed", "open"),
        ("H1,Relief valve,,In progress", "open"),
        ("H1,Relief valve,,no", "supported"),
        ("H1,Relief valve,No further action,Closed", "supported"),
    ] {
        let table = format!(
            "Guideword,Cause,Hazard,Safeguards,Actions,Status\nLess,Leak,,,Alarm,yes\n,Wear,{row}\n"
        );
        assert_eq!(assess("kind: hazop, file: w.csv", &table).status("G"), status, "{row}");
    }
}

#[test]
fn mistakes_have_their_row() {
    let table = "id,mode,hazard,s,o,d,rate,ratio\na,Stuck,H9,,,,,\nb,Leaks,,11,1,1,,\nc,Worn,,,,,2e-6,\nd,Bent,,,,,,30\nd,Cut,,,,,,\ne,,H1,,,,,\n";
    assert_eq!(
        assess("kind: fmea, file: w.csv", table).exits(2).findings(),
        [
            ("unknown-id", 2),
            ("bad-value", 3),
            ("unit-mismatch", 4),
            ("bad-value", 5),
            ("duplicate-id", 6),
            ("missing-key", 7)
        ]
    );
    for (evidence, code) in [
        ("kind: fmea", "missing-key"),
        ("kind: fmea, modes: {}", "bad-value"),
        ("kind: fmea, modes: [{mode: Stuck}], file: w.csv", "bad-value"),
        ("kind: fmea, modes: [{mode: Stuck}], sheet: One", "bad-value"),
        ("kind: fmea, modes: [{mode: Stuck, hazards: H1}]", "unknown-key"),
        ("kind: hazop, deviations: [{guide_word: more, hazard: G}]", "bad-value"),
        ("kind: hazop, deviations: [{guide_word: more, closed: 2026-05-01}]", "bad-value"),
    ] {
        assert_eq!(assess(evidence, "").findings(), [(code, 11)], "{evidence}");
    }
}

#[test]
fn a_planned_worksheet_needs_no_rows() {
    for evidence in ["kind: fmea, planned: true", "kind: hazop, planned: true, file: later.csv"] {
        assert_eq!(assess(evidence, "").exits(1).status("G"), "open");
    }
}
