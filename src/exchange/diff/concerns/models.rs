//! A model, or evidence with figures, that was edited to give a rosier result.

use super::super::pair::{Pair, Twins};
use super::{Concerns, towards};
use crate::assess::States;
use crate::case::{Context, Entry, Formula, Id, Outcome, Section, Verdict};
use crate::source::Findings;
use crate::value::Side;
use std::collections::BTreeMap;

/// Keys that make a result worse or a check harder, so that leaving one out helps.
const BURDENS: &[&str] = &["doubt", "observed", "budget", "jitter", "blocking", "common", "other"];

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
    if found.weakenings.last().is_none_or(|last| last.id.as_deref() != Some(twins.name())) {
        check_results(pair, twins, found);
    }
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
    for (which @ (part, key, _), place) in by_key(twins.old.entry) {
        let (Some(side), old) = (rosier_side(key), &twins.old.entry.inputs[place]) else {
            continue;
        };
        let name =
            if part.is_empty() { format!("`{key}`") } else { format!("`{key}` of `{part}`") };
        let then = pair
            .today(old)
            .unwrap_or_else(|| pair.old.assessment.inputs(twins.old.id)[place].clone());
        let Some(&place) = places.get(&which) else {
            if BURDENS.contains(&key) && then.mean() != 0.0 {
                found.weakened(
                    twins.name(),
                    "input-rosier",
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
                "input-rosier",
                format!("{name} went from `{}` to `{}`", old.text, new.text),
            );
        }
    }
}

fn check_results(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let sources =
        pair.old.assessment.source(twins.old.id).zip(pair.new.assessment.source(twins.new.id));
    let Some((old, new)) = sources.map(|(old, new)| (&old.outcome, &new.outcome)) else { return };
    let rerun = rerun(pair, twins, old);
    let (old, is_model) =
        (rerun.as_ref().unwrap_or(old), twins.new.entry.section == Section::Models);
    if let (true, Some((Verdict::Fails | Verdict::Open, reason)), Some((Verdict::Holds, _))) =
        (is_model, &old.verdict, &new.verdict)
    {
        return found.weakened(
            twins.name(),
            "model-rosier",
            format!("it was edited so that it holds; as it was, {reason}"),
        );
    }
    let used = used_results(pair, twins.new.id);
    let results: BTreeMap<_, _> = old.measures.iter().map(|old| (&old.name, &old.value)).collect();
    for measure in &new.measures {
        let side = match used.get(measure.name.as_str()) {
            Some(side) => side.unwrap_or(measure.value.safer),
            None if used.is_empty() && is_model => measure.value.safer,
            None => continue,
        };
        let (Some(then), now) = (results.get(&measure.name), &measure.value) else { continue };
        if towards(side, then.mean(), now.mean()) {
            let [then, now] = [then, now].map(|value| value.unit.show(value.mean(), side.round()));
            let name = measure.full_name(twins.new.entry);
            let message = format!("its edit alone takes `{name}` from {then} to {now}");
            return found.weakened(twins.name(), "model-rosier", message);
        }
    }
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

/// The old model on the new revision's inputs, so that more testing is not taken for an edit, nor hides one.
fn rerun(pair: &Pair, twins: Twins, old: &Outcome) -> Option<Outcome> {
    let entry = twins.old.entry;
    // Draws of different lengths cannot be mixed.
    if entry.links.is_empty() || !pair.same_sampling() {
        return None;
    }
    let values = entry.inputs.iter().zip(pair.old.assessment.inputs(twins.old.id));
    let values: Vec<_> =
        values.map(|(formula, then)| pair.today(formula).unwrap_or_else(|| then.clone())).collect();
    let wanted: Vec<_> = old.measures.iter().map(|measure| measure.name.clone()).collect();
    let mut context = Context {
        case: pair.old.case,
        id: twins.old.id,
        explaining: false,
        values: &values,
        wanted: &wanted,
        supported: &|goal| {
            pair.old.twin(goal).is_some_and(|goal| pair.new.assessment.is_supported(goal))
        },
        findings: &mut Findings::default(),
        outcome: Outcome::default(),
    };
    entry.item()?.model.evaluate(&mut context).ok()?;
    Some(context.outcome)
}
