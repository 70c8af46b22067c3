//! An activity as written: when it is enabled, how long it takes, and what it does.

use super::Written;
use super::read::{Role, Scope};
use crate::case::{Fields, Key, Shape};
use crate::codes::Code;
use crate::source::yaml::Node;
use crate::source::{Finding, Position};

const SET: Key = Key::optional(
    "set",
    Shape::Named(&Shape::Value),
    "New tokens by place, all from the old marking.",
);
const CASE: &[Key] = &[
    Key::optional("text", Shape::Text, "What this outcome is."),
    Key::optional("probability", Shape::Value, "Its probability. The last case may take the rest."),
    SET,
];
pub const ACTIVITY: &[Key] = &[
    Key::optional("text", Shape::Text, "What happens."),
    Key::optional("when", Shape::Value, "The condition that enables it. The default is always."),
    Key::optional("rate", Shape::Value, "Its rate, which may depend on the marking."),
    Key::optional("instant", Shape::Flag, "It completes as soon as it is enabled."),
    Key::optional("priority", Shape::Count, "Among instantaneous activities, 1 goes first."),
    Key::optional("weight", Shape::Value, "Its share of the choice among those of equal priority."),
    SET,
    Key::optional("cases", Shape::List(&Shape::Fields(CASE)), "Its outcomes, in place of `set`."),
];

pub struct Activity {
    pub name: String,
    pub at: Position,
    pub when: Option<Written>,
    /// None if it is instantaneous.
    pub rate: Option<Written>,
    pub priority: Option<u64>,
    pub weight: Option<Written>,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub text: String,
    pub probability: Option<Written>,
    pub set: Vec<(String, Written)>,
}

pub fn read(scope: &mut Scope, name: &str, pair: &(Node, Node)) -> Option<Activity> {
    let (fields, owner) =
        (scope.reader.fields(pair, &[ACTIVITY])?, format!("the activity `{name}`"));
    let [when, rate, weight] =
        ["when", "rate", "weight"].map(|key| scope.expression(fields.get(key), &owner));
    if scope.reader.flag(fields.get("instant")) == Some(true) {
        scope.reader.forbid(&fields, &["rate"], "has no meaning for an instantaneous activity");
    } else {
        scope.reader.forbid(
            &fields,
            &["priority", "weight"],
            "is only for an instantaneous activity",
        );
        if !fields.has("rate") {
            scope.reader.missing::<()>(&fields, "rate", "give a `rate`, or `instant: true`");
        }
    }
    let priority = scope.reader.count(fields.get("priority"));

    let mut cases = Vec::new();
    if scope.reader.one_of(&fields, &["set", "cases"])? == "set" {
        cases.push(read_case(scope, &fields, &owner));
    }
    let listed: Vec<_> = fields.get("cases").items().filter_map(|item| item.node).collect();
    if fields.has("cases") && listed.is_empty() {
        scope
            .reader
            .findings
            .push(Finding::error(Code::BadValue, "`cases` is empty").at(fields.position("cases")));
    }
    for (index, &node) in listed.iter().enumerate() {
        let Some(fields) = scope.reader.fields(node, &[CASE]) else { continue };
        if !fields.has("probability") && index + 1 < listed.len() {
            scope.reader.missing::<()>(
                &fields,
                "probability",
                "only the last case may take the rest",
            );
        }
        cases.push(read_case(scope, &fields, &owner));
    }
    Some(Activity { name: name.into(), at: pair.0.at.clone(), when, rate, priority, weight, cases })
}

fn read_case(scope: &mut Scope, fields: &Fields, owner: &str) -> Case {
    let mut set = Vec::new();
    for pair in scope.reader.named(fields.get("set")) {
        let place = pair.0.name();
        let finding = match scope.names.get(place) {
            Some(Role::Place | Role::Parameter) => None,
            Some(Role::OfPart) => Some(
                Finding::error(
                    Code::BadValue,
                    format!("{owner} sets `{place}`, which belongs to a part"),
                )
                .hint("to share a place, declare it outside the part and pass it in `with`"),
            ),
            None => Some(
                Finding::error(
                    Code::UnknownId,
                    format!("{owner} sets `{place}`, which is no place"),
                )
                .suggest(place, scope.names.keys().take(1000).map(String::as_str)),
            ),
        };
        scope.reader.findings.extend(finding.map(|finding| finding.at(&pair.0.at)));
        set.extend(scope.expression(pair.into(), owner).map(|tokens| (place.into(), tokens)));
    }
    let text = scope.reader.text(fields.get("text")).unwrap_or_default().into();
    Case { text, probability: scope.expression(fields.get("probability"), owner), set }
}
