//! The timing models and static WCET evidence, through the binary.

#[path = "../common/mod.rs"]
mod common;
mod diversity;
mod pwcet;
mod schedulability;
mod static_wcet;

use common::{Folder, Run};

/// A case in which one claim rests on the entry `m` of this section. Its keys start on line 6.
fn resting_on(section: &str, keys: &str) -> Folder {
    let keys: String = keys.trim().lines().map(|line| format!("    {line}\n")).collect();
    Folder::with_case(&format!(
        "claims: {{G1: {{text: Timely, supported_by: [m]}}}}\n{section}:\n  m:\n{keys}"
    ))
}

fn assess(folder: &Folder) -> Run {
    folder.run("assess . --json")
}

#[test]
fn a_longer_wcet_in_channel_b_takes_its_perfection_away() {
    let case = Folder::copy_of("cases/dual-channel");
    common::assert_close(assess(&case).exits(0).mean("channel_B.imperfect"), 1e-4, 1e-9);
    // With its budget raised too, it is the schedule that must catch it.
    case.edit("timing.yaml", "310000 cycles", "480000 cycles").edit(
        "timing.yaml",
        "budget: 4 ms",
        "budget: 5 ms",
    );
    let run = assess(&case);
    assert_eq!((run.exits(1).mean("channel_B.imperfect"), run.status("G3.1")), (1.0, "refuted"));
    assert!(run.finds("deadline-missed") && !run.finds("over-budget"));
}
