//! Findings as SARIF 2.1.0 (OASIS, 2020), which code hosts and editors show at their lines.

use super::report::percent_encoded;
use crate::case::main_file;
use crate::codes::Code;
use crate::history::locate;
use crate::source::Finding;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// `case` is the path that the user gave. A finding with no position is put at its main file.
pub fn sarif(case: &Path, findings: &[Finding]) -> Value {
    let main = main_file(&case.into()).path;
    // Code hosts take paths from the top of the repository.
    let base =
        locate(case).map_or_else(|_| real(Path::new(".")), |(repository, _)| repository.root);
    let is_found = |code: &&Code| findings.iter().any(|finding| finding.code == **code);
    let codes: Vec<_> = Code::ALL.iter().filter(is_found).collect();
    let result = |finding: &Finding| {
        let at = finding.at.as_ref().filter(|at| !at.file.location.path.as_os_str().is_empty());
        let mut location = json!({"artifactLocation": {"uri": uri(at.map_or(&main, |at| &at.file.location.path), &base)}});
        let (line, column, width) =
            at.map_or((1, 1, 1), |at| (at.line.max(1), at.column.max(1), at.width.max(1)));
        location["region"] = json!({"startLine": line, "startColumn": column, "endColumn": column.saturating_add(width)});
        let hint = finding.hint.as_ref().map(|hint| format!(" ({hint})")).unwrap_or_default();
        json!({
            "ruleId": finding.code.name(),
            "ruleIndex": codes.iter().position(|code| **code == finding.code),
            "level": finding.severity.name(),
            "message": {"text": literal(&format!("{}{hint}", finding.message))},
            "locations": [{"physicalLocation": location}],
        })
    };
    let rule = |code: &&Code| {
        json!({
            "id": code,
            "shortDescription": {"text": literal(code.summary())},
            "fullDescription": {"text": literal(code.meaning())},
            "help": {"text": literal(code.remedy()), "markdown": literal(code.page())},
        })
    };
    let rules: Vec<_> = codes.iter().map(rule).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "safecase", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "results": findings.iter().map(result).collect::<Vec<_>>(),
        }],
    })
}

/// In a message, braces mark placeholders (section 3.11.5) and `[…](…)` a link (3.11.6).
fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}").replace("](", "] (")
}

#[allow(clippy::disallowed_methods, reason = "other tools look for the file on the disk")]
fn real(path: &Path) -> PathBuf {
    path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or(path.into())
}

fn uri(path: &Path, base: &Path) -> String {
    let path = real(path);
    let (scheme, path) =
        path.strip_prefix(base).map_or(("file:///", &*path), |inside| ("", inside));
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    scheme.to_owned() + &percent_encoded(path.trim_start_matches('/'), b"/-._~")
}
