//! YAML as a tree with positions. Scalars stay text exactly as typed, so `2.10` is not 2.1.

use super::{File, Finding, Findings, Position};
use crate::codes::Code;
use rustc_hash::FxHashMap;
use saphyr_parser::{Event, Parser, ScalarStyle, Span};
use std::sync::Arc;

const MOST_NESTING: usize = 128;
const MOST_MARKS: usize = 4_000_000;
/// Counted with aliases expanded, since readers walk the tree that way.
const MOST_NODES: usize = 8_000_000;
/// What aliases may add to a file, in nodes, with a node for every 64 bytes of text.
const MOST_ALIASED: usize = 1_000_000;

/// Cheap to clone.
#[derive(Clone, Debug)]
pub struct Node {
    pub at: Position,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// Nothing after the key, `~` or `null`.
    Empty,
    Text(Arc<str>),
    List(Arc<[Node]>),
    /// In the order written. Keys are text, and no key comes twice.
    Map(Arc<[(Node, Node)]>),
}

impl Node {
    /// Text that comes from elsewhere than a YAML file, such as a flag.
    pub fn scalar(text: &str, at: Position) -> Self {
        Self { at, content: Content::Text(text.into()) }
    }

    pub fn text(&self) -> Option<&str> {
        if let Content::Text(text) = &self.content { Some(text) } else { None }
    }

    /// The text of a map's key.
    pub fn name(&self) -> &str {
        self.text().unwrap_or_default()
    }

    /// None unless this is a map.
    pub fn pairs(&self) -> &[(Node, Node)] {
        if let Content::Map(pairs) = &self.content { pairs } else { &[] }
    }

    /// A list of one may be written without brackets.
    pub fn items(&self) -> &[Node] {
        match &self.content {
            Content::Empty => &[],
            Content::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.pairs().iter().find(|(name, _)| name.text() == Some(key)).map(|(_, value)| value)
    }

    pub fn is_map(&self) -> bool {
        matches!(self.content, Content::Map(_))
    }
}

/// Reads one document. `None` comes with an error.
pub fn parse(file: &Arc<File>, findings: &mut Findings) -> Option<Node> {
    let (open, anchors) = Default::default();
    let mut builder = Builder { file, findings, open, anchors, nodes: 0, aliased: 0 };
    let result = check_punctuation(file).and_then(|()| builder.document());
    findings.take(result)
}

/// The parser holds all of a nested `[…]` in memory before it gives the first node of it.
fn check_punctuation(file: &Arc<File>) -> Result<(), Finding> {
    let marks = || file.text.bytes().filter(|byte| b",[]{}:?\"'&*!".contains(byte)).count();
    if file.text.len() > MOST_MARKS && marks() > MOST_MARKS {
        let finding =
            finding!(TooLarge, "this file has more than {MOST_MARKS} marks of YAML punctuation")
                .at(&file.at(1, 1, 1));
        return Err(finding.hint("split it, and use `include`"));
    }
    Ok(())
}

/// The parser often stops a line after the mistake.
fn likely_cause(file: &File, line: usize) -> &'static str {
    let near = [0, 1].map(|up| file.line(line.saturating_sub(up)).unwrap_or_default()).concat();
    if near.contains(['\u{a0}', '\u{202f}', '\u{3000}']) {
        "a space here is a no-break or wide space, as word processors write; type it again"
    } else if near.contains('\t') {
        "indent with spaces, not tabs"
    } else if near.contains("```") {
        "remove the Markdown fence around the case"
    } else {
        "check the indentation and brackets; put text with `: `, `#` or `,` in quotes"
    }
}

/// A node, with its size and depth once aliases are expanded.
#[derive(Clone)]
struct Built {
    node: Node,
    size: usize,
    depth: usize,
}

struct Open {
    at: Position,
    anchor: usize,
    children: Vec<Node>,
    size: usize,
    depth: usize,
}

struct Builder<'a> {
    file: &'a Arc<File>,
    findings: &'a mut Findings,
    open: Vec<Open>,
    anchors: FxHashMap<usize, Built>,
    nodes: usize,
    aliased: usize,
}

