//! Finds and parses the YAML files of a case.

use super::{FORMAT, Field, Index, Key, Reader, Shape, Stage, document, risk, sweep};
use crate::codes::Code;
use crate::source::yaml::{self, Node};
use crate::source::{Attachment, File, Finding, Findings};
use std::collections::BTreeSet;
use std::path::Path;

const MOST_FILES: usize = 10_000;
const MOST_TEXT: usize = 128 << 20;

/// The keys of the main file, besides those of [`INCLUDED`].
pub const CASE: &[Key] = &[
    Key::required("format", Shape::Count, "The version of the file format: 1."),
    Key::required("title", Shape::Text, "The title of the case and of its reports."),
    Key::optional("system", Shape::Text, "What the system is."),
    Key::optional(
        "document",
        Shape::Fields(document::KEYS),
        "How its reports are filed and signed.",
    ),
    Key::optional(
        "stage",
        Shape::Choice(Stage::NAMES),
        "The stage at which it is judged. Operational by default.",
    ),
    Key::optional(
        "samples",
        Shape::Count,
        "How many samples are drawn where no exact form exists. 10,000 by default.",
    ),
    Key::optional("seed", Shape::Count, "The seed of the sampling."),
    Key::optional("risk", risk::SHAPE, "The risk matrix."),
    Key::optional("sweeps", sweep::SHAPE, "Studies of results against an input, for the report."),
];
/// The keys of any file of a case.
pub const INCLUDED: &[Key] = &[
    Key::optional("format", Shape::Count, "The version of the file format: 1."),
    Key::optional("include", Shape::TEXTS, "More files of the case. `*` matches any name."),
    Key::optional("hazards", Shape::Any, "What could go wrong."),
    Key::optional("claims", Shape::Any, "The argument."),
    Key::optional("evidence", Shape::Any, "Documents, tests and analyses."),
    Key::optional("quantities", Shape::Any, "Rates, probabilities and other numbers."),
    Key::optional("models", Shape::Any, "Calculations over the quantities."),
];

/// The main file, then all that it includes. `None` if any could not be parsed, since every id in
/// that file would then be reported as unknown.
pub fn read(path: &Path, findings: &mut Findings) -> Option<Vec<(Attachment, Node)>> {
    let main = findings.take(open(path))?;
    let mut seen = BTreeSet::from([main.identity.clone()]);
    let (mut queue, mut files, mut complete, mut length) = (vec![main], Vec::new(), true, 0);
    let index = Index::default();
    while let Some(file) = queue.pop() {
        let text = if files.is_empty() && file.name.to_lowercase().ends_with(".xml") {
            Ok(as_case(&file))
        } else {
            file.text()
        };
        let text = findings.take(text)?;
        length += text.text.len();
        if seen.len() > MOST_FILES || length > MOST_TEXT {
            let limits = format!("{MOST_FILES} files or {} MiB of YAML", MOST_TEXT >> 20);
            findings.push(
                Finding::error(Code::TooLarge, format!("the case has more than {limits}"))
                    .at(&text.at(1, 1, 1)),
            );
            return None;
        }
        let Some(node) = yaml::parse(&text, findings) else {
            complete = false;
            continue;
        };
        let mut reader = Reader::new(&index, findings);
        check_format(&mut reader, &node)?;
        let mut included = Vec::new();
        for pattern in node.get("include").into_iter().flat_map(Node::items) {
            let found = reader.text(pattern).and_then(|text| {
                reader.findings.take(
                    matching(&pattern.at.file, text).map_err(|finding| finding.at(&pattern.at)),
                )
            });
            complete &= found.is_some();
            // A pattern may well match the file that holds it, or one that is included elsewhere.
            included.extend(
                found.into_iter().flatten().filter(|file| seen.insert(file.identity.clone())),
            );
        }
        queue.extend(included.into_iter().rev());
        files.push((file, node));
    }
    complete.then_some(files)
}

fn open(path: &Path) -> Result<Attachment, Finding> {
    if !path.is_dir() {
        return Attachment::open(path);
    }
    Attachment::open(&path.join("case.yaml")).map_err(|finding| {
        finding.hint("name the case's file, or start a case with `safecase init`")
    })
}

/// An Open-PSA file is a case with one model, `tree`.
fn as_case(file: &Attachment) -> std::sync::Arc<File> {
    let name = serde_json::Value::from(file.name.as_str());
    let text = format!(
        "{{format: {FORMAT}, title: {name}, models: {{tree: {{kind: fault-tree, file: {name}}}}}}}"
    );
    File::new(&file.name, &file.path, text)
}

/// A later format may have keys that this version does not know, so nothing more is checked in it.
fn check_format(reader: &mut Reader, file: &Node) -> Option<()> {
    let Some(pair) = file.pairs().iter().find(|(key, _)| key.name() == "format") else {
        return Some(());
    };
    match reader.count(Field::from(pair)) {
        Some(format) if format > FORMAT => {
            let message = format!(
                "this file has format {format}, and this version of safecase reads format {FORMAT}"
            );
            return reader.refuse(
                Finding::error(Code::NewerFormat, message).at(&pair.1.at).hint("upgrade safecase"),
            );
        }
        Some(0) => reader
            .findings
            .push(Finding::error(Code::BadValue, "there is no format 0").at(&pair.1.at)),
        _ => {}
    }
    Some(())
}

/// The files that a pattern matches, by name.
fn matching(from: &File, pattern: &str) -> Result<Vec<Attachment>, Finding> {
    let pattern = Attachment::relative(pattern)?;
    let literal = Attachment::beside(from, &pattern);
    if literal.is_ok() || !pattern.contains(['*', '?', '[']) {
        return literal.map(|file| vec![file]);
    }
    let folder = from.path.with_file_name("");
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { &folder };
    let mut names = Vec::new();
    let mut ahead = vec![(
        String::new(),
        pattern.split('/').filter(|part| !part.is_empty()).collect::<Vec<_>>(),
    )];
    let mut visited = 0;
    while let Some((prefix, parts)) = ahead.pop() {
        let Some((part, rest)) = parts.split_first() else {
            names.extend(folder.join(&prefix).is_file().then_some(prefix));
            continue;
        };
        let under = |name: &str| {
            if prefix.is_empty() { name.to_owned() } else { format!("{prefix}/{name}") }
        };
        if !part.contains(['*', '?', '[']) {
            ahead.push((under(part), rest.to_vec()));
            continue;
        }
        let wildcard = glob::Pattern::new(part).map_err(|cause| {
            Finding::error(Code::BadValue, format!("`{pattern}` is not a pattern: {}", cause.msg))
        })?;
        if *part == "**" {
            ahead.push((prefix.clone(), rest.to_vec()));
        }
        for entry in folder.join(&prefix).read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            visited += 1;
            if visited > 20 * MOST_FILES {
                return Err(Finding::error(
                    Code::TooLarge,
                    format!("`{pattern}` searches more than {visited} files"),
                ));
            }
            match *part {
                _ if name.starts_with('.') => {}
                // Links to folders are not followed, as they could form a loop.
                "**" if entry.file_type().is_ok_and(|kind| kind.is_dir()) => {
                    ahead.push((under(&name), parts.clone()))
                }
                "**" if !rest.is_empty() => {}
                _ if wildcard.matches(&name) => ahead.push((under(&name), rest.to_vec())),
                _ => {}
            }
        }
    }
    if names.is_empty() {
        // Evidence of failures could be in the files that were meant.
        return Err(Finding::error(Code::MissingFile, format!("no file matches `{pattern}`")));
    }
    names.sort();
    names.iter().map(|name| Attachment::beside(from, name)).collect()
}
