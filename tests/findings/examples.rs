//! Runs the example of every page, before and after.
//!
//! An example is `diff` blocks, each under the name of its file in backticks or under `Commands:`. For a
//! finding, the last command is the one that raises it. For a code of `diff`, the two sides are compared.

use super::common::{Folder, Run};
use super::{RENEW, pages, text};
use rayon::prelude::*;
use serde_json::Value;
use std::path::Path;
use std::process::Command;

/// Raised only by one of the two builds, so their messages are in no snapshot.
const BY_BUILD: [(&str, bool); 2] =
    [("no-pdf", cfg!(not(feature = "pdf"))), ("missing-glyph", cfg!(feature = "pdf"))];

/// Writes one side's files into the subfolder of its name, and returns its commands.
fn lay_out<'a>(example: &'a str, folder: &Folder, side: &str) -> Vec<&'a str> {
    std::fs::create_dir(folder.path().join(side)).unwrap();
    let (other, mut commands) = (if side == "before" { '+' } else { '-' }, Vec::new());
    for block in example.split_terminator("\n```\n\n") {
        let (label, lines) = block.trim_end_matches("\n```").split_once(":\n\n```diff\n").unwrap();
        assert!(lines.lines().all(|line| line.starts_with(['-', '+', ' '])), "{block}");
        let lines = lines.lines().filter(|line| !line.starts_with(other)).map(|line| &line[1..]);
        if label == "Commands" {
            commands.extend(lines);
        } else {
            let content: String = lines.flat_map(|line| [line, "\n"]).collect();
            folder.write(Path::new(side).join(label.trim_matches('`')), content);
        }
    }
    commands
}

fn shell(folder: &Folder, side: &str, line: &str) -> Run {
    let program = Path::new(env!("CARGO_BIN_EXE_safecase")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).current_dir(folder.path().join(side)).env_clear();
    shell.env("PATH", format!("{}:{}", program.display(), std::env::var("PATH").unwrap()));
    shell.env("SOURCE_DATE_EPOCH", "1709249400").env("GIT_CONFIG_NOSYSTEM", "1");
    shell.env("GIT_CEILING_DIRECTORIES", folder.path()).env("EMAIL", "test@example.com");
    for role in ["AUTHOR", "COMMITTER"] {
        shell.env(format!("GIT_{role}_NAME"), "Test");
        shell.env(format!("GIT_{role}_DATE"), "2024-02-29T23:30:00Z");
    }
    Run::of(&mut shell)
}

/// The messages that a page's example raises, or what is wrong with the example.
fn messages(page: &Value) -> Result<String, String> {
    let (folder, code, level) = (Folder::new(), text(page, "code"), text(page, "level"));
    let list = match level {
        "weakening" => "weakened",
        "caution" => "cautions",
        _ => "findings",
    };
    let [before, after] = ["before", "after"].map(|side| {
        let mut commands = lay_out(text(page, "example"), &folder, side);
        let last = if list == "findings" { commands.pop() } else { None };
        commands.iter().for_each(|line| _ = shell(&folder, side, line).exits(0));
        last.map(|line| shell(&folder, side, &format!("{line} --json")))
    });
    let raising = before.unwrap_or_else(|| folder.run("diff after --from before --json"));
    let mended = after.unwrap_or_else(|| folder.run("diff after --from after --json"));
    let raised = |run: &Run| -> Vec<Value> {
        let all = run.json[list].as_array().into_iter().flatten();
        all.filter(|one| one["code"] == code).cloned().collect()
    };
    let found = raised(&raising);
    if !found.iter().any(|one| list != "findings" || one["severity"] == level) {
        return Err(format!("{code} is not raised as a {level}: {}", raising.stdout));
    }
    if mended.exit == 2 || !raised(&mended).is_empty() {
        return Err(format!("{code} is not mended: {}{}", mended.stderr, mended.stdout));
    }
    let describe = |one: &Value| {
        let place = match (one["file"].as_str(), one["id"].as_str()) {
            (Some(file), _) => format!(" {file}:{}:{}", one["line"], one["column"]),
            (_, id) => id.map(|id| format!(" {id}")).unwrap_or_default(),
        };
        let hint = one["hint"].as_str().map(|hint| format!("  help: {hint}\n")).unwrap_or_default();
        // What git and the system say differs between machines.
        let message = match code {
            "no-repository" | "cannot-write" => text(one, "message").split(": ").next().unwrap(),
            _ => text(one, "message"),
        };
        format!("{level}[{code}]{place}\n  {message}\n{hint}\n")
    };
    Ok(found.iter().map(describe).collect())
}

#[test]
fn every_example_raises_its_code_and_its_remedy_clears_it() {
    let mut pages = pages();
    pages.retain(|page| !BY_BUILD.contains(&(text(page, "code"), false)));
    let outcomes: Vec<_> = pages.par_iter().with_max_len(1).map(messages).collect();
    let problems: Vec<_> = outcomes.iter().filter_map(|one| one.clone().err()).collect();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
    let in_all_builds = |page: &Value| BY_BUILD.iter().all(|only| page["code"] != only.0);
    let all = pages.iter().zip(outcomes).filter(|(page, _)| in_all_builds(page));
    let all: String = all.flat_map(|(_, messages)| messages).collect();
    insta::assert_snapshot!("messages", all, &format!("to renew: {RENEW}"));
}

#[test]
fn an_example_that_shows_nothing_is_refused() {
    let page = pages().into_iter().find(|page| page["code"] == "unknown-id").unwrap();
    let with = |field: &str, old: &str, new: &str| {
        let mut changed = page.clone();
        changed[field] = text(&page, field).replace(old, new).into();
        messages(&changed).unwrap_err()
    };
    assert!(with("example", "reprot", "report").contains("is not raised"));
    assert!(with("level", "error", "warning").contains("is not raised"));
    assert!(with("example", "supported_by: report", "supported: report").contains("is not mended"));
}
