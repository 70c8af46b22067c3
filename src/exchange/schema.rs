//! The JSON Schema of a case, made from the same keys that the case is checked against.

use crate::case::{Key, Kind, Section, Shape, keys};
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
    let top = fields(&[keys::INCLUDED, keys::CASE]);
    for key in ["type", "properties", "patternProperties", "additionalProperties"] {
        schema[key] = top[key].clone();
    }
    schema["dependencies"] = json!({"title": ["format"]});
    for section in Section::ALL {
        let entry = match section {
            Section::Hazards => fields(&[keys::HAZARD, keys::ANY_ENTRY]),
            Section::Claims => claim(),
            Section::Evidence => item(evidence::KINDS, keys::ANY_EVIDENCE),
            Section::Quantities => fields(&[keys::QUANTITY, keys::ANY_ENTRY]),
            Section::Models => item(&models::kinds(), keys::ANY_MODEL),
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
    let [judged, context, defeater] =
        [keys::CLAIM, keys::CONTEXT, keys::DEFEATER].map(|own| fields(&[own, keys::ANY_ENTRY]));
    let other = json!({"if": of_kind(&["context", "assumption", "justification"]), "then": context, "else": judged});
    json!({"if": of_kind(&["defeater"]), "then": defeater, "else": other})
}

fn item(kinds: &[&Kind], common: &[Key]) -> Value {
    let by_kind = kinds.iter().map(|kind| {
        let groups: Vec<_> = kind.keys.iter().copied().chain([common, keys::ANY_ENTRY]).collect();
        json!({"if": of_kind(&[kind.name]), "then": fields(&groups)})
    });
    let names: Vec<_> =
        kinds.iter().map(|kind| json!({"const": kind.name, "description": kind.help})).collect();
    json!({
        "type": "object",
        "properties": {"kind": {"description": common[0].help, "anyOf": names}},
        "required": ["kind"],
        "allOf": by_kind.collect::<Vec<_>>(),
    })
}

fn fields(groups: &[&[Key]]) -> Value {
    let keys = || groups.iter().copied().flatten();
    let property = |key: &Key| {
        let mut property = shape(&key.shape);
        property["description"] = key.help.into();
        (key.name.to_owned(), property)
    };
    let mut fields = json!({
        "type": "object",
        "properties": keys().map(property).collect::<Map<_, _>>(),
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

/// An editor's YAML reader types what safecase takes as text, such as version 2.1.
fn shape(of: &Shape) -> Value {
    match of {
        Shape::Text | Shape::Value | Shape::Number(..) => {
            json!({"type": ["string", "number", "boolean"]})
        }
        Shape::Count => json!({"type": ["integer", "string"], "minimum": 0}),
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
