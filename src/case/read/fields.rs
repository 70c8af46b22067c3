//! YAML as it is handed to the [`Reader`](crate::case::Reader): a checked map, and one of its values.

use crate::case::Key;
use crate::source::yaml::{Content, Node};
use crate::source::{Finding, Position};

/// The commonest mistake: a value that is not what its place needs.
pub fn bad_value(at: &Position, message: impl std::fmt::Display) -> Finding {
    finding!(BadValue, "{message}").at(at)
}

/// A map whose keys have been checked.
#[derive(Clone, Copy)]
pub struct Fields<'n> {
    pub(super) node: &'n Node,
    /// Where to report what the map lacks.
    pub at: &'n Position,
}

impl<'n> Fields<'n> {
    /// A map whose keys are checked elsewhere.
    pub(in crate::case) fn of(node: &'n Node) -> Self {
        Self { node, at: &node.at }
    }

    pub fn get(&self, key: &'static Key) -> Field<'n> {
        let pair = self.node.pairs().iter().find(|(name, _)| name.name() == key.name);
        let declared = Some(key);
        Field { key: pair.map(|(name, _)| name), node: pair.map(|(_, value)| value), declared }
    }

    pub fn has(&self, key: &Key) -> bool {
        self.node.get(key.name).is_some()
    }

    pub fn bad(&self, key: &Key, message: impl std::fmt::Display) -> Finding {
        bad_value(self.position(key), message)
    }

    /// Where the key's value is written, or else the map.
    pub fn position(&self, key: &Key) -> &'n Position {
        self.node.get(key.name).map_or(self.at, |node| &node.at)
    }
}

/// A value with the key that it stands under, either of which may be absent.
#[derive(Clone, Copy, Default)]
pub struct Field<'n> {
    pub key: Option<&'n Node>,
    pub node: Option<&'n Node>,
    pub declared: Option<&'static Key>,
}

impl<'n> From<&'n Node> for Field<'n> {
    fn from(node: &'n Node) -> Self {
        Self { key: None, node: Some(node), declared: None }
    }
}

impl<'n> From<&'n (Node, Node)> for Field<'n> {
    fn from((key, node): &'n (Node, Node)) -> Self {
        Self { key: Some(key), node: Some(node), declared: None }
    }
}

impl<'n> Field<'n> {
    /// The items of a list, each under the list's key. A list of one needs no brackets.
    pub fn items(self) -> impl Iterator<Item = Self> {
        self.node
            .into_iter()
            .flat_map(Node::items)
            .map(move |node| Self { node: Some(node), ..self })
    }

    pub(super) fn wrong(self, node: &Node, wanted: &str) -> Finding {
        let name = self.key.map_or("this".into(), |key| format!("`{}`", key.name()));
        let (found, at) = match &node.content {
            Content::Empty => ("empty".into(), &self.key.unwrap_or(node).at),
            Content::Text(text) => (format!("`{text}`"), &node.at),
            Content::List(_) => ("a list".into(), &node.at),
            Content::Map(_) => ("a map".into(), &node.at),
        };
        bad_value(at, format!("{name} must be {wanted}, but is {found}"))
    }
}
