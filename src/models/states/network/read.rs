//! Reads a network and its submodels, and checks every name in them.

use super::activity::{self, ACTIVITY, EXPRESSION};
use super::scope::{Role, Scope};
use super::{Body, Network, Part};
use crate::case::keys::TEXT;
use crate::case::{Field, Fields, Kind, Model, Reader, keys};
use crate::models::states::measures::{self, Measures};
use crate::solve::markov::network::MAX_MARKINGS;
use crate::source::yaml::Node;

const MOST_LEVELS: usize = 8;

keys! { PART:
    /// The submodel that it is made from.
    SUBMODEL: required Text;
    /// How many identical copies there are.
    COPIES: optional Whole(1, ResultDecides), default("1");
    /// A value or a place for each parameter of the submodel.
    WITH: optional Named(&EXPRESSION);
}

keys! { KEYS:
    /// The places, with their tokens at the start.
    PLACES: optional Named(&EXPRESSION);
    /// The condition in which the system has failed.
    FAILED: required EXPRESSION;
    /// Further conditions by name. Each gives `probability.<name>`.
    CONDITIONS: optional Named(&EXPRESSION);
    /// What changes the marking.
    ACTIVITIES: optional Named(&Fields(ACTIVITY));
    /// Networks to be used as parts.
    SUBMODELS: optional Named(&Fields(BODY));
    /// Uses of submodels.
    PARTS: optional Named(&Fields(PART));
    /// A lower limit than the usual on the number of markings, to stop sooner.
    MAX_STATES: optional Whole(0, NeverOptimistic), at_most(MAX_MARKINGS as u64, Code::TooLarge);
}

keys! { BODY + TEXT + PLACES + PARTS + ACTIVITIES:
    /// Names that each use binds to a value or a shared place.
    PARAMETERS: optional Shape::TEXTS;
    /// Named conditions. `<part>.<name>` counts the copies in which one holds.
    COUNTED "conditions": optional Named(&EXPRESSION);
}

pub const KIND: Kind = Kind {
    name: "activity-network",
    help: "A stochastic activity network, solved as the Markov chain of its markings.",
    keys: &[measures::KEYS, KEYS],
    judges: false,
    read,
};

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let submodels = reader.named(fields.get(SUBMODELS));
    let (names, inputs) = Default::default();
    let mut scope = Scope { reader, names, inputs, submodels: Vec::new() };
    scope.declare_all(fields.get(PLACES), Role::Place);
    let shared = scope.names.clone();
    for pair in submodels {
        let body = scope.reader.fields(pair, &[BODY]).map(|fields| scope.submodel(&fields));
        scope.submodels.push(Body { name: pair.0.name().into(), ..body.unwrap_or_default() });
        scope.names.clone_from(&shared);
    }
    let mut whole = scope.body(fields);
    let failed = scope.expression(fields.get(FAILED), "the condition `failed`");

    let Scope { reader, inputs, submodels: bodies, .. } = scope;
    for (index, (name, _)) in submodels.iter().enumerate() {
        let mut parts = bodies.iter().chain([&whole]).flat_map(|body| &body.parts);
        if !parts.any(|part| part.submodel == index) {
            reader
                .findings
                .push(finding!(Unused, "no part uses the submodel `{}`", name.name()).at(&name.at));
        }
    }
    if !fields.has(PARTS) {
        reader.require(fields, ACTIVITIES, "a network needs activities, or parts that have them");
    }
    let max_states =
        reader.count(fields.get(MAX_STATES)).map_or(MAX_MARKINGS, |most| most as usize);
    let names: Vec<_> = whole.conditions.iter().map(|(name, _)| name.as_str()).collect();
    let measures = Measures::read(reader, fields, &names)?;
    whole.conditions.insert(0, (FAILED.name.into(), failed?));
    Some(Box::new(Network { whole, submodels: bodies, inputs, max_states, measures }))
}

impl Scope<'_, '_> {
    fn declare_all(&mut self, field: Field, role: Role) {
        self.reader.named(field).iter().for_each(|(name, _)| self.declare(name, role));
    }

