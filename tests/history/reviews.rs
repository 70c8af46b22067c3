//! What makes a review stale, what does not, and how its file fares.

use crate::common::{Folder, Run};
use crate::{CASE, LOG, SOAK};

const REVIEWS: &str = "my case/case.reviews";

fn reviewed(ids: &str) -> Folder {
    let folder = Folder::new();
    folder.write(CASE, SOAK).write("logs/soak.csv", LOG);
    folder.run(&format!("review 'my case' {ids} --by Assessor")).exits(0);
    assert_eq!(folder.read(CASE), SOAK);
    folder
}

#[test]
fn a_change_anywhere_beneath_is_named() {
    for (file, old, new, named) in [
        ("logs/soak.csv", "5000", "6000", "the file `../logs/soak.csv` of `soak` changed"),
        (CASE, "It is safe", "It is quite safe", "`text` of `G1` changed"),
        (CASE, "0.99", "0.9", "`target` of `G2` changed"),
        (CASE, "A-1", "A-2", "`ref` of `audit` changed"),
        (CASE, "[soak]}", "[soak], prior: jeffreys}", "`prior` of `rate` changed"),
        (CASE, "[G2, G3]", "[G2]", "`G1` no longer rests on `G3`"),
        (
            CASE,
            "evidence:",
            "  D1: {kind: defeater, challenges: G2, answered_by: audit}\nevidence:",
            "`G2` now rests on `D1`",
        ),
    ] {
        let folder = reviewed("G1");
        let run = folder.edit(file, old, new).assess();
        assert_eq!(run.exits(1).status("G1"), "stale", "{new}");
        assert!(run.finds("evidence-changed") && run.stderr.contains(named), "{}", run.stderr);
        folder.run("review 'my case' G1 --by Assessor").exits(0);
        folder.assess().exits(0);
    }
}

#[test]
fn changed_evidence_makes_only_its_own_claims_stale() {
    let run = reviewed("soak G3").edit("logs/soak.csv", "5000", "6000").assess();
    assert_eq!([run.status("G2"), run.status("G3")], ["stale", "supported"]);
}

#[test]
fn layout_is_no_change() {
    let folder = reviewed("G1 --deep");
    let main = "# A comment\ntitle: Test\nformat: 1\ninclude: parts/*.yaml\nclaims:\n  G1:\n    supported_by:\n    - G3\n    - \"G2\"\n    text: >\n      It is\n      safe\n";
    let part = "quantities: {rate: {evidence: soak}}
claims:
  G3: {supported_by: audit, text: 'It was checked', tags: []}
  G2: {target: {confidence: 0.990, below: 1e-3 / h, of: rate}, text: It seldom fails}
evidence:
  audit: {ref: A-1, kind: document}
  soak: {log: ../../logs/soak.csv, kind: operational-test}
";
    let reviews = folder.read(REVIEWS);
    for (name, text) in
        [(CASE, main), ("my case/parts/a.yaml", part), ("logs/soak.csv", LOG), (REVIEWS, &reviews)]
    {
        folder.write(name, text.replace('\n', "\r\n"));
    }
    assert_eq!(folder.assess().exits(0).findings(), []);
}

#[test]
fn a_line_end_across_two_blocks_of_a_long_file_is_no_change() {
    let folder = Folder::with_case(
        "claims: {G1: {supported_by: audit}}\nevidence: {audit: {kind: document, file: a.txt}}",
    );
    let text = "a".repeat(65_535) + "\nb\n";
    folder.write("a.txt", &text).run("review . G1 --by Assessor").exits(0);
    folder.write("a.txt", text.replace('\n', "\r\n")).run("assess .").exits(0);
    folder.write("a.txt", text.replace('\n', "\r")).run("assess .").exits(1);
}

#[test]
fn reviews_on_two_branches_merge() {
    let folder = Folder::repository();
    let review = |id: &str, by: &str| {
        folder.run(&format!("review 'my case' {id} --by {by}")).exits(0);
        folder.commit();
    };
    review("audit", "Assessor");
    folder.git("checkout -qb other");
    review("G1", "Assessor");
    folder.git("checkout -q main");
    review("G2", "Designer");
    folder.git("merge -q --no-edit other");
    let run = folder.run("review 'my case' --json");
    for id in ["audit", "G1", "G2"] {
        assert_eq!(run.json["reviews"][id][0]["current"], true);
    }
    // A union merge repeats lines, in any order.
    let twice = folder.read(REVIEWS).repeat(2);
    folder.write(REVIEWS, twice.lines().rev().collect::<Vec<_>>().join("\n"));
    assert_eq!(folder.run("review 'my case' --json").json, run.json);
}

#[test]
fn losing_a_review_is_never_silent() {
    let folder = Folder::repository();
    folder.run("review 'my case' G1 --by Assessor").exits(0);
    folder.commit().edit(CASE, "G1:", "G0:");
    assert!(folder.assess().finds("review-orphaned"));
    assert_eq!(folder.diff("--from HEAD").exits(1).json["weakened"][0]["code"], "review-removed");
}

