//! Tells git how to merge review files.

use super::git::ask;
use crate::source::{Attachment, Finding, Location, output};
use std::path::{Path, PathBuf};

const RULE: &str = "# Reviews from two branches merge by keeping the lines of both.
*.reviews merge=union
";

/// Adds the rule to the `.gitattributes` beside a review file, and gives that file's path.
/// `None` if it has been said already how such a file merges.
pub fn let_reviews_merge(reviews: &Path) -> Result<Option<PathBuf>, Finding> {
    let path = reviews.with_file_name(".gitattributes");
    let mut bytes = match Location::from(&path).exists() {
        true => Attachment::open(&path)?.bytes()?,
        false => Vec::new(),
    };
    let is_rule = |line: &str| line.starts_with("*.reviews") && line.contains("merge");
    let name = reviews.file_name().unwrap_or_default().to_string_lossy();
    let known = ask(&reviews.with_file_name("."), &["check-attr", "merge", "--", &name]);
    if known.is_ok_and(|answer| !answer.ends_with(": unspecified"))
        || String::from_utf8_lossy(&bytes).lines().any(is_rule)
    {
        return Ok(None);
    }
    bytes.extend(bytes.last().is_some_and(|last| *last != b'\n').then_some(b'\n'));
    bytes.extend(RULE.bytes());
    output::write_bytes(&path, &bytes).map(|()| Some(path))
}
