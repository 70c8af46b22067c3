use crate::common::{Folder, Run, assert_close, repository};

fn rate(keys: &str, log: impl AsRef<[u8]>) -> Run {
    let case = format!(
        "evidence:\n  rig: {{kind: operational-test, log: log.csv, {keys}}}\nquantities:\n  rate: {{evidence: rig}}"
    );
    Folder::with_case(&case).write("log.csv", log).run("eval case.yaml rate --json")
}

/// One failure in 2000 hours, under the uniform prior, has the mean (1 + 1) / 2000.
#[track_caller]
fn assert_one_in_2000(run: &Run) {
    assert_close(
        run.exits(0).mean("rate")
            * if run.json["values"]["rate"]["unit"] == "/min" { 60.0 } else { 1.0 },
        1e-3,
        1e-12,
    );
}

#[test]
fn the_keys_settle_what_the_file_leaves_open() {
    let log = b"Laufzeit;Ausf\xe4lle\r\n75.000;1\r\n45.000;0\r\n";
    let columns = "columns: {Exposure: Laufzeit, failures: Ausfälle}";
    assert_one_in_2000(&rate(&format!("{columns}, unit: min, decimal: Comma"), log));
    assert_eq!(
        rate(&format!("{columns}, unit: min"), log).findings(),
        [("bad-value", 2), ("bad-value", 3)]
    );
    assert!(rate(&format!("{columns}, decimal: ','"), log).finds("unit-mismatch"));
    assert!(rate("unit: min", log).finds("missing-key"));
}

#[test]
fn amounts_in_order_count_only_if_the_case_vouches_for_them() {
    let log = "hours,failures\n50,0\n150,0\n300,1\n400,0\n500,0\n600,0\n";
    assert_eq!(rate("", log).exits(2).findings(), [("bad-value", 1)]);
    assert_one_in_2000(&rate("cumulative: false", log));
    rate("cumulative: true", "hours,failures\n5,0\n").exits(2);
}

#[test]
fn every_wrong_key_is_reported_in_the_case() {
    let run =
        rate("unit: moons, decimal: dot, columns: {Laufzeit: exposure}", "hours,failures\n5,0\n");
    assert_eq!(run.exits(2).findings(), [("bad-value", 4), ("bad-value", 4), ("unknown-key", 4)]);
    assert!(run.stdout.contains("`exposure: Laufzeit`"), "{}", run.stdout);
}

/// openpyxl wrote this file: a cover sheet, and a log with dates, durations and a `SUM` row.
#[test]
fn a_workbook_from_another_program_is_read_whatever_its_name() {
    let workbook = std::fs::read(repository("tests/input/log.xlsx")).unwrap();
    assert_one_in_2000(&rate("", &workbook));
    assert_one_in_2000(&rate("sheet: Rig 2", &workbook));
    assert!(rate("sheet: Cover", &workbook).finds("missing-key"));
}

#[test]
fn a_finding_quotes_its_row() {
    let case = "evidence:\n  rig: {kind: operational-test, log: log.csv}";
    let run = Folder::with_case(case)
        .write("log.csv", "hours,failures\n5,0\n77,n/a\n")
        .run("check case.yaml");
    assert!(
        run.exits(2).stderr.contains("log.csv:3:4") && run.stderr.contains("77,n/a"),
        "{}",
        run.stderr
    );
}
