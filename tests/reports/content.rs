//! What each stage's report says.

use crate::common::Folder;
use crate::{HALFWAY, assert_says, between, html, words};
use std::collections::BTreeSet;

#[test]
fn the_preliminary_report_gives_the_test_time_and_judges_the_plan() {
    let folder = Folder::with_case(HALFWAY);
    let report = html(&folder, "--stage preliminary");
    assert_says(&report, &["4606 h 7000 h enough", "Yes. If all planned evidence", "REV-1"]);
    assert!(!report.contains("Signature"));

    folder.edit("case.yaml", "4000 h", "3638 h");
    let report = html(&folder, "--stage preliminary");
    assert_says(&report, &["6638 h falls short", "No. If all planned evidence"]);
}

#[test]
fn the_interim_report_says_what_closes_each_claim() {
    let report = html(&Folder::with_case(HALFWAY), "--stage interim");
    // 1 − e^−3 (1 + 3) = 0.800852.
    let today = "today: 80.08 % at 3000 h";
    let steps =
        ["Test a further 3639 h on rate with no failure.", "Deliver review.", "Close G2, G3."];
    assert_says(&report, &steps);
    assert_says(&report, &[today, "met at 6639 h", "limit 1e-3/h", "Gamma(2, 3000 h)"]);
}

#[test]
fn every_reason_comes_with_its_remedy() {
    let folder = Folder::with_case(
        "
claims:
  bare: {}
  weak: {supported_by: [bad, dropped, failed, idle], in_context_of: [A]}
  doubted: {target: {of: a + b, below: 1/h}}
  refuted: {target: {of: c, below: 1e-3/h, confidence: 0.99}}
  certain: {target: {of: 2 h, below: 1 h}}
  A: {kind: assumption}
  D1: {kind: defeater, challenges: [A]}
  D2: {kind: defeater, challenges: [ta]}
  D3: {kind: defeater, challenges: [tb]}
evidence:
  bad: {kind: document, ref: B, result: fail}
  dropped: {kind: operational-test, exposure: 9 h, failures: 0, excluded: Miswired}
  failed: {kind: operational-test, exposure: 1000 h, failures: 5}
  idle: {kind: operational-test, exposure: 0 h, failures: 0}
  ta: {kind: operational-test, exposure: 900 h, failures: 0}
  tb: {kind: operational-test, exposure: 800 h, failures: 0}
quantities:
  a: {evidence: [ta]}
  b: {evidence: [tb]}
  c: {evidence: [failed], prior: {kind: gamma, shape: 1, exposure: 100000 h}}
",
    );
    let steps = [
        "Develop its argument.",
        "Answer D1. Complete idle. Correct what fails in bad. Replace dropped. \
         Set a target that weighs the failures of failed.",
        "Answer D2, D3.",
        "Correct the cause of the failures, and test the new version.",
        "No testing can meet it",
    ];
    assert_says(&html(&folder, "--stage interim"), &steps);
}

#[test]
fn a_failing_case_gets_its_report_and_is_not_offered_for_acceptance() {
    let text = words(&html(&Folder::with_case(HALFWAY), ""));
    let (verdict, contents) =
        (text.find("does not pass the operational gate"), text.find("Contents"));
    assert!(verdict.is_some() && verdict < contents);
    assert!(!text.contains("and accept it") && text.contains("do not accept"));
}

#[test]
fn the_operational_report_counts_the_failures_that_would_reopen_a_claim() {
    let folder = Folder::with_case(HALFWAY);
    // 2 failures need 8406 h and 3 need 10,046 h, by the chi-squared table.
    folder.edit("case.yaml", "3000 h", "10000 h").edit(
        "case.yaml",
        "REV-1, planned: true",
        "REV-1",
    );
    let phrases =
        ["Channel A is reliable rate 2 G1", "The clock is stable", "and accept it", "Signature"];
    assert_says(&html(&folder, ""), &phrases);
}

#[test]
fn a_hypothetical_report_says_so_and_cannot_be_signed() {
    let folder = Folder::with_case(HALFWAY);
    let report = html(&folder, "--planned");
    assert_says(
        &report,
        &["HYPOTHETICAL, at the operational stage", "would pass", "not to be signed"],
    );
    assert!(
        report.contains("@top-center { content: \"HYPOTHETICAL") && !report.contains("Signature")
    );
    folder.run("report . --set rate=1e-9/h --out r.md").exits(0);
    assert!(folder.read("r.md").contains("> **HYPOTHETICAL, at the operational stage"));
}

