//! A model, or evidence with figures, that was edited to give a rosier result.

use super::super::pair::{Difference, Pair, Twins};
use super::{Concerns, towards};
use crate::assess::States;
use crate::case::{Context, Entry, Formula, Id, Outcome, Section, Verdict};
use crate::codes::Code;
use crate::source::Findings;
use crate::value::{Side, Value};
use std::collections::BTreeMap;

/// Keys that make a result worse or a check harder, so that leaving one out helps.
const BURDENS: &[&str] = &["doubt", "observed", "budget", "jitter", "blocking", "common", "other"];

/// How many of a model's edited inputs are tried one at a time. Each trial solves it again.
const MOST_TRIALS: usize = 20;

/// The side to which a key is rosier, where that is the same in every kind. Such a change is called
/// out even while it has no effect, as when a doubt counts as 1.
pub fn rosier_side(key: &str) -> Option<Side> {
    match key {
        "doubt" | "wcet" | "bound" | "observed" | "jitter" | "blocking" | "common" | "other" => {
            Some(Side::Below)
        }
        "dangerous" | "beta" | "beta_detected" | "miss" | "confidence" => Some(Side::Below),
        "budget" | "deadline" | "exceedance" => Some(Side::Above),
        _ => None,
    }
}

pub fn check(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let Some((old, _)) = twins.old.entry.item().zip(twins.new.entry.item()) else { return };
    // Planned figures are guesses, and a test is judged by its failures.
    if old.planned || twins.new.entry.class.is_test() || !twins.differs_in_substance() {
        return;
    }
    check_inputs(pair, twins, found);
    if found.weakenings.last().is_some_and(|last| last.id.as_deref() == Some(twins.name())) {
        return;
    }
    let is_model = twins.new.entry.section == Section::Models;
    match rosier_edit(pair, twins) {
        Some(message) => found.weakened(twins.name(), Code::ModelRosier, message),
        None if is_model && twins.old.entry.class.name() == twins.new.entry.class.name() => found
            .caution(twins.name(), Code::ModelEdited, "it was edited: does it leave anything out?"),
        None => {}
    }
}

fn name_of(Formula { part, key, .. }: &Formula) -> String {
    if part.is_empty() { format!("`{key}`") } else { format!("`{key}` of `{part}`") }
}

/// Each formula's place, by its part, its key, and its turn among those with both the same.
fn by_key(entry: &Entry) -> BTreeMap<(&str, &str, usize), usize> {
    let mut turns: BTreeMap<_, usize> = BTreeMap::new();
    let key = |(formula, place)| {
        let Formula { part, key, .. }: &Formula = formula;
        let turn = turns.entry((&**part, &**key)).and_modify(|turn| *turn += 1).or_default();
        ((&**part, &**key, *turn), place)
    };
    entry.inputs.iter().zip(0..).map(key).collect()
}

fn check_inputs(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let places = by_key(twins.new.entry);
    for (which @ (_, key, _), place) in by_key(twins.old.entry) {
        let (Some(side), old) = (rosier_side(key), &twins.old.entry.inputs[place]) else {
            continue;
        };
        let name = name_of(old);
        let then = pair
            .today(old)
            .unwrap_or_else(|| pair.old.assessment.inputs(twins.old.id)[place].clone());
        let Some(&place) = places.get(&which) else {
            if BURDENS.contains(&key) && then.mean() != 0.0 {
                found.weakened(
                    twins.name(),
                    Code::InputRosier,
                    format!("{name} was removed; it was `{}`", old.text),
                );
            }
            continue;
        };
        let (new, now) =
            (&twins.new.entry.inputs[place], &pair.new.assessment.inputs(twins.new.id)[place]);
        if old.text != new.text
            && then.unit.matches(now.unit)
            && towards(side, then.mean(), now.mean())
        {
            found.weakened(
                twins.name(),
                Code::InputRosier,
                format!("{name} went from `{}` to `{}`", old.text, new.text),
            );
        }
    }
}

