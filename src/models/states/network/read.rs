//! Reads a network and its submodels, and checks every name in them.

use super::activity::{self, ACTIVITY};
use super::{Body, Network, Part, Written};
use crate::case::{Field, Fields, Input, Key, Kind, Model, Reader, Shape};
use crate::codes::Code;
use crate::models::states::measures::{self, Measures};
use crate::solve::markov::network::MAX_MARKINGS;
use crate::source::Finding;
use crate::source::yaml::Node;
use crate::units::Unit;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const MOST_LEVELS: usize = 8;
const VALUES: Shape = Shape::Named(&Shape::Value);

const PART: &[Key] = &[
    Key::required("submodel", Shape::Text, "The submodel that it is made from."),
    Key::optional("copies", Shape::Count, "How many identical copies there are. The default is 1."),
    Key::optional("with", VALUES, "A value or a place for each parameter of the submodel."),
];
const PLACES: Key = Key::optional("places", VALUES, "The places, with their tokens at the start.");
const PARTS: Key = Key::optional("parts", Shape::Named(&Shape::Fields(PART)), "Uses of submodels.");
const ACTIVITIES: Key = Key::optional(
    "activities",
    Shape::Named(&Shape::Fields(ACTIVITY)),
    "What changes the marking.",
);
const SUBMODEL: &[Key] = &[
    Key::optional("text", Shape::Text, "What it stands for."),
    Key::optional(
        "parameters",
        Shape::TEXTS,
        "Names that each use binds to a value or a shared place.",
    ),
    PLACES,
    PARTS,
    ACTIVITIES,
    Key::optional(
        "conditions",
        VALUES,
        "Named conditions. `<part>.<name>` counts the copies in which one holds.",
    ),
];

pub const KIND: Kind = Kind {
    name: "activity-network",
    help: "A stochastic activity network, solved as the Markov chain of its markings.",
    keys: &[
        measures::KEYS,
        &[
            PLACES,
            Key::required("failed", Shape::Value, "The condition in which the system has failed."),
            Key::optional(
                "conditions",
                VALUES,
                "Further conditions, each with a `probability.<name>`.",
            ),
            ACTIVITIES,
            Key::optional(
                "submodels",
                Shape::Named(&Shape::Fields(SUBMODEL)),
                "Networks to be used as parts.",
            ),
            PARTS,
            Key::optional(
                "max_states",
                Shape::Count,
                "A lower limit than the usual on the number of markings.",
            ),
        ],
    ],
    judges: false,
    read,
};

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let submodels = reader.named(fields.get("submodels"));
    let mut scope = Scope {
        reader,
        names: BTreeMap::new(),
        inputs: FxHashMap::default(),
        submodels: Vec::new(),
    };
    for (name, _) in scope.reader.named(fields.get("places")) {
        scope.declare(name, Role::Place);
    }
    let shared = scope.names.clone();
    for pair in submodels {
        let body = scope.reader.fields(pair, &[SUBMODEL]).map(|fields| scope.submodel(&fields));
        scope.submodels.push(Body { name: pair.0.name().into(), ..body.unwrap_or_default() });
        scope.names.clone_from(&shared);
    }
    let mut whole = scope.body(fields);
    let failed = scope.expression(fields.get("failed"), "the condition `failed`");

    let Scope { reader, inputs, submodels: bodies, .. } = scope;
    for (index, (name, _)) in submodels.iter().enumerate() {
        if !bodies
            .iter()
            .chain([&whole])
            .flat_map(|body| &body.parts)
            .any(|part| part.submodel == index)
        {
            let message = format!("no part uses the submodel `{}`", name.name());
            reader.findings.push(Finding::warning(Code::Unused, message).at(&name.at));
        }
    }
    if !fields.has("activities") && !fields.has("parts") {
        reader.missing::<()>(
            fields,
            "activities",
            "a network needs activities, or parts that have them",
        );
    }
    let max_states =
        reader.count(fields.get("max_states")).map_or(MAX_MARKINGS, |most| most as usize);
    if max_states > MAX_MARKINGS {
        let finding =
            Finding::error(Code::TooLarge, format!("`max_states` can be at most {MAX_MARKINGS}"));
        reader.findings.push(finding.at(fields.position("max_states")));
    }
    let names: Vec<_> = whole.conditions.iter().map(|(name, _)| name.as_str()).collect();
    let measures = Measures::read(reader, fields, &names)?;
    whole.conditions.insert(0, ("failed".into(), failed?));
    Some(Box::new(Network { whole, submodels: bodies, inputs, max_states, measures }))
}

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
    inputs: FxHashMap<String, Input>,
    submodels: Vec<Body>,
}

impl Scope<'_, '_> {
    fn submodel(&mut self, fields: &Fields) -> Body {
        let listed: Vec<_> =
            fields.get("parameters").items().filter_map(|item| item.node).collect();
        // A parameter may take the name of a shared place, since each use says what it stands for.
        listed.iter().for_each(|name| _ = self.names.remove(name.name()));
        listed.iter().for_each(|name| self.declare(name, Role::Parameter));
        let parameters = listed.iter().map(|name| name.name().to_owned()).collect();
        for (name, _) in self.reader.named(fields.get("places")) {
            self.declare(name, Role::Place);
        }
        let body = self.body(fields);
        // Whoever uses it names both as `<part>.<name>`.
        for (name, _) in self.reader.named(fields.get("conditions")) {
            self.declare(name, Role::OfPart);
        }
        Body { parameters, ..body }
    }