#[test]
fn failures_that_do_not_count_stay_in_sight() {
    let folder = Folder::with_case(
        "
claims:
  G1: {target: {of: rate, below: 1e-3/h}}
evidence:
  old: {kind: operational-test, exposure: 100 h, failures: 2, version: '1'}
  new: {kind: operational-test, exposure: 5000 h, failures: 0, version: '2'}
  bad: {kind: operational-test, exposure: 10 h, failures: 7, excluded: The rig was miswired}
quantities:
  rate: {evidence: [old, new], version: '2', supersedes: ['1']}
",
    );
    for stage in ["preliminary", "interim", "operational"] {
        let phrases = [
            "old 1 100 h 2 Not counted: the version is superseded",
            "10 h 7 Excluded: The rig was miswired",
        ];
        assert_says(&html(&folder, &format!("--stage {stage}")), &phrases);
    }
}

#[test]
fn hazards_are_placed_in_the_matrix_and_claims_grouped_by_attribute() {
    let folder = Folder::with_case(HALFWAY);
    folder.edit("case.yaml", "improbable", "occasional").edit(
        "case.yaml",
        "G3: {",
        "G3: {attribute: security, ",
    );
    let report = html(&folder, "");
    assert_says(&report, &["intolerable class I", "catastrophic ✗ I ✗ I ✗ I H1 II III IV"]);
    let early = html(&folder, "--stage interim");
    assert_says(&early, &["passes the interim gate", "still intolerable for 1 hazard."]);
    assert_says(
        &report,
        &["Safety 2 0 0 2 0 Security 1 0 0 1 0", "Goals and strategies: security"],
    );
}

#[test]
fn files_are_listed_with_their_digests_and_reviews_with_their_state() {
    let folder = Folder::with_case(
        "claims:\n  G1: {text: Safe, supported_by: [e]}\nevidence:\n  e: {kind: document, file: e.txt}\n",
    );
    folder.write("e.txt", "abc").run("review . G1 --by Assessor").exits(0);
    // The first example of FIPS 180-2.
    let digest = "e.txt ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assert_says(
        &html(&folder, ""),
        &[digest, "G1 Assessor", "current", "not read from a git commit"],
    );
    folder.write("e.txt", "abd");
    assert_says(&html(&folder, ""), &["out of date", "Review again G1"]);
}

#[test]
fn a_case_in_git_shows_its_commit_and_its_changes() {
    let folder = Folder::with_case(HALFWAY);
    let git = |line: &str| {
        let mut git = std::process::Command::new("git");
        git.args("-c user.name=t -c user.email=t@example.org -c commit.gpgsign=false".split(' '));
        git.args(line.split(' ')).current_dir(folder.path());
        let output = git.env("GIT_COMMITTER_DATE", "2024-02-29T12:00:00Z").output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    };
    for line in ["init -q", "add .", "commit -qm Start"] {
        git(line);
    }
    assert_says(
        &html(&folder, ""),
        &[git("rev-parse HEAD").trim(), "2024-02-29", "Uncommitted None."],
    );
    folder.edit("case.yaml", "confidence: 0.99", "confidence: 0.5");
    assert_says(&html(&folder, "--since HEAD"), &["with uncommitted changes", "2 Changes"]);
}

#[test]
fn every_link_leads_somewhere_and_every_entry_is_listed() {
    for case in ["dual-channel", "reactor-trip"] {
        let folder = Folder::copy_of(&format!("cases/{case}"));
        for stage in ["preliminary", "interim", "operational"] {
            let report = html(&folder, &format!("--stage {stage}"));
            let anchors = between(&report, " id=\"", "\"");
            let distinct: BTreeSet<_> = anchors.iter().collect();
            assert_eq!(distinct.len(), anchors.len());
            for link in between(&report, "href=\"#", "\"") {
                assert!(distinct.contains(&link), "{case}, {stage}: nothing has the anchor {link}");
            }
            assert!(
                ["id-H1", "id-G2.1", "id-A1", "figure-1"].iter().all(|id| distinct.contains(id))
            );
        }
    }
}

#[test]
fn a_chain_ten_thousand_deep_is_drawn_whole() {
    let link = |level: usize| format!("  G{level}: {{supported_by: [G{}]}}\n", level + 1);
    let chain: String = (1..10_000).map(link).collect();
    let report =
        html(&Folder::with_case(&format!("claims:\n{chain}  G10000: {{text: The end}}\n")), "");
    let drawn: BTreeSet<_> = between(&report, "font-weight=\"bold\">G", "<").into_iter().collect();
    assert_eq!(drawn.len(), 10_000);
}