/// Tries the edit as a whole, then each edited input by itself, then what is left of it. So a harsher
/// figure in one place hides neither a kinder one nor a change of structure.
fn rosier_edit(pair: &Pair, twins: Twins) -> Option<String> {
    let old = &pair.old.assessment.source(twins.old.id)?.outcome;
    let new = &pair.new.assessment.source(twins.new.id)?.outcome;
    let gain = |what: &str, old: &Outcome, new: &Outcome| {
        Some(format!("{what} {}", gain(pair, twins, old, new)?))
    };
    // Draws of different lengths cannot be mixed.
    if !pair.same_sampling() {
        return gain("its edit", old, new);
    }
    // On the new revision's inputs, so that more testing is not taken for an edit, nor hides one.
    let entry = twins.old.entry;
    let today = entry.inputs.iter().zip(pair.old.assessment.inputs(twins.old.id));
    let today: Vec<_> =
        today.map(|(formula, then)| pair.today(formula).unwrap_or_else(|| then.clone())).collect();
    let with = |edits: &[(usize, &Value)]| {
        let mut values = today.clone();
        edits.iter().for_each(|&(place, value)| values[place] = value.clone());
        rerun(pair, twins, old, &values)
    };
    let unedited = if entry.links.is_empty() { None } else { with(&[]) };
    let old = unedited.as_ref().unwrap_or(old);
    let whole = gain("its edit alone", old, new);
    let count = twins.differences().filter(|one| !twins.is_prose(one.key())).count();
    if whole.is_some() || count < 2 || twins.differs("kind") {
        return whole;
    }
    let edits = edited_inputs(pair, twins);
    let alone = |edit: &(usize, &Value)| {
        let what = format!("by itself, the new {}", name_of(&entry.inputs[edit.0]));
        gain(&what, old, &with(&[*edit])?)
    };
    edits.iter().take(MOST_TRIALS).find_map(alone).or_else(|| {
        let is_mixed = (1..count).contains(&edits.len());
        gain("by itself, its new structure", &is_mixed.then(|| with(&edits))??, new)
    })
}

/// The place among the old inputs, and the new value, of each formula that was edited where it
/// stands. Those in a list have no name by which to know them again.
fn edited_inputs<'a>(pair: &Pair<'a>, twins: Twins) -> Vec<(usize, &'a Value)> {
    let entries = [twins.old.entry, twins.new.entry];
    let places = entries.map(|entry| -> BTreeMap<_, _> {
        entry.inputs.iter().map(|formula| (formula.at.line, formula.at.column)).zip(0..).collect()
    });
    let edited = |Difference { path, .. }: Difference| {
        let place = |side: usize| -> Option<usize> {
            let node = path.iter().try_fold(&entries[side].yaml, |node, key| node.get(key))?;
            node.text().and(places[side].get(&(node.at.line, node.at.column))).copied()
        };
        let (place, now) = (place(0)?, &pair.new.assessment.inputs(twins.new.id)[place(1)?]);
        let then = &pair.old.assessment.inputs(twins.old.id)[place];
        then.unit.matches(now.unit).then_some((place, now))
    };
    twins.differences().filter_map(edited).collect()
}

/// How one outcome of an entry is rosier than another, as a predicate.
fn gain(pair: &Pair, twins: Twins, old: &Outcome, new: &Outcome) -> Option<String> {
    let is_model = twins.new.entry.section == Section::Models;
    if let (true, Some((Verdict::Fails | Verdict::Open, reason)), Some((Verdict::Holds, _))) =
        (is_model, &old.verdict, &new.verdict)
    {
        return Some(format!("makes it hold; as it was, {reason}"));
    }
    let used = used_results(pair, twins.new.id);
    let results: BTreeMap<_, _> = old.measures.iter().map(|old| (&old.name, &old.value)).collect();
    new.measures.iter().find_map(|measure| {
        let side = match used.get(measure.name.as_str()) {
            Some(side) => side.unwrap_or(measure.value.safer),
            None if used.is_empty() && is_model => measure.value.safer,
            None => return None,
        };
        let (then, now) = (*results.get(&measure.name)?, &measure.value);
        towards(side, then.mean(), now.mean()).then(|| {
            let [then, now] = [then, now].map(|value| value.unit.show(value.mean(), side.round()));
            format!("takes `{}` from {then} to {now}", measure.full_name(twins.new.entry))
        })
    })
}

/// The results of an entry that others use, each with its good side if a target says which that is.
fn used_results<'a>(pair: &Pair<'a>, id: Id) -> BTreeMap<&'a str, Option<Side>> {
    let (case, mut used) = (pair.new.case, BTreeMap::new());
    for user in
        case.graph.users(id).map(|(user, _)| user).collect::<std::collections::BTreeSet<_>>()
    {
        for formula in &case[user].inputs {
            let is_direct =
                &*formula.key == "of" && matches!(formula.expr, crate::units::Expr::Name(_));
            let side = pair
                .new
                .assessment
                .target(user)
                .filter(|_| is_direct)
                .map(|target| target.requirement.side());
            for reference in formula.references.iter().filter(|reference| reference.entry == id) {
                let known: &mut Option<_> = used.entry(reference.measure.as_str()).or_default();
                *known = known.or(side);
            }
        }
    }
    used
}

/// The old model on other inputs.
fn rerun(pair: &Pair, twins: Twins, old: &Outcome, values: &[Value]) -> Option<Outcome> {
    let wanted: Vec<_> = old.measures.iter().map(|measure| measure.name.clone()).collect();
    let mut context = Context {
        case: pair.old.case,
        id: twins.old.id,
        explaining: false,
        values,
        wanted: &wanted,
        supported: &|goal| {
            pair.old.twin(goal).is_some_and(|goal| pair.new.assessment.is_supported(goal))
        },
        findings: &mut Findings::default(),
        outcome: Outcome::default(),
    };
    twins.old.entry.item()?.model.evaluate(&mut context).ok()?;
    Some(context.outcome)
}
