//! The JSON Schema of a case, made from the same keys that the case is checked against.

use crate::case::{
    ClaimKind, Class, Direction, Fallback, Key, Kind, Presence, Section, Shape, keys,
};
use crate::{evidence, models};
use serde_json::{Map, Value, json};

/// The name of the copy that is written beside a new case.
pub const FILE: &str = "safecase.schema.json";

/// A case's text, with the comment that leads an editor to [`FILE`].
pub fn linked(case: &str) -> String {
    format!("# yaml-language-server: $schema={FILE}\n{case}")
}

pub fn text() -> String {
    format!("{:#}\n", schema())
}

/// Draft 7, which editors support best. It fits included files too, so it requires no top-level key.
pub fn schema() -> Value {
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "safecase",
        "description": "A safety case, or a file that one includes.",
    });
    let top = fields(&[keys::CASE, keys::ANY_FILE]);
    for key in ["type", "properties", "patternProperties", "additionalProperties"] {
        schema[key] = top[key].clone();
    }
    schema["dependencies"] = json!({"title": ["format"]});
    schema["definitions"] = json!({"catalogue": fields(&[models::patterns::CATALOGUE])});
    for section in Section::ALL {
        let entry = match section {
            Section::Hazards => fields(&Class::Hazard.keys()),
            Section::Claims => claim(),
            Section::Evidence => item(evidence::KINDS, Class::Evidence),
            Section::Quantities => fields(&Class::Quantity.keys()),
            Section::Models => item(&models::kinds(), Class::Model),
        };
        let listed = &mut schema["properties"][section.key()];
        listed["type"] = json!(["object", "null"]);
        listed["additionalProperties"] = entry;
    }
    schema
}

fn of_kind(names: &[&str]) -> Value {
    json!({"properties": {"kind": {"enum": names}}, "required": ["kind"]})
}

fn claim() -> Value {
    let [judged, context, defeater] = [ClaimKind::Goal, ClaimKind::Context, ClaimKind::Defeater]
        .map(|kind| fields(&Class::Claim(kind).keys()));
    let other = json!({"if": of_kind(&["context", "assumption", "justification"]), "then": context, "else": judged});
    json!({"if": of_kind(&["defeater"]), "then": defeater, "else": other})
}

fn item(kinds: &[&'static Kind], class: fn(&'static Kind) -> Class) -> Value {
    let by_kind = kinds
        .iter()
        .map(|kind| json!({"if": of_kind(&[kind.name]), "then": fields(&class(kind).keys())}));
    let names: Vec<_> =
        kinds.iter().map(|kind| json!({"const": kind.name, "description": kind.help})).collect();
    json!({
        "type": "object",
        "properties": {"kind": {"description": keys::KIND.help, "anyOf": names}},
        "required": ["kind"],
        "allOf": by_kind.collect::<Vec<_>>(),
    })
}

fn fields(groups: &[&[Key]]) -> Value {
    let keys = || groups.iter().copied().flatten();
    let mut fields = json!({
        "type": "object",
        "properties": keys().map(|key| (key.name.to_owned(), property(key))).collect::<Map<_, _>>(),
        "patternProperties": {"^x-": {"description": "A key of your own."}},
        "additionalProperties": false,
    });
    let required: std::collections::BTreeSet<_> =
        keys().filter(|key| key.required).map(|key| key.name).collect();
    if !required.is_empty() {
        fields["required"] = required.into_iter().collect();
    }
    fields
}

/// What JSON Schema has no word for starts with `x-`. The manual's tables are made from it.
fn property(key: &Key) -> Value {
    let mut property = shape(&key.shape);
    property["description"] = key.help.into();
    match key.fallback {
        Some(Fallback::Value(written)) => property["default"] = typed(key, written),
        Some(Fallback::SameAs(other)) => property["x-default"] = format!("as `{other}`").into(),
        Some(Fallback::Derived(words)) => property["x-default"] = words.into(),
        None => {}
    }
    if let Some((most, _)) = key.most {
        property["maximum"] = most.into();
    }
    if let Some(expect) = key.expect() {
        property["x-takes"] = expect.describe().into();
    }
    let change = match key.direction() {
        Direction::LowerIsOptimistic => Some("lower"),
        Direction::HigherIsOptimistic => Some("higher"),
        Direction::AnyChangeMayBeOptimistic => Some("changed"),
        Direction::ResultDecides | Direction::NeverOptimistic => None,
    };
    let presence: &[_] = match key.presence {
        Presence::RemovingIsOptimistic => &["removed"],
        Presence::AddingIsOptimistic => &["added"],
        Presence::AddingOrRemovingMayBeOptimistic => &["added", "removed"],
        Presence::JudgedWhereUsed | Presence::EffectDecides => &[],
    };
    if change.is_some() || !presence.is_empty() {
        property["x-optimistic"] = change.iter().chain(presence).copied().collect();
    }
    property
}

fn typed(key: &Key, written: &str) -> Value {
    let is_text = matches!(key.shape, Shape::Text | Shape::Choice(_));
    serde_json::from_str(written).ok().filter(|_| !is_text).unwrap_or(written.into())
}

/// An editor's YAML reader types what safecase takes as text, such as version 2.1.
fn shape(of: &Shape) -> Value {
    match of {
        Shape::Text | Shape::Number(..) => {
            json!({"type": ["string", "number", "boolean"]})
        }
        Shape::Whole(least, _) => json!({"type": ["integer", "string"], "minimum": least}),
        Shape::Flag => json!({"anyOf": [{"type": "boolean"}, {"enum": ["yes", "no"]}]}),
        Shape::Choice(names) => json!({"enum": names}),
        Shape::List(item) => {
            json!({"anyOf": [{"type": ["array", "null"], "items": shape(item)}, shape(item)]})
        }
        Shape::Named(value) => {
            json!({"type": ["object", "null"], "additionalProperties": shape(value)})
        }
        Shape::Fields(keys) => fields(&[keys]),
        Shape::Either(shapes) => json!({"anyOf": shapes.iter().map(shape).collect::<Vec<_>>()}),
        Shape::Any => json!({}),
    }
}