impl Builder<'_> {
    fn document(&mut self) -> Result<Node, Finding> {
        let (file, mut root) = (self.file, None);
        for event in Parser::new_from_str(&file.text) {
            let (event, span) = event.map_err(|error| {
                let code = if error.info().contains("recursion limit") {
                    Code::TooLarge
                } else {
                    Code::Syntax
                };
                Finding::new(code, format!("this is not valid YAML: {}", error.info()))
                    .at(&file.at(error.marker().line(), error.marker().col() + 1, 1))
                    .hint(likely_cause(file, error.marker().line()))
            })?;
            let Some(built) = self.step(event, span)? else { continue };
            match self.open.last_mut() {
                Some(parent) => {
                    parent.size += built.size;
                    parent.depth = parent.depth.max(built.depth + 1);
                    parent.children.push(built.node);
                }
                None if matches!(built.node.content, Content::Empty) => {}
                None if root.is_none() => root = Some(built.node),
                None => {
                    return Err(finding!(Syntax, "a second YAML document starts here")
                        .at(&built.node.at)
                        .hint("remove the `---` before it"));
                }
            }
        }
        Ok(root.unwrap_or(Node { at: file.at(1, 1, 1), content: Content::Empty }))
    }

    fn step(&mut self, event: Event, span: Span) -> Result<Option<Built>, Finding> {
        let (start, end) = (span.start, span.end);
        let width =
            if end.line() == start.line() { end.col().saturating_sub(start.col()) } else { 1 };
        let at = self.file.at(start.line(), start.col() + 1, width);
        let too_large = |what: String, at: &Position| Err(finding!(TooLarge, "{what}").at(at));
        if let Event::Scalar(.., Some(tag))
        | Event::SequenceStart(_, Some(tag))
        | Event::MappingStart(_, Some(tag)) = &event
            && !tag.is_yaml_core_schema()
        {
            return Err(finding!(Syntax, "a YAML tag has no meaning here")
                .at(&at)
                .hint("put text that starts with `!` in quotes"));
        }
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return too_large(format!("this file has more than {MOST_NODES} YAML nodes"), &at);
        }
        let (built, anchor) = match event {
            Event::Scalar(text, style, anchor, _) => {
                let empty = style == ScalarStyle::Plain && matches!(&*text, "" | "~" | "null");
                let content =
                    if empty { Content::Empty } else { Content::Text(text.as_ref().into()) };
                (Built { node: Node { at, content }, size: 1 + text.len() / 64, depth: 0 }, anchor)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _)
                if self.open.len() < MOST_NESTING =>
            {
                self.open.push(Open { at, anchor, children: Vec::new(), size: 1, depth: 1 });
                return Ok(None);
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                return too_large(format!("this is nested more than {MOST_NESTING} deep"), &at);
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { at, anchor, children, size, depth }) = self.open.pop() else {
                    return Ok(None);
                };
                let content = if event == Event::MappingEnd {
                    self.map(children)
                } else {
                    Content::List(children.into())
                };
                (Built { node: Node { at, content }, size, depth }, anchor)
            }
            Event::Alias(anchor) => {
                let inside_itself =
                    || finding!(Syntax, "this alias is inside what it refers to").at(&at);
                let built = self.anchors.get(&anchor).cloned().ok_or_else(inside_itself)?;
                self.aliased += built.size;
                if self.aliased > MOST_ALIASED || self.open.len() + built.depth > MOST_NESTING {
                    let limits = format!("{MOST_ALIASED} nodes or {MOST_NESTING} levels");
                    let message = format!("aliases expand this file by more than {limits}");
                    return too_large(message, &at);
                }
                (built, 0)
            }
            _ => return Ok(None),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, built.clone());
        }
        Ok(Some(built))
    }

    /// Pairs up keys and values. Keys of the map's own win over those merged in with `<<`.
    fn map(&mut self, children: Vec<Node>) -> Content {
        const SEARCHED_IN_ORDER: usize = 16;
        let (mut pairs, mut merged) = (Vec::with_capacity(children.len() / 2), Vec::new());
        let mut children = children.into_iter();
        while let (Some(key), Some(value)) = (children.next(), children.next()) {
            match key.text() {
                Some("<<") if value.items().iter().all(Node::is_map) => {
                    merged.extend(value.items().iter().flat_map(Node::pairs).cloned());
                }
                Some(_) => pairs.push((key, value)),
                None => self.findings.push(finding!(Syntax, "a key must be text").at(&key.at)),
            }
        }
        let own = pairs.len();
        pairs.append(&mut merged);
        let mut seen = FxHashMap::default();
        seen.reserve(if pairs.len() > SEARCHED_IN_ORDER { pairs.len() } else { 0 });
        let mut repeated = Vec::new();
        for (index, (key, _)) in pairs.iter().enumerate() {
            let first = if pairs.len() <= SEARCHED_IN_ORDER {
                pairs.iter().position(|(other, _)| other.name() == key.name()).unwrap_or(index)
            } else {
                *seen.entry(key.name()).or_insert(index)
            };
            if first != index {
                repeated.push(index);
            }
            if first != index && index < own {
                let hint = format!("the first is on line {}", pairs[first].0.at.line);
                self.findings.push(
                    finding!(DuplicateId, "`{}` is written twice", key.name())
                        .at(&key.at)
                        .hint(hint),
                );
            }
        }
        let mut places = 0..;
        pairs
            .retain(|_| places.next().is_some_and(|index| repeated.binary_search(&index).is_err()));
        Content::Map(pairs.into())
    }
}
