//! The registry of findings, through `safecase explain`.
//!
//! `INSTA_UPDATE=always cargo test --test findings` renews `docs/findings.md` and the snapshot of messages.

#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
mod examples;

use common::{Folder, files_under, repository};
use serde_json::Value;

const RENEW: &str = "INSTA_UPDATE=always cargo test --no-default-features --test findings";

fn pages() -> Vec<Value> {
    Folder::new().run("explain --json").exits(0).json["pages"].as_array().unwrap().clone()
}

fn text<'a>(object: &'a Value, field: &str) -> &'a str {
    object[field].as_str().unwrap()
}

#[test]
fn every_page_has_a_code_and_all_its_parts() {
    let pages = pages();
    let names: Vec<_> = pages.iter().map(|page| text(page, "code")).collect();
    assert!(names.is_sorted_by(|a, b| a < b), "declare the codes once each, in order");
    for file in files_under(&repository("src/codes/pages")) {
        assert!(names.contains(&file.file_stem().unwrap().to_str().unwrap()), "{file:?}");
    }
    for page in &pages {
        let (code, summary) = (&page["code"], text(page, "summary"));
        assert!((10..=90).contains(&summary.len()) && !summary.ends_with('.'), "{code}");
        for part in ["meaning", "why", "remedy"] {
            assert!(text(page, part).ends_with('.'), "{code} has no `{part}`");
        }
    }
}

/// The list of all codes keeps the compiler from seeing that one is never used.
#[test]
fn every_code_is_raised_somewhere() {
    let mut files = files_under(&repository("src"));
    files.retain(|file| file.extension().is_some_and(|ending| ending == "rs"));
    let source: String = files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let source = source.to_lowercase().replace([' ', '\n'], "").replace("finding!(", "code::");
    for page in pages() {
        let variant = format!("code::{}", text(&page, "code").replace('-', ""));
        assert!(source.contains(&variant), "nothing raises {}", page["code"]);
    }
}

#[test]
fn a_page_is_printed_and_a_slip_gets_a_hint() {
    let folder = Folder::new();
    insta::assert_snapshot!("page", folder.run("explain unknown-id").exits(0).stdout);
    assert_eq!(
        folder.run("explain 'error[Unknown_id]:' --json").json["page"]["code"],
        "unknown-id"
    );
    assert!(
        folder.run("explain unknwon-id").exits(2).stderr.contains("did you mean `unknown-id`?")
    );
    assert!(folder.run("explain ''").exits(2).stderr.contains("lists them all"));
    let list = folder.run("explain").stdout;
    assert!(pages().iter().all(|page| list.contains(text(page, "summary"))));
}

#[test]
fn the_terminal_points_to_the_pages_once() {
    let run = Folder::with_case("claims:\n  G: {supported_by: [a, b]}").run("check .");
    assert_eq!(run.stderr.matches("error[unknown-id]").count(), 2);
    assert_eq!(run.stderr.matches("`safecase explain unknown-id`").count(), 1);
    assert_eq!(Folder::with_case("").run("check .").stderr, "");
}

#[test]
fn a_sarif_rule_carries_its_page() {
    let folder = Folder::with_case("claims:\n  G: {supported_by: a}");
    folder.run("export . --to sarif --out found.sarif").exits(2);
    let sarif: Value = serde_json::from_str(&folder.read("found.sarif")).unwrap();
    let rule = &sarif["runs"][0]["tool"]["driver"]["rules"][0];
    let page = &folder.run("explain unknown-id --json").json["page"];
    assert_eq!(rule["fullDescription"]["text"], page["meaning"]);
    assert_eq!(rule["help"]["text"], page["remedy"]);
}

const INTRODUCTION: &str = "\
# Finding codes

A finding has a code, a message, and where possible a position and a hint. Codes are stable; the wording is not.
One run reports every error that it can reach. While there are errors, warnings and notes are held back.

Each code has a page that says what it means, why it matters and what to do. `safecase explain CODE` prints it.
With `--json`, `page` holds its `code`, `level`, `summary`, `meaning`, `why`, `remedy` and `example`, in Markdown.
With no code, `pages` lists them all.

A page ends with an example, whose data are invented. Lines marked `-` are the case before the remedy, and lines marked
`+` after it. For a code of `diff`, they show the edit that raises it. The tests run every example.
";

const LEVELS: [(&str, &str, &str); 5] = [
    ("error", "Errors", "The input is invalid, nothing is judged, and the exit code is 2."),
    (
        "warning",
        "Warnings",
        "`check --strict` fails on any of these. Only some affect the gate, and their pages say so.",
    ),
    ("note", "Notes", "Something was assumed, or left out on purpose."),
    (
        "weakening",
        "Weakenings",
        "[`diff`](git.md) found an edit that makes the case easier to pass, and exits 1.",
    ),
    (
        "caution",
        "Cautions",
        "`diff` found an edit that only a person can judge. These do not change its exit code.",
    ),
];

#[test]
fn the_manual_lists_the_registry() {
    let (pages, path) = (pages(), repository("docs/findings.md"));
    let mut made = format!("<!-- Made from src/codes by: {RENEW} -->\n{INTRODUCTION}");
    for (level, heading, lead) in LEVELS {
        made += &format!("\n## {heading}\n\n{lead}\n\n| Code | Meaning |\n|---|---|\n");
        for page in pages.iter().filter(|page| page["level"] == level) {
            let (code, summary) = (text(page, "code"), text(page, "summary"));
            made += &format!("| [`{code}`](../src/codes/pages/{code}.md) | {summary}. |\n");
        }
    }
    assert_eq!(made.matches("/pages/").count(), pages.len());
    if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        std::fs::write(&path, &made).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == made,
        "docs/findings.md is stale; run\n{RENEW}"
    );
}
