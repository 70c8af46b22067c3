//! Findings as SARIF 2.1.0 (OASIS, 2020), which code hosts and editors show at their lines.

use super::report::percent_encoded;
use crate::case::main_file;
use crate::codes::Code;
use crate::history::{checkout, locate};
use crate::source::{Finding, path};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// `case` is the path that the user gave. A finding with no position is put at its main file.
pub fn sarif(case: &Path, findings: &[Finding]) -> Value {
    let main = main_file(&case.into()).path;
    // Code hosts take paths from the top of the repository.
    let base = locate(case).ok().map(|(repository, _)| repository.root).or_else(|| checkout(case));
    let base = base.unwrap_or_else(|| real(Path::new(".")));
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

fn real(file: &Path) -> PathBuf {
    path::real(file).or_else(|_| std::path::absolute(file)).unwrap_or(file.into())
}

fn uri(path: &Path, base: &Path) -> String {
    let path = real(path);
    let text = |path: &Path| path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    match path.strip_prefix(base) {
        Ok(inside) => percent_encoded(&text(inside), b"/-._~"),
        Err(_) => file_uri(&text(&path)),
    }
}

/// As in RFC 8089: a drive keeps its colon, and the host of a share is that of the URI.
fn file_uri(path: &str) -> String {
    let rest = path.trim_start_matches('/');
    let start = if path.starts_with("//") { "file://" } else { "file:///" };
    start.to_owned() + &percent_encoded(rest, b"/-._~:")
}

#[cfg(test)]
mod tests {
    use super::file_uri;

    #[test]
    fn a_path_of_any_system_becomes_a_uri() {
        assert_eq!(
            ["/a b/c.yaml", "C:/a/c.yaml", "//host/share/c.yaml"].map(file_uri),
            ["file:///a%20b/c.yaml", "file:///C:/a/c.yaml", "file://host/share/c.yaml"]
        );
    }
}
