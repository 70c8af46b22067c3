//! An activity as written: when it is enabled, how long it takes, and what it does.

use super::scope::{Role, Scope};
use super::{Activity, Case};
use crate::case::keys::TEXT;
use crate::case::{Direction, Expect, Fields, Shape, keys};
use crate::models::refuse_empty;
use crate::source::yaml::Node;

/// It may depend on the marking, and may stand for a failure or for a repair.
pub const EXPRESSION: Shape = Shape::Number(Expect::ANY, Direction::ResultDecides);

keys! { CASE + SET + TEXT:
    /// Its probability. The last case may leave it out and take the rest.
    PROBABILITY: optional EXPRESSION;
}

keys! { pub ACTIVITY + TEXT:
    /// The condition that enables it.
    WHEN: optional EXPRESSION, derived("always");
    /// Its rate, which may depend on the marking.
    RATE: optional EXPRESSION;
    /// In place of `rate`: it completes as soon as it is enabled, before any timed activity.
    INSTANT: optional Flag, default("false");
    /// Among instantaneous activities, 1 goes first, and one with none goes last.
    PRIORITY: optional Whole(0, ResultDecides);
    /// Among those of equal priority, its share of the choice.
    WEIGHT: optional EXPRESSION;
    /// New tokens by place. All right-hand sides read the old marking.
    SET: optional Named(&EXPRESSION);
    /// In place of `set`: its outcomes, whose probabilities sum to 1, within 1e-12.
    CASES: optional List(&Fields(CASE));
}

pub(super) fn read(scope: &mut Scope, name: &str, pair: &(Node, Node)) -> Option<Activity> {
    let (fields, owner) =
        (scope.reader.fields(pair, &[ACTIVITY])?, format!("the activity `{name}`"));
    let [when, rate, weight] =
        [WHEN, RATE, WEIGHT].map(|key| scope.expression(fields.get(key), &owner));
    if scope.reader.flag(fields.get(INSTANT)) == Some(true) {
        scope.reader.forbid(&fields, &[RATE], "has no meaning for an instantaneous activity");
    } else {
        scope.reader.forbid(&fields, &[PRIORITY, WEIGHT], "is only for an instantaneous activity");
        scope.reader.require(&fields, RATE, "give a `rate`, or `instant: true`");
    }
    let priority = scope.reader.count(fields.get(PRIORITY));

    let mut cases = Vec::new();
    if scope.reader.one_of(&fields, &[SET, CASES])? == SET {
        cases.push(read_case(scope, &fields, &owner));
    }
    let listed: Vec<_> = fields.get(CASES).items().filter_map(|item| item.node).collect();
    refuse_empty(scope.reader, &fields, CASES);
    for (index, &node) in listed.iter().enumerate() {
        let Some(fields) = scope.reader.fields(node, &[CASE]) else { continue };
        if index + 1 < listed.len() {
            scope.reader.require(&fields, PROBABILITY, "only the last case may take the rest");
        }
        cases.push(read_case(scope, &fields, &owner));
    }
    Some(Activity { name: name.into(), at: pair.0.at.clone(), when, rate, priority, weight, cases })
}

fn read_case(scope: &mut Scope, fields: &Fields, owner: &str) -> Case {
    let mut set = Vec::new();
    for pair in scope.reader.named(fields.get(SET)) {
        let place = pair.0.name();
        let finding = match scope.names.get(place) {
            Some(Role::Place | Role::Parameter) => None,
            Some(Role::OfPart) => Some(
                finding!(BadValue, "{owner} sets `{place}`, which belongs to a part")
                    .hint("to share a place, declare it outside the part and pass it in `with`"),
            ),
            None => Some(
                finding!(UnknownId, "{owner} sets `{place}`, which is no place")
                    .suggest(place, scope.names.keys().take(1000).map(String::as_str)),
            ),
        };
        scope.reader.findings.extend(finding.map(|finding| finding.at(&pair.0.at)));
        set.extend(scope.expression(pair.into(), owner).map(|tokens| (place.into(), tokens)));
    }
    let text = scope.reader.text(fields.get(TEXT)).unwrap_or_default().into();
    Case { text, probability: scope.expression(fields.get(PROBABILITY), owner), set }
}
