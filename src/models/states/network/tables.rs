//! The network as written, for a reader of the report who wants to redo it.

use super::{Activity, Body, Network, Written};
use crate::exhibit::{Exhibit, Table};

pub fn of(network: &Network) -> impl Iterator<Item = Exhibit> {
    let bodies = std::iter::once(&network.whole).chain(&network.submodels);
    let tables = bodies.flat_map(|body| {
        let owner = if body.name.is_empty() {
            "the network".into()
        } else {
            format!("the submodel {}", body.name)
        };
        [declarations(network, body, &owner), activities(body, &owner)]
    });
    tables.filter(|table| !table.rows.is_empty()).map(Exhibit::Table)
}

fn assignments<'a>(pairs: impl IntoIterator<Item = (&'a String, &'a Written)>) -> String {
    let each = pairs.into_iter().map(|(name, written)| format!("{name} = {}", written.text));
    Vec::from_iter(each).join(", ")
}

fn declarations(network: &Network, body: &Body, owner: &str) -> Table {
    let mut table =
        Table::new(format!("Places, parts and conditions of {owner}"), &["What", "Definition"]);
    if !body.places.is_empty() {
        let places = assignments(body.places.iter().map(|(name, tokens)| (name, tokens)));
        table.row(["Places at the start".into(), places]);
    }
    for part in &body.parts {
        let submodel = &network.submodels[part.submodel];
        let with = assignments(submodel.parameters.iter().zip(&part.with));
        let with = if with.is_empty() { with } else { format!(" with {with}") };
        table.row([
            format!("Part {}", part.name),
            format!("{} × {}{with}", part.copies, submodel.name),
        ]);
    }
    for (name, written) in &body.conditions {
        table.row([format!("Condition {name}"), written.text.clone()]);
    }
    table
}

fn activities(body: &Body, owner: &str) -> Table {
    let mut table = Table::new(
        format!("Activities of {owner}"),
        &["Activity", "When", "Rate", "Probability", "Effect"],
    );
    for activity in &body.activities {
        let when = activity.when.as_ref().map_or("always", |written| &written.text);
        let mut heading = [activity.name.clone(), when.into(), timing(activity)];
        let unstated = if activity.cases.len() == 1 { "1" } else { "the rest" };
        for case in &activity.cases {
            let probability = case.probability.as_ref().map_or(unstated, |written| &written.text);
            let effect = assignments(case.set.iter().map(|(place, tokens)| (place, tokens)));
            let effect = if effect.is_empty() { "no change".into() } else { effect };
            let effect =
                if case.text.is_empty() { effect } else { format!("{}: {effect}", case.text) };
            table.row(std::mem::take(&mut heading).into_iter().chain([probability.into(), effect]));
        }
    }
    table
}

fn timing(activity: &Activity) -> String {
    let priority = activity.priority.iter().map(|priority| format!(", priority {priority}"));
    let weight = activity.weight.iter().map(|weight| format!(", weight {}", weight.text));
    let choice: String = priority.chain(weight).collect();
    activity.rate.as_ref().map_or(format!("instant{choice}"), |rate| rate.text.clone())
}
