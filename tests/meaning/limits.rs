//! Limits that include their end or are worked out, the units that give way, and hypothetical files.

use crate::common::{Folder, assert_close};

#[test]
fn only_the_limit_itself_tells_at_most_from_below() {
    let run = Folder::with_case(
        "
claims:
  none: {text: A, target: {of: 0, at_most: 0}}
  rounding: {text: A, target: {of: 0.1 + 0.2, at_most: 0.3}}
  negative: {text: A, target: {of: -2, at_least: -2}}
  sure: {text: A, target: {of: 3, at_least: 3, confidence: 99 %}}
  strict: {text: A, target: {of: 0.3, below: 0.3}}
  over: {text: A, target: {of: 0.3000000001, at_most: 0.3}}
  under: {text: A, target: {of: -1e-300, at_least: 0}}
",
    )
    .run("assess . --json");
    for claim in ["none", "rounding", "negative", "sure"] {
        assert_eq!(run.status(claim), "supported", "{claim}");
    }
    for claim in ["strict", "over", "under"] {
        assert_eq!(run.status(claim), "refuted", "{claim}");
    }
}

#[test]
fn a_limit_that_is_worked_out_is_printed_on_its_stricter_side() {
    let run = Folder::with_case(
        "
claims:
  G1: {text: A, target: {of: 0.1, below: 2 / 3}}
  G2: {text: A, target: {of: 0.9, at_least: 1 / 3}}
  G3: {text: A, target: {of: 0.1, below: 0.123456789}}
  G4: {text: A, target: {of: 0.6662, at_most: 2 / 3}}
",
    )
    .run("assess .");
    for limit in ["< 0.666", "≥ 0.334", "< 0.123456789", "≤ 0.6666"] {
        assert!(run.stdout.contains(limit), "{limit}: {}", run.stdout);
    }
    assert!(!run.stdout.contains("0.66666"), "{}", run.stdout);
}

#[test]
fn a_new_unit_gives_way_to_an_id() {
    let folder = Folder::with_case(
        "quantities:\n  week: {value: 4}\n  programs: {value: 5}\n  a: {value: 8 / week + programs}\n  b: {value: 73 / month}",
    );
    let run = folder.run("eval . a b --json");
    assert_close(run.mean("a"), 7.0, 1e-12);
    assert_close(run.mean("b"), 0.1, 1e-12);
}

#[test]
fn the_files_of_a_hypothetical_sweep_say_so() {
    let folder = Folder::with_case("quantities:\n  a: {value: 1}\n  b: {value: 2}");
    for (settings, is_marked) in [("", false), ("--set b=3", true)] {
        for file in ["out.csv", "out.svg"] {
            folder.run(&format!("sweep . a*b --vary a=1..2 {settings} --out {file}")).exits(0);
            let text = folder.read(file).to_lowercase();
            assert_eq!(text.contains("hypothetical"), is_marked, "{text}");
        }
    }
}
