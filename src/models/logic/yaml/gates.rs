//! Reads the events and gates of a fault tree or an event tree from YAML.

use super::parts::{self, COMMON_CAUSE, PARTS, TEXT};
use crate::case::{Field, Fields, Key, Reader, Shape};
use crate::codes::Code;
use crate::models::logic::tree::{Connective, Rule, Tree};
use crate::source::Finding;

pub const KEYS: &[Key] = &[
    Key::optional("events", PARTS, "The basic events: how each part fails."),
    Key::optional("gates", Shape::Named(&Shape::Fields(GATE)), "How failures combine."),
    COMMON_CAUSE,
    Key::optional(
        "file",
        Shape::TEXTS,
        "The Open-PSA XML file, or files, that hold the tree instead.",
    ),
];

const INPUTS: Shape = Shape::List(&Shape::Any);
const GATE: &[Key] = &[
    Key::optional("and", INPUTS, "It occurs when all of these do."),
    Key::optional("or", INPUTS, "It occurs when any of these does."),
    Key::optional("xor", INPUTS, "It occurs when an odd number of these do."),
    Key::optional("not", INPUTS, "It occurs when this one does not."),
    Key::optional("at_least", Shape::Count, "It occurs when so many of `of` do."),
    Key::optional("of", INPUTS, "The inputs of `at_least`."),
    TEXT,
];

pub fn read(reader: &mut Reader, fields: &Fields) -> Tree {
    let mut tree = Tree::default();
    if !fields.has("events") {
        reader.missing::<()>(fields, "events", "list the basic events, or name an Open-PSA `file`");
    }
    parts::read(reader, fields, "events", &mut tree);
    let pairs = reader.named(fields.get("gates"));
    let elements: Vec<_> = pairs
        .iter()
        .map(|(name, _)| tree.declare(name.name(), &name.at, reader.findings))
        .collect();
    for (pair, element) in pairs.iter().zip(elements) {
        read_gate(reader, pair.into(), element, &mut tree);
    }
    tree
}

/// A name, or a gate written in its place.
pub fn input(reader: &mut Reader, field: Field, tree: &mut Tree) -> Option<usize> {
    let node = field.node?;
    if !node.is_map() {
        return tree.find(reader.text(field)?, "event or gate", &node.at, reader.findings);
    }
    let element = tree.gate(Connective::And, [], &node.at);
    read_gate(reader, node.into(), element, tree).map(|()| element)
}

/// The items under `key`, each read by `read`. An empty list is an error.
pub fn listed(
    reader: &mut Reader,
    fields: &Fields,
    key: &str,
    mut read: impl FnMut(&mut Reader, Field) -> Option<usize>,
) -> Option<Vec<Option<usize>>> {
    if !fields.has(key) {
        return reader.missing(fields, key, "list the inputs of the vote");
    }
    let inputs: Vec<_> = fields.get(key).items().map(|item| read(reader, item)).collect();
    if inputs.is_empty() {
        let finding = Finding::error(Code::BadValue, format!("`{key}` is empty"))
            .hint("list at least one input");
        return reader.refuse(finding.at(fields.position(key)));
    }
    Some(inputs)
}

/// The key that lists the inputs of a gate or structure of this `kind`.
pub fn list_key<'k>(reader: &mut Reader, fields: &Fields, kind: &'k str) -> &'k str {
    if kind == "at_least" {
        return "of";
    }
    reader.forbid(fields, &["of"], "goes only with `at_least`");
    kind
}

fn read_gate(reader: &mut Reader, field: Field, element: usize, tree: &mut Tree) -> Option<()> {
    let fields = reader.fields(field, &[GATE])?;
    tree.elements[element].text = reader.text(fields.get("text")).unwrap_or_default().into();
    let kind = reader.one_of(&fields, &["and", "or", "xor", "not", "at_least"])?;
    let key = list_key(reader, &fields, kind);
    let inputs = listed(reader, &fields, key, |reader, item| input(reader, item, tree))?;
    let at = fields.position(kind);
    let connective = match kind {
        "and" => Some(Connective::And),
        "or" => Some(Connective::Or),
        "xor" => Some(Connective::Xor),
        "not" if inputs.len() == 1 => Some(Connective::Not),
        "not" => reader.refuse(
            Finding::error(Code::BadValue, "`not` takes one input")
                .at(at)
                .hint("write `not: {or: […]}` for none of several"),
        ),
        _ => reader
            .count(fields.get(kind))
            .and_then(|least| tree.check_vote(least, &inputs, at, reader.findings))
            .map(Connective::AtLeast),
    };
    // Even a faulty gate keeps its inputs, so that the same run finds a cycle through it.
    tree.elements[element].rule =
        Rule::Gate(connective.unwrap_or(Connective::Or), inputs.into_iter().flatten().collect());
    Some(())
}
