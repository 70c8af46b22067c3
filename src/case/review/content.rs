//! What an entry says, apart from how and where it is written.
//!
//! Stored reviews hold digests of this form. Any change to it needs a new format of review file.

use crate::case::keys::{
    ANSWERED_BY, CHALLENGES, EVIDENCE, IN_CONTEXT_OF, MITIGATED_BY, SUPERSEDES, SUPPORTED_BY, TAGS,
};
use crate::case::{Entry, Key};
use crate::source::yaml::{self, Node};
use crate::source::{Attachment, Finding, sha256, wrap};
use rustc_hash::FxHashSet;
use serde_json::json;
use std::collections::BTreeMap;

/// Keys of an entry whose lists have no order.
const SETS: &[&Key] = &[
    SUPPORTED_BY,
    IN_CONTEXT_OF,
    ANSWERED_BY,
    CHALLENGES,
    MITIGATED_BY,
    EVIDENCE,
    SUPERSEDES,
    TAGS,
];

#[derive(Default)]
pub struct Content {
    /// By the keys that lead to each. A single value is a list of one.
    pub values: BTreeMap<Vec<String>, Vec<Piece>>,
    /// The digest of each file that the entry reads, by name.
    pub files: BTreeMap<String, String>,
}

/// A value, or one item of a list.
pub struct Piece {
    /// The same however it is laid out. A path is replaced by the digest of its file.
    pub meaning: String,
    /// On one line.
    pub written: String,
    pub is_path: bool,
}

/// How much of a file a digest covers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cover {
    Whole,
    /// All but what its kind of evidence says is new in every run.
    Substance,
}

impl Content {
    pub fn of(entry: &Entry) -> Result<Self, Finding> {
        Self::covering(entry, Cover::Whole)
    }

    pub(super) fn covering(entry: &Entry, cover: Cover) -> Result<Self, Finding> {
        let digest = |file: &Attachment| {
            let item = entry.item().filter(|_| cover == Cover::Substance);
            item.and_then(|item| item.model.substance(file))
                .unwrap_or_else(|| file.digest_of_content())
        };
        let files = entry.files.iter().map(|file| Ok((file.name.clone(), digest(file)?)));
        let files = files.collect::<Result<_, Finding>>()?;
        let places = entry.inputs.iter().map(|formula| (formula.at.line, formula.at.column));
        let mut values = BTreeMap::new();
        let walk = Walk { entry: Some(entry), files: &files, formulas: places.collect() };
        walk.add(&mut Vec::new(), &entry.yaml, &mut values);
        Ok(Self { values, files })
    }

    /// The content of YAML that is no entry.
    pub fn of_node(node: &Node) -> Self {
        let mut content = Self::default();
        let walk = Walk { entry: None, files: &content.files, formulas: FxHashSet::default() };
        walk.add(&mut Vec::new(), node, &mut content.values);
        content
    }

    /// A digest of all that stands under each of the entry's own keys.
    pub fn digests(&self) -> BTreeMap<String, String> {
        let mut texts: BTreeMap<_, String> = BTreeMap::new();
        for (path, pieces) in &self.values {
            let meanings: Vec<_> = pieces.iter().map(|piece| &piece.meaning).collect();
            let text = texts.entry(path.first().cloned().unwrap_or_default()).or_default();
            *text += &json!([path, meanings]).to_string();
        }
        texts.into_iter().map(|(key, text)| (key, sha256(text.as_bytes()))).collect()
    }
}

struct Walk<'a> {
    entry: Option<&'a Entry>,
    files: &'a BTreeMap<String, String>,
    /// The line and column of each.
    formulas: FxHashSet<(u32, u32)>,
}

impl Walk<'_> {
    fn add(&self, path: &mut Vec<String>, node: &Node, to: &mut BTreeMap<Vec<String>, Vec<Piece>>) {
        match node.items() {
            [] if path.len() <= 1 => {}
            [map] if map.is_map() && (path.is_empty() || !map.pairs().is_empty()) => {
                for (key, value) in map.pairs() {
                    path.push(key.name().into());
                    self.add(path, value, to);
                    path.pop();
                }
            }
            items => {
                let key = path.first().map_or("", String::as_str);
                let mut pieces: Vec<_> = items.iter().map(|item| self.piece(key, item)).collect();
                if path.len() == 1 && SETS.iter().any(|set| set.name == key) {
                    pieces.sort_by(|a, b| a.meaning.cmp(&b.meaning));
                }
                to.insert(path.clone(), pieces);
            }
        }
    }

    fn piece(&self, key: &str, node: &Node) -> Piece {
        let (parts, [open, close]): (Vec<_>, _) = match &node.content {
            yaml::Content::Text(text) => return self.scalar(key, node, text),
            yaml::Content::List(items) if items.len() == 1 => return self.piece(key, &items[0]),
            yaml::Content::Map(pairs) => {
                let pair = |(name, value): &(Node, Node)| {
                    let Piece { meaning, written, .. } = self.piece(key, value);
                    let name = name.name();
                    (format!("{}:{meaning}", json!(name)), format!("{name}: {written}"))
                };
                (pairs.iter().map(pair).collect(), ['{', '}'])
            }
            _ => {
                let pieces = node.items().iter().map(|item| self.piece(key, item));
                (pieces.map(|piece| (piece.meaning, piece.written)).collect(), ['[', ']'])
            }
        };
        let (mut meanings, written): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        if node.is_map() {
            meanings.sort();
        }
        Piece {
            meaning: format!("{open}{}{close}", meanings.join(",")),
            written: format!("{open}{}{close}", written.join(", ")),
            is_path: false,
        }
    }

    fn scalar(&self, key: &str, node: &Node, text: &str) -> Piece {
        let written = wrap::one_line(text);
        let is_formula = self.formulas.contains(&(node.at.line, node.at.column));
        let file = self
            .file(node, text.trim())
            .filter(|_| self.entry.is_some_and(|entry| !entry.is_prose(key)));
        let meaning = match (file, is_formula) {
            (Some(digest), _) => format!("sha256:{digest}"),
            (_, true) => {
                let formula = written.replace(' ', "");
                formula.parse::<f64>().map_or(formula, |number| format!("{number:e}"))
            }
            _ => written.clone(),
        };
        Piece { meaning: json!(meaning).to_string(), written, is_path: file.is_some() }
    }

    /// The digest of the file that some text names, if the entry reads it.
    fn file(&self, node: &Node, text: &str) -> Option<&String> {
        let last = text.rsplit(['/', '\\']).next();
        self.files.keys().find(|name| name.rsplit('/').next() == last)?;
        self.files.get(&Attachment::beside(&node.at.file, text).ok()?.name)
    }
}
