//! `pattern simulate`.

use crate::common::{Folder, Run};
use crate::run;

const NUMBERS: &str = "--n 4 --failure 0.1 --false-accept 0.1 --false-reject 0.2 --demands 5e4";

fn number(run: &Run, place: usize, measure: &str, field: &str) -> f64 {
    run.number(&format!("/runs/{place}/{measure}/{field}"))
}

#[test]
fn with_independent_faults_each_formula_lies_within_the_interval() {
    for tests in ["one", "several"] {
        let simulated = run(&format!(
            "pattern simulate NVP RB AV NSCP RBBV {NUMBERS} --tests {tests} --confidence 99.9%"
        ));
        for place in 0..5 {
            for measure in ["unreliability", "unsafe", "rri", "rsi"] {
                let [low, formula, high] = ["low", "formula", "high"]
                    .map(|field| number(&simulated, place, measure, field));
                assert!(
                    low < formula && formula < high,
                    "{tests} {place} {measure}: {low} {formula} {high}"
                );
                assert!(high - low < 0.15, "an interval this wide would hold anything");
            }
        }
    }
}

#[test]
fn correlation_makes_n_version_programming_worse() {
    let scanned = run(
        "pattern simulate NVP --n 3 --failure 0.05 --vary correlation=0..1 --steps 3 --demands 5e4",
    );
    for step in 1..3 {
        assert!(
            number(&scanned, step, "unsafe", "low") > number(&scanned, step - 1, "unsafe", "high")
        );
    }
    // Fully correlated versions are one version.
    assert!(number(&scanned, 2, "rri", "low") < 0.0 && number(&scanned, 2, "rri", "high") > 0.0);
}

#[test]
fn backup_voting_is_at_least_as_reliable_as_the_plain_recovery_block() {
    for flags in ["--tests one", "--tests several", "--correlation 0.5"] {
        let simulated = run(&format!("pattern simulate RB RBBV {NUMBERS} {flags}"));
        let [plain, backed] =
            [0, 1].map(|place| number(&simulated, place, "unreliability", "simulated"));
        assert!(backed < plain, "{flags}: {backed} {plain}");
    }
}

#[test]
fn the_seed_decides_the_result_and_the_threads_do_not() {
    let with = |seed: u32, threads: &str| {
        let line =
            format!("pattern simulate NVP --n 3 --failure 0.1 --demands 2e5 --seed {seed} --json");
        Run::of(Folder::new().command(&line).env("RAYON_NUM_THREADS", threads)).exits(0).json["runs"].clone()
    };
    assert_eq!(with(7, "1"), with(7, "3"));
    assert_ne!(with(7, "1"), with(8, "1"));
}

#[test]
fn a_scan_is_written_as_a_plot_or_a_table() {
    let folder = Folder::new();
    let line = "pattern simulate NVP:n=3 NSCP:n=4 --vary failure=1e-3..0.1 --log --steps 3 --demands 1000 --out";
    folder.run(&format!("{line} scan.svg")).exits(0);
    assert!(folder.read("scan.svg").contains("n-self-checking:n=4"));
    folder.run(&format!("{line} scan.csv")).exits(0);
    let table = folder.read("scan.csv");
    let scanned: Vec<_> = table.lines().map(|line| line.split(',').nth(1).unwrap()).collect();
    assert_eq!(scanned, ["failure", "0.001", "0.01", "0.1", "0.001", "0.01", "0.1"]);
}

#[test]
fn refuses_what_it_cannot_run() {
    for (line, code) in [
        ("TMR --failure 0.1", "bad-value"),
        ("NSCP --n 3 --failure 0.1", "bad-value"),
        ("NVP --n 3 --failure 0.1 --tests one", "unknown-key"),
        ("NVP --n 3 --failure 0.1 --demands 0", "bad-value"),
        ("NVP --n 3 --failure 0.1 --demands 1e15", "too-large"),
        ("NVP --n 3 --failure 0.1 --correlation 2", "bad-value"),
        ("NVP --n 3 --failure 0.1 --correlation 0.1 --correlated 4", "bad-value"),
        ("NVP --n 3 --failure 0.1 --correlated 2", "usage"),
        ("NVP --n 3 --failure 0.1 --vary failure=0..0.1", "usage"),
        ("NVP:n=3 --failure 0.1 --vary n=3..5", "bad-value"),
        ("NVP --n 3 --vary failure=0..0.1 --log", "bad-value"),
        ("NVP --n 3 --failure 0.1 --vary coverage=0..1", "unknown-key"),
        ("NVP --n 3 --failure 0.1 --out plot.svg", "usage"),
    ] {
        assert!(run(&format!("pattern simulate {line}")).exits(2).finds(code), "{line}");
    }
}

#[test]
fn seeing_no_failure_is_not_shown_as_perfection() {
    let simulated = Folder::new().run("pattern simulate NVP --n 3 --failure 1e-6 --demands 1000");
    assert_eq!(simulated.exits(0).stdout.matches("no such failure").count(), 4);
}
