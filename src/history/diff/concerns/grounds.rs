//! A number that is cut loose from its evidence, and a gain that no other rule accounts for.

use super::super::effects::is_better;
use super::super::pair::{Difference, Pair, Twins, apart, missing};
use super::Concerns;
use super::inputs::Inputs;
use crate::assess::States;
use crate::case::keys::{ANSWERED_BY, EVIDENCE, SUPPORTED_BY, UNDEVELOPED};
use crate::case::{Id, Measure, Role, Section};
use crate::codes::Code;
use std::collections::BTreeSet;

/// What is left to say of an edit that no other rule found to be a weakening.
pub fn check(pair: &Pair, twins: Twins, inputs: &Inputs, found: &mut Concerns) {
    let (old, new) = (twins.old.entry, twins.new.entry);
    if found.has_weakened() || !twins.differs_in_substance() || old.is_planned() {
        return;
    }
    super::risk::check_rows(pair, twins, inputs, found);
    // A target that judges less has rules of its own.
    if let Some(id) =
        dropped(pair, twins).filter(|_| new.claim().is_none() && !merges(twins, inputs))
    {
        let source = &pair.old.case[id].id;
        found.weakened(
            Code::EvidenceDropped,
            format!("a number in it no longer rests on `{source}`"),
        );
    } else if new.section == Section::Models && old.class.name() == new.class.name() {
        found.caution(Code::ModelEdited, "it was edited: does it leave anything out?");
    }
}

/// Whether items of a list were joined, with every result as it was and as uncertain.
fn merges(twins: Twins, inputs: &Inputs) -> bool {
    let [then, now] = twins.sides().map(|it| it.version.measures(it.id));
    let figures = |it: &Measure| [it.value.mean(), it.value.bound(it.value.safer, 0.99)];
    let mut figures = then.iter().flat_map(figures).zip(now.iter().flat_map(figures));
    inputs.changes.iter().any(|it| it.shortens)
        && then.len() == now.len()
        && now.iter().any(|it| it.value.known().is_none())
        && figures.all(|(then, now)| !apart(then, now))
}

/// Uses are counted, so that an input which still rests on the evidence hides no other.
fn dropped(pair: &Pair, twins: Twins) -> Option<Id> {
    let [then, now] = twins.sides().map(|side| {
        side.entry
            .inputs
            .iter()
            .flat_map(|it| BTreeSet::from_iter(it.entries()))
            .collect::<Vec<_>>()
    });
    // An entry that is gone keeps its old id.
    let then: Vec<_> = then.into_iter().map(|id| (pair.old.twin(id).ok_or(id), 1)).collect();
    let now: Vec<_> = now.into_iter().map(|id| (Ok(id), 1)).collect();
    let [lost, gained] =
        [[&then, &now], [&now, &then]].map(|it| missing(it.map(|it| it.iter().copied())));
    let (old, new) = (pair.old.case, pair.new.case);
    lost.first()?;
    let kept =
        BTreeSet::from_iter(new.graph.beneath(gained.into_iter().flatten(), Role::carries_numbers));
    let lost = lost.into_iter().filter_map(|id| id.map_or_else(Some, |id| pair.new.twin(id)));
    old.graph.beneath(lost, |role| role == Role::Value).into_iter().rfind(|&id| {
        let is_stated = old[id].quantity().is_some_and(|it| it.value.is_some());
        (!is_stated || old.graph.defeaters(id).next().is_some())
            && pair.old.twin(id).is_none_or(|twin| !kept.contains(&twin))
    })
}

/// The net under all rules: each edit beneath a gain is new evidence, or is called out.
pub fn check_gains(pair: &Pair, found: &mut Concerns) {
    let opens = pair.new.assessment.gate.passes() && !pair.old.assessment.gate.passes();
    let gain = if opens { "the gate opened" } else { "a claim or hazard above it got better" };
    let case = pair.new.case;
    let better = case.ids().filter(|&id| opens || pair.twins_of(id).is_some_and(is_better));
    let beneath = case.graph.beneath(better, |_| true);
    if !beneath.is_empty() && !pair.same_sampling() {
        found.subject = None;
        found.caution(Code::GainUnexplained, "it got better with another `seed` or `samples`");
    }
    let vague = [Code::ModelEdited, Code::Reworded];
    let told = found.cautions.iter().filter(|it| !vague.contains(&it.code));
    let told: BTreeSet<_> = told.filter_map(|it| case.index.get(it.id.as_ref()?)).collect();
    for id in beneath.into_iter().filter(|id| !told.contains(id)) {
        if !found.reused.contains(&id) && only_adds_evidence(pair, id) {
            continue;
        }
        let message = format!("{gain}, and this change is no new evidence: is it the cause?");
        found.about(&case[id].id).caution(Code::GainUnexplained, message);
    }
}

/// Whether an entry is as it was, but for new evidence and the links that lead to that.
fn only_adds_evidence(pair: &Pair, id: Id) -> bool {
    let entry = &pair.new.case[id];
    let is_evidence = entry.section == Section::Evidence;
    let Some(twins) = pair.twins_of(id) else {
        let mut support = entry.links.iter().filter(|link| link.role != Role::InContextOf);
        let is_new =
            support.clone().count() > 0 && support.all(|it| pair.new.twin(it.to).is_none());
        return is_evidence || is_new || entry.claim().is_some_and(|it| it.kind.is_context());
    };
    let is_harmless = |it: Difference| {
        let is_link = [SUPPORTED_BY, ANSWERED_BY, EVIDENCE].iter().any(|key| key.name == it.key());
        let written: BTreeSet<_> = it.new.iter().map(|new| &new.written).collect();
        let keeps_all = it.old.iter().all(|old| written.contains(&old.written));
        let is_file = is_evidence && !it.old.is_empty() && it.old[0].is_path;
        twins.is_prose(it.key())
            || it.key() == UNDEVELOPED.name
            || (keeps_all && (is_link || is_file))
    };
    twins.differences().all(is_harmless)
}
