//! What comes from the declarations of keys: `diff`, the manual's tables, and who may name a key.

#[path = "../common/mod.rs"]
mod common;
mod directions;
mod grounds;
mod lists;
mod manual;
mod names;
mod safeguards;
#[path = "../common/yaml.rs"]
mod yaml;

use common::Folder;
use serde_json::Value;

/// A key as `safecase schema` describes it.
struct Key {
    /// The kind or section, and the keys that lead to it: `schedulability.tasks`.
    place: String,
    name: String,
    required: bool,
    schema: Value,
}

/// The ways in which a value, or an item of it, may be written.
fn forms(schema: &Value) -> Vec<&Value> {
    let inner = schema["anyOf"].as_array().into_iter().flatten();
    let inner = inner.chain([&schema["items"], &schema["additionalProperties"]]);
    [schema].into_iter().chain(inner.filter(|it| it.is_object()).flat_map(forms)).collect()
}

fn gather(place: &str, schema: &Value, keys: &mut Vec<Key>) {
    for map in forms(schema) {
        for (name, schema) in map["properties"].as_object().into_iter().flatten() {
            if keys.iter().any(|key| key.place == place && key.name == *name) {
                continue;
            }
            let required =
                map["required"].as_array().is_some_and(|all| all.contains(&(**name).into()));
            keys.push(Key {
                place: place.into(),
                name: name.clone(),
                required,
                schema: schema.clone(),
            });
            gather(&format!("{place}.{name}"), schema, keys);
        }
    }
}

/// Every key of the format, and the names of the kinds.
fn declared() -> (Vec<Key>, Vec<String>) {
    let (mut schema, mut keys, mut kinds) =
        (Folder::new().run("schema").json, Vec::new(), Vec::new());
    for section in ["hazards", "claims", "evidence", "quantities", "models"] {
        let entry = schema["properties"][section]["additionalProperties"].take();
        for kind in entry["allOf"].as_array().into_iter().flatten() {
            let name = kind["if"]["properties"]["kind"]["enum"][0].as_str().unwrap();
            gather(name, &kind["then"], &mut keys);
            kinds.push(name.to_owned());
        }
        if entry["allOf"].is_null() {
            for form in [&entry, &entry["else"]["else"], &entry["then"]] {
                gather(section, form, &mut keys);
            }
        }
    }
    gather("case", &schema, &mut keys);
    gather("catalogue", &schema["definitions"]["catalogue"], &mut keys);
    (keys, kinds)
}

/// The entries and codes under one heading of what `diff` says.
fn listed(run: &common::Run, field: &str) -> Vec<String> {
    let all = run.json[field].as_array().unwrap_or_else(|| panic!("{}", run.stdout));
    let word = |value: &Value| value.as_str().unwrap_or("case").to_owned();
    all.iter().map(|one| format!("{} {}", word(&one["id"]), word(&one["code"]))).collect()
}

#[test]
fn a_value_that_is_set_must_suit_the_key_that_uses_it() {
    let folder = Folder::with_case(
        "quantities: {p: {value: 0.1}}\nmodels: {m: {kind: timeband, probability: p, cycle: 1 s}}",
    );
    let set = |value| folder.run(&format!("eval case.yaml m.rate --json --set p={value}"));
    set("0.5").exits(0);
    assert!(set("2").exits(2).finds("bad-value"));
    assert!(set("0.5/h").exits(2).finds("unit-mismatch"));
}