    fn submodel(&mut self, fields: &Fields) -> Body {
        let listed: Vec<_> = fields.get(PARAMETERS).items().filter_map(|item| item.node).collect();
        // A parameter may take the name of a shared place, since each use says what it stands for.
        listed.iter().for_each(|name| _ = self.names.remove(name.name()));
        listed.iter().for_each(|name| self.declare(name, Role::Parameter));
        let parameters = listed.iter().map(|name| name.name().to_owned()).collect();
        self.declare_all(fields.get(PLACES), Role::Place);
        let body = self.body(fields);
        // Whoever uses it names both as `<part>.<name>`.
        self.declare_all(fields.get(CONDITIONS), Role::OfPart);
        Body { parameters, ..body }
    }

    fn body(&mut self, fields: &Fields) -> Body {
        let places = self.each(fields.get(PLACES), |scope, name, pair| {
            Some((name.into(), scope.expression(pair.into(), &format!("the place `{name}`"))?))
        });
        let parts = self.each(fields.get(PARTS), Self::part);
        let activities = self.each(fields.get(ACTIVITIES), activity::read);
        let conditions = self.each(fields.get(CONDITIONS), |scope, name, pair| {
            scope.check_name(&pair.0);
            Some((name.into(), scope.expression(pair.into(), &format!("the condition `{name}`"))?))
        });
        let depth =
            parts.iter().map(|part| 1 + self.submodels[part.submodel].depth).max().unwrap_or(0);
        Body { places, parts, activities, conditions, depth, ..Body::default() }
    }

    fn each<T>(
        &mut self,
        field: Field,
        read: impl Fn(&mut Self, &str, &(Node, Node)) -> Option<T>,
    ) -> Vec<T> {
        self.reader.named(field).iter().filter_map(|pair| read(self, pair.0.name(), pair)).collect()
    }

    fn part(&mut self, name: &str, pair: &(Node, Node)) -> Option<Part> {
        self.check_name(&pair.0);
        let fields = self.reader.fields(pair, &[PART])?;
        let copies = self.reader.count(fields.get(COPIES)).unwrap_or(1) as usize;
        let (wanted, at) = (self.reader.text(fields.get(SUBMODEL))?, fields.position(SUBMODEL));
        let Some(submodel) = self.submodels.iter().position(|body| body.name == wanted) else {
            let finding =
                finding!(UnknownId, "there is no submodel `{wanted}` for `{name}` to use");
            let finding =
                finding.at(at).hint("a submodel can use only those that are written before it");
            return self
                .reader
                .refuse(finding.suggest(wanted, self.submodels.iter().map(|body| &*body.name)));
        };
        if self.submodels[submodel].depth >= MOST_LEVELS {
            self.reader
                .findings
                .push(finding!(TooLarge, "parts are nested more than {MOST_LEVELS} deep").at(at));
        }

        let (parameters, given) =
            (self.submodels[submodel].parameters.clone(), self.reader.named(fields.get(WITH)));
        let is_parameter = |key: &Node| parameters.iter().any(|known| known == key.name());
        for (key, _) in given.iter().filter(|(key, _)| !is_parameter(key)) {
            let finding = finding!(UnknownKey, "`{wanted}` has no parameter `{}`", key.name());
            self.reader.findings.push(
                finding.at(&key.at).suggest(key.name(), parameters.iter().map(String::as_str)),
            );
        }
        let bind = |parameter: &String| match given.iter().find(|(key, _)| key.name() == parameter)
        {
            Some(pair) => self.expression(pair.into(), &format!("the part `{name}`")),
            None => {
                let finding = finding!(MissingKey, "`{name}` gives no value for `{parameter}`");
                self.reader.refuse(
                    finding.at(fields.position(WITH)).hint("give every parameter under `with`"),
                )
            }
        };
        let with = parameters.iter().filter_map(bind).collect();

        let Body { places, conditions, .. } = &self.submodels[submodel];
        let own = places.iter().chain(conditions);
        self.names.extend(own.map(|(own, _)| (format!("{name}.{own}"), Role::OfPart)));
        Some(Part { name: name.into(), at: pair.0.at.clone(), submodel, copies, with })
    }
}
