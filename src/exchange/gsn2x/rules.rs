//! What gsn2x 4.3 asks of an argument and a case does not, as the checks in its source have it.

use super::modules::Module;
use super::read::ends;
use super::{Keys, Names, Type};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// An element, with its type where its id does not tell it.
pub fn element(id: String, kind: Type, mut keys: Value) -> (String, Value) {
    if keys.get("nodeType").is_some() || Type::of_id(&id) != Some(kind) {
        keys["nodeType"] = kind.name().into();
    }
    (id, keys)
}

pub fn conform(modules: &mut [Module], names: &mut Names) {
    let kind = |(id, keys): (&String, &Value)| {
        let stated = keys["nodeType"].as_str().and_then(Type::named);
        Some((id.clone(), stated.or(Type::of_id(id))?))
    };
    let kinds: BTreeMap<_, _> = elements(modules).filter_map(kind).collect();
    for module in modules.iter_mut() {
        give_types(&mut module.about);
        for (id, keys) in &mut module.elements {
            let Some((keys, &own)) = keys.as_object_mut().zip(kinds.get(id)) else { continue };
            give_types(keys);
            keep_allowed_links(id, own, keys, &kinds);
        }
    }
    challenge_the_defeated(modules, names);
    let linked = elements(modules)
        .flat_map(|(_, keys)| ["supportedBy", "inContextOf"].map(|key| ids(&keys[key])))
        .flatten();
    let linked: BTreeSet<_> = linked.collect();
    let roots = elements(modules)
        .filter(|(id, keys)| !linked.contains(id.as_str()) && keys.get("challenges").is_none());
    let roots: Vec<_> = roots.map(|(id, _)| kinds.get(id)).collect();
    if roots.len() < 2 && roots != [Some(&Type::Goal)] {
        let goal = json!({"text": "The case has no top-level goal", "undeveloped": true});
        modules[0].elements.extend([element(names.fresh("G-top", ""), Type::Goal, goal)]);
    }
}

fn elements(modules: &[Module]) -> impl Iterator<Item = (&String, &Value)> {
    modules.iter().flat_map(|module| &module.elements)
}

/// Those of a list, or a single one.
fn ids(value: &Value) -> Vec<&str> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(Value::as_str).collect()
}

/// A case keeps every value as text, and a list of one as it was written.
fn give_types(keys: &mut Keys) {
    for (key, value) in keys {
        match key.as_str() {
            "defeated" | "undeveloped" | "rankIncrement" | "charWrap" | "horizontalIndex" => {
                *value = typed(value.take());
            }
            "classes" | "stylesheets" if value.is_string() => *value = json!([value.take()]),
            _ => {}
        }
    }
}

fn typed(value: Value) -> Value {
    match value {
        Value::Object(map) => map.into_iter().map(|(key, value)| (key, typed(value))).collect(),
        Value::String(text) => match (text.parse::<i64>(), text.to_lowercase().as_str()) {
            (Ok(number), _) => number.into(),
            (_, "true" | "yes") => true.into(),
            (_, "false" | "no") => false.into(),
            _ => text.into(),
        },
        other => other,
    }
}

/// Takes out of a list what does not fit, and gives it back as text.
fn take_out(keys: &mut Keys, key: &str, fits: impl Fn(&str) -> bool) -> Option<String> {
    let (kept, others): (Vec<_>, Vec<_>) = ids(keys.get(key)?).into_iter().partition(|id| fits(id));
    let others = (!others.is_empty()).then(|| others.join(", "))?;
    match kept.is_empty() {
        true => keys.shift_remove(key),
        false => keys.insert(key.into(), json!(kept)),
    };
    Some(others)
}

/// A link that gsn2x forbids becomes a layer. A mark on a link that is gone goes with it.
fn keep_allowed_links(id: &str, own: Type, keys: &mut Keys, kinds: &BTreeMap<String, Type>) {
    let supports = |id: &str| {
        own.argues() || own == Type::CounterGoal && kinds.get(id).is_some_and(|to| to.is_counter())
    };
    let grounds = take_out(keys, "supportedBy", supports);
    let is_context = |id: &str| own.argues() && kinds.get(id).is_some_and(|to| to.is_context());
    let context = take_out(keys, "inContextOf", is_context);
    for (layer, text) in [("grounds", grounds), ("context", context)] {
        keys.extend(text.map(|text| (layer.into(), text.into())));
    }
    if keys.contains_key("supportedBy") {
        keys.shift_remove("undeveloped");
    }
    let links =
        ["supportedBy", "inContextOf", "challenges"].iter().filter_map(|key| keys.get(*key));
    let links: BTreeSet<_> = links.flat_map(ids).map(String::from).collect();
    if take_out(keys, "defeatedRelation", |to| links.contains(to)).is_some() {
        keys.insert("defeated".into(), true.into());
    }
    // Its defeater challenges each use of it instead.
    if own.is_context() {
        keys.shift_remove("defeated");
    }
    if let Some(Value::Object(points)) = keys.get_mut("acp") {
        points.retain(|_, at| ids(at).iter().all(|at| *at == id || links.contains(*at)));
    }
}

fn challenge_the_defeated(modules: &mut [Module], names: &mut Names) {
    let challenged = elements(modules).filter_map(|(_, keys)| keys["challenges"].as_str());
    let challenged: BTreeSet<_> =
        challenged.filter(|what| ends(what).len() == 1).map(String::from).collect();
    for module in modules {
        let alone = module.elements.iter();
        let alone =
            alone.filter(|(id, keys)| keys["defeated"] == true && !challenged.contains(*id));
        let challenger = |(id, _): (&String, _)| {
            let keys = json!({"text": format!("{id} was marked as defeated"), "challenges": id});
            element(names.fresh(id, "-defeated"), Type::CounterSolution, keys)
        };
        let challengers: Vec<_> = alone.map(challenger).collect();
        module.elements.extend(challengers);
    }
}
