//! Listing, showing and extending the catalogue, and starting a case from it.

use crate::common::{Folder, assert_close};
use crate::{column, run};

const OWN: &str = include_str!("own.yaml");

fn with_own() -> Folder {
    let folder = Folder::new();
    folder.write("own.yaml", OWN);
    folder
}

#[test]
fn recommendations_are_those_of_the_thesis_tables() {
    let listed = run("pattern list");
    let tables = [
        ("homogeneous-duplex", "WR R MR MR"),
        ("heterogeneous-duplex", "- R R R"),
        ("triple-modular-redundancy", "WR R MR MR"),
        ("m-out-of-n", "WR R MR MR"),
        ("monitor-actuator", "WR R R R"),
        ("sanity-check", "WR R R R"),
        ("watchdog", "HR HR HR HR"),
        // Table 7.16 prints WR R R R, which does not follow from Table 7.15.
        ("safety-executive", "R R MR MR"),
        ("n-version-programming", "WR R MR HR"),
        ("recovery-block", "R R R HR"),
        ("acceptance-voting", "WR R MR HR"),
        ("n-self-checking", "WR R MR HR"),
        ("recovery-block-backup-voting", "R R R HR"),
        ("protected-single-channel", "HR HR HR HR"),
        ("three-level-monitoring", "R MR HR HR"),
    ];
    for (place, (name, grades)) in tables.into_iter().enumerate() {
        let pattern = &listed.json["patterns"][place];
        assert_eq!(pattern["name"], name);
        let computed =
            ["1", "2", "3", "4"].map(|sil| pattern["recommendations"][sil].as_str().unwrap());
        assert_eq!(computed.join(" "), grades, "{name}");
    }
}

#[test]
fn search_needs_every_word() {
    assert_eq!(column(&run("pattern list E-GAS"), "patterns", "name"), ["three-level-monitoring"]);
    assert_eq!(
        column(&run("pattern list checkpoint voter"), "patterns", "name"),
        ["recovery-block-backup-voting"]
    );
    assert!(column(&run("pattern list zeppelin"), "patterns", "name").is_empty());
}

#[test]
fn an_unknown_pattern_lists_the_near_names() {
    let hint = |name| Folder::new().run(&format!("pattern show {name}")).exits(2).stderr.clone();
    assert!(hint("duplex").contains("`homogeneous-duplex` or `heterogeneous-duplex`?"));
    assert!(hint("wachdog").contains("`watchdog`?"));
    assert!(hint("zzz").contains("pattern list"));
}

#[test]
fn every_pattern_is_explained_and_drawn() {
    let folder = Folder::new();
    for name in column(&run("pattern list"), "patterns", "name") {
        let shown = folder.run(&format!("pattern show {name} --out s.svg"));
        for part in [
            "Context",
            "Problem",
            "─►",
            "Assumptions",
            "Deals with",
            "Cost",
            "Modifiability",
            "Execution time",
            "Source",
        ] {
            assert!(shown.exits(0).stdout.contains(part), "{name} lacks {part}");
        }
        assert!(roxmltree::Document::parse(&folder.read("s.svg")).is_ok());
    }
}

#[test]
fn every_starter_is_valid_with_each_assumption_an_open_claim() {
    for name in column(&run("pattern list"), "patterns", "name") {
        let folder = Folder::new();
        folder.run(&format!("init --pattern {name}")).exits(0);
        folder.edit("case.yaml", "format: 1", "format: 1\nsamples: 1000");
        let assessed = folder.run("assess . --planned --json");
        assert_eq!(assessed.exits(1).status("G1"), "open", "{name}");
        assert!(!assessed.finds("unused"), "{name}");
        let shown = run(&format!("pattern show {name}"));
        for assumption in shown.json["pattern"]["assumptions"].as_object().unwrap().keys() {
            assert_eq!(assessed.status(&format!("G3.{assumption}")), "open");
        }
    }
}

#[test]
fn init_writes_nothing_for_an_unknown_pattern() {
    let folder = Folder::new();
    folder.run("init new --pattern zzz").exits(2);
    assert!(!folder.path().join("new").exists());
}

#[test]
fn a_users_pattern_works_wherever_a_built_in_one_does() {
    let folder = with_own();
    let shown = folder.run("pattern show run-twice --catalogue own.yaml");
    assert!(shown.exits(0).stdout.contains("Channel ─ twice ─► Compare"));
    let compared = folder.run("pattern compare run-twice --catalogue own.yaml --failure 0.1 --transient 0.9 --sil 4 --json");
    assert_close(compared.number("/patterns/0/unsafe"), 0.019, 1e-12);
    assert_eq!(column(&compared, "patterns", "recommendation"), ["NR"]);
    let selected =
        folder.run("pattern select --catalogue own.yaml --faults transient --sil 4 --json");
    assert!(
        selected.json["excluded"]["run-twice"][0].as_str().unwrap().contains("not recommended")
    );

    folder.run("init new --pattern run-twice --catalogue own.yaml").exits(0);
    let evaluated =
        folder.run("eval new design.unreliability --set failure=0.1 --set common=0.5 --json");
    assert_close(evaluated.mean("design.unreliability"), 0.5 + 0.5 * 0.19, 1e-12);
}

#[test]
fn mistakes_in_a_catalogue_are_errors_on_their_lines() {
    for (old, new, code, line) in [
        ("run-twice:", "watchdog:", "duplicate-id", 5),
        ("run-twice:", "run twice!:", "bad-value", 5),
        ("\"-\", NR]", "NR]", "bad-value", 3),
        ("    cost: None.\n", "", "missing-key", 5),
        ("Compare: Stops", "Comparer: Stops", "bad-value", 11),
        ("[Compare, Output]", "[Compare]", "bad-value", 12),
        ("handles: [transient]", "handles: [brief]", "bad-value", 15),
        ("techniques: [time-redundancy]", "techniques: [luck]", "bad-value", 19),
        ("(2 - failure)", "(2 - failur)", "unknown-id", 21),
        ("(2 - failure)", "2 h", "unit-mismatch", 21),
        (", transient: 0.9}", "}", "missing-key", 23),
        ("expense: 1", "expense: 9", "bad-value", 24),
    ] {
        let listed =
            with_own().edit("own.yaml", old, new).run("pattern list --catalogue own.yaml --json");
        assert_eq!(listed.exits(2).findings(), [(code, line)], "{new}");
    }
}

#[test]
fn a_formula_that_gives_no_probability_is_refused() {
    let folder = with_own();
    folder.edit("own.yaml", "(2 - failure)", "(failure - 2)");
    let compared = folder
        .run("pattern compare run-twice --catalogue own.yaml --failure 0.1 --transient 0.9 --json");
    assert!(compared.exits(2).finds("bad-value"));
}

#[test]
fn a_users_text_stays_text() {
    let folder = with_own();
    folder.edit("own.yaml", "Compare, twice]", "Compare, \"<script>\\e[2J\"]");
    let shown = folder.run("pattern show run-twice --catalogue own.yaml --out s.svg");
    assert!(shown.exits(0).stdout.contains("<script>") && !shown.stdout.contains('\u{1b}'));
    let svg = folder.read("s.svg");
    assert!(roxmltree::Document::parse(&svg).is_ok() && !svg.contains("<script"));
}