#[test]
fn a_damaged_file_is_refused_and_left_alone() {
    let folder = reviewed("G1");
    let good = folder.read(REVIEWS);
    for (text, cause) in [
        (format!("{good}<<<<<<< ours\n=======\n>>>>>>> theirs\n"), "merge-conflict markers"),
        (good[..good.len() - 9].to_owned(), "not part of a review"),
        (String::new(), "no `format` line"),
        ("{\"format\":2}\nanything\n".into(), "newer-format"),
    ] {
        folder.write(REVIEWS, &text).assess().exits(2);
        assert!(folder.run("review 'my case' G2 --by Assessor").exits(2).stderr.contains(cause));
        assert_eq!(folder.read(REVIEWS), text);
    }
    folder.write(REVIEWS, &good);
    for arguments in ["G2 G9 --by Assessor", "G2 --by ' '", "G2", "--by Assessor"] {
        folder.run(&format!("review 'my case' {arguments}")).exits(2);
        assert_eq!(folder.read(REVIEWS), good);
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_review_leaves_the_old_file_whole() {
    let folder = reviewed("G3");
    let old = folder.read(REVIEWS);
    // The limit on the size of files stops it in the middle of writing.
    let script = "ulimit -c 0; ulimit -f 1; exec \"$0\" review 'my case' G1 --deep --by Assessor";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_safecase")]).current_dir(folder.path());
    assert!(!shell.output().unwrap().status.success());
    assert_eq!(folder.read(REVIEWS), old);
}

#[test]
fn reviewing_again_changes_no_byte() {
    let folder = reviewed("G1");
    let first = folder.read(REVIEWS);
    Run::of(folder.command("review 'my case' G1 --by Assessor").env("SOURCE_DATE_EPOCH", "0"))
        .exits(0);
    assert_eq!(folder.read(REVIEWS), first);
}

/// The folder was written by the first release. Never regenerate it: users' reviews would go stale.
#[test]
fn reviews_of_format_1_stay_current() {
    let folder = Folder::copy_of("tests/history/format-1");
    let run = folder.run("review . --json");
    assert_eq!(run.exits(0).json["reviews"]["H1"][0]["current"], true);
    let run = folder.edit("soak.csv", "5000", "5001").run("assess . --json");
    assert_eq!(run.status("G1"), "stale");
}

#[test]
fn a_long_chain_takes_no_stack_and_linear_space() {
    let chain: String =
        (0..3000).map(|n| format!("  G{n}: {{supported_by: G{}}}\n", n + 1)).collect();
    let folder = Folder::with_case(&format!(
        "evidence: {{G3000: {{kind: document, ref: A}}}}\nclaims:\n{chain}"
    ));
    folder.run("review . G0 --deep --by Assessor --json").exits(0);
    assert!(folder.read("case.reviews").len() < 3000 * 600);
    let run = folder.edit("case.yaml", "ref: A", "ref: B").run("assess . --json");
    assert!(run.json["claims"]["G0"]["reasons"].to_string().contains("`ref` of `G3000` changed"));
}

#[test]
fn first_reviews_on_two_branches_merge() {
    let folder = Folder::repository();
    for (branch, id) in [("one", "G2"), ("two", "G3")] {
        folder.git(&format!("checkout -qb {branch} main"));
        folder.run(&format!("review 'my case' {id} --by Assessor")).exits(0);
        folder.commit();
    }
    folder.git("merge -q --no-edit one");
    let run = folder.run("review 'my case' --json");
    assert!(["G2", "G3"].iter().all(|id| run.json["reviews"][id][0]["current"] == true));
}

#[test]
fn the_rule_for_merging_is_added_once_and_overrides_none() {
    let folder = Folder::new();
    folder.write(".gitattributes", "*.pdf binary").run("init").exits(0);
    let first = folder.read(".gitattributes");
    assert!(first.starts_with("*.pdf binary\n") && first.ends_with("\n*.reviews merge=union\n"));
    folder.run("review . G1 --by Assessor").exits(0);
    assert_eq!(folder.read(".gitattributes"), first);

    let folder = Folder::repository();
    folder.write(".gitattributes", "*.reviews -merge\n");
    folder.run("review 'my case' G1 --by Assessor").exits(0);
    assert!(!folder.path().join("my case/.gitattributes").exists());
}

/// The folder was written by the first release, whose digests cover every byte of a JUnit file.
#[test]
fn a_rerun_with_the_same_results_keeps_a_review() {
    let folder = Folder::copy_of("tests/history/format-1-junit");
    assert_eq!(folder.run("assess . --json").exits(0).findings(), []);
    let run = folder.edit("case.yaml", "It trips", "It opens").run("assess . --json");
    assert!(run.exits(1).stderr.contains("`text` of `G1`") && !run.stderr.contains("the file"));

    folder.edit("case.yaml", "It opens", "It trips").run("review . G1 --by Designer").exits(0);
    let current = || {
        let run = folder.run("review . --json");
        [0, 1].map(|place| run.json["reviews"]["G1"][place]["current"] == true)
    };
    assert_eq!(current(), [true, true]);
    let original = folder.read("unit.xml");
    let mut lines: Vec<_> = original.lines().collect();
    lines.swap(1, 2);
    let rerun =
        lines.join("\n").replace("0.25", "0.31").replace("2024", "2025").replace("rig-1", "rig-2");
    folder.write("unit.xml", &rerun);
    assert_eq!(current(), [false, true]);
    for (old, new) in
        [("resets", "latches"), ("12 ms", "19 ms"), ("<system-out>", "<skipped/><system-out>")]
    {
        folder.write("unit.xml", &rerun).edit("unit.xml", old, new);
        assert_eq!(current(), [false, false], "{new}");
    }
}
