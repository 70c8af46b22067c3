//! The review file: one JSON object on each line, none of which depends on its neighbours.

use crate::source::{Attachment, Finding, Findings, Position};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    format: u64,
}

/// Someone's word that they read an entry in one state.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Signature {
    pub reviewed: String,
    pub by: String,
    pub on: String,
    /// That of a [`State`].
    pub sha256: String,
}

/// An entry at one time. Only `sha256` decides whether a review is current; the rest says what changed.
#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub entry: String,
    /// Covers the digests below, and so all that the entry rests on.
    pub sha256: String,
    pub keys: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub rests_on: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Line {
    Signature(Signature),
    State(State),
    Header(Header),
}

#[derive(Clone, Default)]
pub struct Record {
    /// Each with its place in the file, once it has one.
    pub signatures: BTreeMap<Signature, Option<Position>>,
    /// By digest.
    pub states: BTreeMap<String, State>,
}

impl Record {
    /// Lines may come in any order, and twice, as a merge leaves them.
    pub fn read(file: &Attachment, findings: &mut Findings) -> Option<Self> {
        let keep_both = |finding: Finding| match finding.message.contains("merge-conflict") {
            true => finding.hint("keep the lines of both sides, and remove the markers"),
            false => finding,
        };
        let file = findings.take(file.text().map_err(keep_both))?;
        let (mut record, mut has_format, mut damaged) = (Self::default(), false, Vec::new());
        for (place, line) in file.text.lines().enumerate() {
            let at = file.at(place + 1, 1, 1);
            if line.trim().is_empty() || line.starts_with('#') {
                continue;
            }
            match serde_json::from_str(line) {
                Ok(Line::Header(Header { format })) if format > FORMAT => {
                    findings.push(
                        finding!(NewerFormat, "these reviews have format {format}, and this version of safecase reads format {FORMAT}").at(&at).hint("upgrade safecase"),
                    );
                    return None;
                }
                Ok(Line::Header(Header { format: FORMAT })) => has_format = true,
                Ok(Line::Signature(signature)) => _ = record.signatures.insert(signature, Some(at)),
                Ok(Line::State(state)) => _ = record.states.insert(state.sha256.clone(), state),
                _ => damaged.push(("this line is not part of a review", at)),
            }
        }
        if !has_format && damaged.is_empty() {
            damaged.push(("this review file has no `format` line", file.at(1, 1, 1)));
        }
        findings.extend(damaged.iter().take(20).map(|(message, at)| {
            finding!(Syntax, "{message}").at(at).hint("restore the file from git")
        }));
        damaged.is_empty().then_some(record)
    }

    /// The file's text. Each of `ids` has a comment line, reviewed or not: git merges two changes
    /// only if an unchanged line stands between them.
    pub fn text<'a>(&'a self, ids: impl Iterator<Item = &'a str>) -> String {
        let blank: BTreeMap<_, Vec<String>> = ids.map(|id| (id, Vec::new())).collect();
        let (mut signatures, mut states) = (blank.clone(), blank);
        let (mut ahead, mut seen) = (Vec::new(), BTreeSet::new());
        for signature in self.signatures.keys() {
            signatures.entry(&signature.reviewed).or_default().push(line(signature));
            ahead.push(&signature.sha256);
        }
        while let Some(digest) = ahead.pop() {
            if let Some(state) = self.states.get(digest).filter(|_| seen.insert(digest)) {
                states.entry(&state.entry).or_default().push(line(state));
                ahead.extend(state.rests_on.values());
            }
        }
        let mut text =
            "# Written by `safecase review`. In a merge conflict, keep the lines of both sides.\n"
                .to_owned();
        text += &line(&Header { format: FORMAT });
        for (title, lines) in [("Who reviewed what", signatures), ("What they saw", states)] {
            text += &format!("\n## {title}\n");
            for (id, mut lines) in lines {
                lines.sort();
                text += &format!("# {}\n{}", id.escape_debug(), lines.concat());
            }
        }
        text
    }
}

fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).unwrap_or_default() + "\n"
}
