//! The names that a network's expressions may use.

use super::{Body, Written};
use crate::case::{Field, Input, Reader};
use crate::source::Finding;
use crate::source::yaml::Node;
use crate::units::Unit;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Place,
    /// It may be bound to a place.
    Parameter,
    /// `<part>.<name>`, which can be read but not set.
    OfPart,
}

/// A reader that knows the network's own names at the point that it has reached.
pub(super) struct Scope<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    pub names: BTreeMap<String, Role>,
    pub inputs: FxHashMap<String, Input>,
    pub submodels: Vec<Body>,
}

impl Scope<'_, '_> {
    pub fn check_name(&mut self, node: &Node) {
        let name = node.name();
        let word = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !word || ["and", "or", "not"].contains(&name) {
            let finding = finding!(BadValue, "`{name}` could not be used in an expression");
            self.reader.findings.push(
                finding.at(&node.at).hint("use letters, digits and `_`, with a letter first"),
            );
        }
    }

    pub fn declare(&mut self, node: &Node, role: Role) {
        if role != Role::OfPart {
            self.check_name(node);
        }
        if role == Role::Place && self.reader.index.is_quantity(node.name()) {
            self.reader.findings.push(
                finding!(Unused, "the place `{}` hides the quantity of the same name", node.name())
                    .at(&node.at)
                    .hint("rename one of them"),
            );
        }
        if self.names.insert(node.name().into(), role).is_some() {
            let finding = finding!(DuplicateId, "`{}` is already a name here", node.name());
            let hint = "a submodel shares the network's places, so its own names must differ from them and from each other";
            self.reader.findings.push(finding.at(&node.at).hint(hint));
        }
    }

    /// The network's own names hide the case's. `owner` is what the expression belongs to.
    pub fn expression(&mut self, field: Field, owner: &str) -> Option<Written> {
        let (index, names, inputs) = (self.reader.index, &self.names, &self.inputs);
        let known = |name: &str| names.contains_key(name) || inputs.contains_key(name);
        let of_case = |name: &str| {
            index.is_quantity(name)
                || name.match_indices('.').any(|(dot, _)| index.get(&name[..dot]).is_some())
        };
        // A name that is nobody's is taken as the network's, so that the error can be about places.
        let is_own =
            |name: &str| known(name) || !(of_case(name) || Unit::in_expression(name).is_some());
        let (expr, outside) = self.reader.expression(field, &is_own)?;
        let node = field.node?;
        for name in expr.names().into_iter().filter(|name| !known(name) && !of_case(name)) {
            let finding =
                finding!(UnknownId, "{owner} uses `{name}`, which is no place and no quantity");
            let finding =
                match crate::source::nearest(name, names.keys().take(1000).map(String::as_str)) {
                    Some(near) => finding.suggest(name, [near]),
                    None => Finding {
                        hint: index.unknown(name, |class| class.name() == "quantity").hint,
                        ..finding
                    },
                };
            self.reader.findings.push(finding.at(&node.at));
        }
        self.inputs.extend(outside);
        Some(Written { expr, text: node.name().trim().into(), at: node.at.clone() })
    }
}