    fn body(&mut self, fields: &Fields) -> Body {
        let places = self.each(fields, "places", |scope, name, pair| {
            Some((name.into(), scope.expression(pair.into(), &format!("the place `{name}`"))?))
        });
        let parts = self.each(fields, "parts", Self::part);
        let activities = self.each(fields, "activities", activity::read);
        let conditions = self.each(fields, "conditions", |scope, name, pair| {
            scope.check_name(&pair.0);
            Some((name.into(), scope.expression(pair.into(), &format!("the condition `{name}`"))?))
        });
        let depth =
            parts.iter().map(|part| 1 + self.submodels[part.submodel].depth).max().unwrap_or(0);
        Body { places, parts, activities, conditions, depth, ..Body::default() }
    }

    fn each<T>(
        &mut self,
        fields: &Fields,
        key: &str,
        read: impl Fn(&mut Self, &str, &(Node, Node)) -> Option<T>,
    ) -> Vec<T> {
        self.reader
            .named(fields.get(key))
            .iter()
            .filter_map(|pair| read(self, pair.0.name(), pair))
            .collect()
    }

    fn part(&mut self, name: &str, pair: &(Node, Node)) -> Option<Part> {
        self.check_name(&pair.0);
        let fields = self.reader.fields(pair, &[PART])?;
        let copies = self.reader.count(fields.get("copies")).unwrap_or(1) as usize;
        if copies == 0 {
            self.reader.findings.push(
                Finding::error(Code::BadValue, "`copies` must be at least 1")
                    .at(fields.position("copies")),
            );
        }
        let (wanted, at) = (self.reader.text(fields.get("submodel"))?, fields.position("submodel"));
        let Some(submodel) = self.submodels.iter().position(|body| body.name == wanted) else {
            let finding = Finding::error(
                Code::UnknownId,
                format!("there is no submodel `{wanted}` for `{name}` to use"),
            );
            let finding =
                finding.at(at).hint("a submodel can use only those that are written before it");
            return self
                .reader
                .refuse(finding.suggest(wanted, self.submodels.iter().map(|body| &*body.name)));
        };
        if self.submodels[submodel].depth >= MOST_LEVELS {
            let message = format!("parts are nested more than {MOST_LEVELS} deep");
            self.reader.findings.push(Finding::error(Code::TooLarge, message).at(at));
        }

        let (parameters, given) =
            (self.submodels[submodel].parameters.clone(), self.reader.named(fields.get("with")));
        for (key, _) in
            given.iter().filter(|(key, _)| !parameters.iter().any(|known| known == key.name()))
        {
            let finding = Finding::error(
                Code::UnknownKey,
                format!("`{wanted}` has no parameter `{}`", key.name()),
            );
            self.reader.findings.push(
                finding.at(&key.at).suggest(key.name(), parameters.iter().map(String::as_str)),
            );
        }
        let bind = |parameter: &String| match given.iter().find(|(key, _)| key.name() == parameter)
        {
            Some(pair) => self.expression(pair.into(), &format!("the part `{name}`")),
            None => {
                let finding = Finding::error(
                    Code::MissingKey,
                    format!("`{name}` gives no value for `{parameter}`"),
                );
                self.reader.refuse(
                    finding.at(fields.position("with")).hint("give every parameter under `with`"),
                )
            }
        };
        let with = parameters.iter().filter_map(bind).collect();

        let Body { places, conditions, .. } = &self.submodels[submodel];
        self.names.extend(
            places.iter().chain(conditions).map(|(own, _)| (format!("{name}.{own}"), Role::OfPart)),
        );
        Some(Part { name: name.into(), at: pair.0.at.clone(), submodel, copies, with })
    }

    fn check_name(&mut self, node: &Node) {
        let name = node.name();
        let word = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !word || ["and", "or", "not"].contains(&name) {
            let finding = Finding::error(
                Code::BadValue,
                format!("`{name}` could not be used in an expression"),
            );
            self.reader.findings.push(
                finding.at(&node.at).hint("use letters, digits and `_`, with a letter first"),
            );
        }
    }

    fn declare(&mut self, node: &Node, role: Role) {
        if role != Role::OfPart {
            self.check_name(node);
        }
        if role == Role::Place && self.reader.index.is_quantity(node.name()) {
            let message =
                format!("the place `{}` hides the quantity of the same name", node.name());
            self.reader.findings.push(
                Finding::warning(Code::Unused, message).at(&node.at).hint("rename one of them"),
            );
        }
        if self.names.insert(node.name().into(), role).is_some() {
            let finding = Finding::error(
                Code::DuplicateId,
                format!("`{}` is already a name here", node.name()),
            );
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
        let is_own = |name: &str| known(name) || !(of_case(name) || Unit::named(name).is_some());
        let (expr, outside) = self.reader.expression(field, &is_own)?;
        let node = field.node?;
        for name in expr.names().into_iter().filter(|name| !known(name) && !of_case(name)) {
            let finding = Finding::error(
                Code::UnknownId,
                format!("{owner} uses `{name}`, which is no place and no quantity"),
            );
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
