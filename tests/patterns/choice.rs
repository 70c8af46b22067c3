//! `pattern select` and `pattern compare`.

use crate::common::{Folder, Run, assert_close};
use crate::{column, run};

fn names(run: &Run) -> Vec<String> {
    let suggestions = run.exits(0).json["suggestions"].as_array().unwrap().iter();
    let name = |suggestion: &serde_json::Value| {
        assert!(!suggestion["reasons"].as_array().unwrap().is_empty());
        let patterns = suggestion["patterns"].as_array().unwrap().iter();
        patterns.map(|name| name.as_str().unwrap()).collect::<Vec<_>>().join(" + ")
    };
    suggestions.map(name).collect()
}

fn select(flags: &str) -> Vec<String> {
    names(&run(&format!("pattern select {flags}")))
}

#[test]
fn dont_care_rules_nothing_out() {
    assert_eq!(select("--faults any --fail-safe-state any").len(), 16);
}

/// The conclusions of section 5.8 of the thesis.
#[test]
fn software_patterns_are_chosen_by_the_acceptance_test() {
    assert_eq!(
        select("--faults software --acceptance-test no"),
        ["n-version-programming", "n-self-checking"]
    );
    assert_eq!(select("--faults software --test-quality weak")[0], "recovery-block-backup-voting");
    assert_eq!(select("--faults software --channels 1 --priority safety")[0], "recovery-block");
    assert_eq!(
        select("--faults software --acceptance-test yes --detection high")[0],
        "acceptance-voting"
    );
}

/// The contexts of sections 7.3 to 7.10.
#[test]
fn hardware_patterns_are_chosen_by_their_contexts() {
    assert_eq!(select("--faults systematic --availability high")[0], "heterogeneous-duplex");
    assert_eq!(
        select("--faults random --fail-safe-state no --hardware-diversity no --channels 2"),
        ["homogeneous-duplex"]
    );
    assert_eq!(select("--faults actuation --hardware-redundancy no"), ["three-level-monitoring"]);
    assert_eq!(select("--central-monitoring yes"), ["safety-executive"]);
    assert_eq!(select("--faults transient")[0], "protected-single-channel");
}

#[test]
fn patterns_are_combined_where_none_does_all() {
    assert_eq!(
        select("--faults software --sequence-monitoring yes --channels 1")[0],
        "watchdog + recovery-block"
    );
    let three = select("--faults software,transient --sequence-monitoring yes --channels 1");
    assert_eq!(three[0], "watchdog + recovery-block + protected-single-channel");
}

#[test]
fn availability_must_come_from_the_pattern_that_meets_the_fault() {
    // A recovery block is highly available and a sanity check sees random faults, but together they stop on one.
    assert!(
        select("--faults random --availability high")
            .iter()
            .all(|name| !name.contains("sanity-check"))
    );
}

#[test]
fn with_no_safe_state_a_pattern_that_can_run_out_of_results_is_cautioned_against() {
    let cautioned = |faults: &str, name: &str| {
        let selected = run(&format!("pattern select --faults {faults} --fail-safe-state no"));
        let place = names(&selected).iter().position(|other| other == name).unwrap();
        selected.json["suggestions"][place]["cautions"].to_string().contains("`unreliability`")
    };
    assert!(cautioned("software", "recovery-block"));
    assert!(cautioned("random", "m-out-of-n"));
    assert!(!cautioned("random", "triple-modular-redundancy"));
}

#[test]
fn says_why_when_nothing_fits() {
    let selected = run("pattern select --faults software --software-diversity no");
    assert!(names(&selected).is_empty());
    assert_eq!(selected.json["excluded"]["recovery-block"][0], "needs diverse software");
}

#[test]
fn questions_lead_where_flags_do() {
    let folder = Folder::new();
    folder.write("typed", "soft\nperhaps\nno\n\n");
    let typed = std::fs::File::open(folder.path().join("typed")).unwrap();
    let asked = Run::of(folder.command("pattern select --ask --json").stdin(typed));
    assert_eq!(names(&asked), select("--faults software --hardware-redundancy no"));
    assert!(asked.stderr.contains("not one of the answers"));
    assert!(!asked.stderr.contains("How many hardware channels"), "it no longer matters");
}

#[test]
fn compare_puts_the_safest_first_and_holds_each_against_the_sil() {
    let compared =
        run("pattern compare watchdog NVP:n=3 NVP:n=5 --failure 0.01 --coverage 0.9 --sil 3");
    assert_eq!(
        column(&compared, "patterns", "pattern"),
        ["n-version-programming:n=5", "n-version-programming:n=3", "watchdog"]
    );
    assert_eq!(column(&compared, "patterns", "recommendation"), ["MR", "MR", "HR"]);
    assert_close(compared.number("/patterns/1/unsafe"), 2.98e-4, 1e-12);
    assert_eq!(compared.json["patterns"][1]["below_limit"], true);
    // 0.01 × 0.1 is at the limit, not below it, however the arithmetic rounds.
    assert_eq!(compared.json["patterns"][2]["below_limit"], false);
    assert!(compared.finds("independence-assumed"));
    assert!(run("pattern compare TMR --failure 0.01 --common 0").finds("independence-assumed"));
}

#[test]
fn compare_takes_every_pattern_that_the_parameters_suffice_for() {
    let compared = run("pattern compare --failure 0.01 --n 3");
    assert_eq!(
        column(&compared, "patterns", "pattern"),
        ["triple-modular-redundancy", "n-version-programming"]
    );
    assert_eq!(compared.json["left_out"]["watchdog"], "needs --coverage");
    assert_eq!(compared.json["left_out"]["n-self-checking"], "needs an even --n");
}

#[test]
fn compare_refuses_what_it_would_have_to_ignore_or_guess() {
    for (line, code) in [
        ("TMR --failure 0.1 --coverage 0.9", "unknown-key"),
        ("TMR:n=5 --failure 0.1", "unknown-key"),
        ("NVP:n --failure 0.1", "usage"),
        ("watchdog --failure 0.1", "missing-key"),
        ("--n 3", "missing-key"),
        ("--failure -0.1", "bad-value"),
    ] {
        assert!(run(&format!("pattern compare {line}")).exits(2).finds(code), "{line}");
    }
}
