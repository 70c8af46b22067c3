//! Runs that may stand twice in a log. The target needs 29,957 h with no failure.

use crate::fleet;

/// The exit code for two files, as one log or as two tests.
fn exit(one: &str, other: &str, apart: bool) -> i32 {
    let (folder, header) = (fleet("log: '*.csv'", ""), "date,source,exposure (h),failures\n");
    folder.write("a.csv", [header, one].concat()).write("b.csv", [header, other].concat());
    if apart {
        folder.edit("case.yaml", "'*.csv'", "a.csv}\n  b: {kind: operational-test, log: b.csv");
        folder.edit("case.yaml", "evidence: fleet", "evidence: [fleet, b]");
    }
    folder.run("assess .").exit
}

#[test]
fn periods_of_one_source_may_meet_but_not_overlap() {
    for (other, expected) in [
        ("2024-01-01 to 2024-07-01,A", 1),
        ("2024-03-15,A", 1),
        ("2024-01-01 to 2024-07-01,B", 0),
        ("2024-06-30 to 2024-12-31,A", 0),
    ] {
        for apart in [false, true] {
            let (one, other) =
                ("2024-01-01 to 2024-06-30,A,20000,0\n", format!("{other},20100,0\n"));
            assert_eq!(exit(one, &other, apart), expected, "{other}");
        }
    }
    assert_eq!(exit("2024-03,,20000,0\n", "2024-03-15,,20100,0\n", false), 1);
}

#[test]
fn a_source_is_known_however_it_is_spelt() {
    for (source, expected) in [("rig-01", 1), ("unknown", 1), ("n/a", 1), ("Rig 10", 0)] {
        let other = format!("2024-01-31,{source},20000,0\n");
        assert_eq!(exit("2024-01-31,Rig 1,20000,0\n", &other, false), expected, "{source}");
    }
}

#[test]
fn a_labelled_row_in_two_files_counts_once() {
    for (other, expected) in [("Week 2,A", 1), ("Week 2,", 1), ("Week 2,B", 0), ("Week 3,A", 0)] {
        let (one, other) = ("Week 1,A,100,0\nWeek 2,A,20000,0\n", format!("{other},20000,0\n"));
        assert_eq!(exit(one, &other, false), expected, "{other}");
    }
}

#[test]
fn a_dated_row_of_one_source_stands_once_in_its_file() {
    for (rows, expected) in [
        (["2024-01-31,A", "2024-01-31,A"], 1),
        (["2024-01-31 06:00,A", "2024-01-31 14:00,A"], 0),
        (["2024-01-31,", "2024-01-31,"], 0),
    ] {
        let text = rows.map(|row| format!("{row},20000,0\n")).concat();
        assert_eq!(exit(&text, "2023-01-31,A,1,0\n", false), expected, "{text}");
    }
}

#[test]
fn a_file_of_labels_hides_no_failures_from_the_trend() {
    assert_eq!(exit("2024-01-31,,9000000,0\n", "December,,100,8\n", false), 1);
    assert_eq!(exit("2024-01-31,,9000000,0\n", "December,,100,0\n", false), 0);
}

#[test]
fn an_undated_file_that_another_takes_in_adds_nothing() {
    let older = ",,9000,0\n,,11000,0\n";
    for (newer, expected) in [(",,11000,0\n,,1,0\n,,9000,0\n", 1), (",,9000,0\n,,12000,0\n", 0)] {
        assert_eq!([exit(older, newer, false), exit(newer, older, false)], [expected; 2]);
    }
}
