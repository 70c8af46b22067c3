//! A number that is cut loose from its evidence, and a gain that no other rule accounts for.

use super::super::Shift;
use super::super::pair::{Difference, Pair, Side, Twins};
use super::Concerns;
use crate::case::keys::{ANSWERED_BY, EVIDENCE, SUPPORTED_BY, UNDEVELOPED};
use crate::case::{Id, Role, Section};
use crate::codes::Code;
use std::collections::{BTreeMap, BTreeSet};

/// Uses are counted, so that an input which still rests on the evidence hides no other.
pub fn check(pair: &Pair, twins: Twins, found: &mut Concerns) {
    // A target that judges less has rules of its own.
    if twins.new.entry.claim().is_some() || twins.old.entry.is_planned() {
        return;
    }
    let uses = |side: Side| -> Vec<Id> {
        side.entry.inputs.iter().flat_map(|it| BTreeSet::from_iter(it.entries())).collect()
    };
    let (mut spare, mut lost) = (BTreeMap::<_, usize>::new(), Vec::new());
    uses(twins.new).into_iter().for_each(|id| *spare.entry(id).or_default() += 1);
    for id in uses(twins.old) {
        match pair.old.twin(id).and_then(|twin| spare.get_mut(&twin)) {
            Some(count @ 1..) => *count -= 1,
            _ => lost.push(id),
        }
    }
    let (old, new) = (pair.old.case, pair.new.case);
    let gained = spare.into_iter().filter(|(_, count)| *count > 0).map(|(id, _)| id);
    let gained = gained.filter(|_| !lost.is_empty());
    let kept = BTreeSet::from_iter(new.graph.beneath(gained, Role::carries_numbers));
    let is_dropped = |&id: &Id| {
        let is_stated = old[id].quantity().is_some_and(|it| it.value.is_some());
        (!is_stated || old.graph.defeaters(id).next().is_some())
            && pair.old.twin(id).is_none_or(|twin| !kept.contains(&twin))
    };
    if let Some(id) =
        old.graph.beneath(lost, |role| role == Role::Value).into_iter().rfind(is_dropped)
    {
        let message = format!("a number in it no longer rests on `{}`", old[id].id);
        found.weakened(Code::EvidenceDropped, message);
    }
}

/// The net under all rules: each edit beneath a gain is new evidence, or is called out.
pub fn check_gains(pair: &Pair, shifts: &[Shift], found: &mut Concerns) {
    let (case, mut better) =
        (pair.new.case, Vec::from_iter(shifts.iter().filter_map(|it| it.better)));
    let opens = pair.new.assessment.gate.passes() && !pair.old.assessment.gate.passes();
    let gain = if opens { "the gate opened" } else { "a claim or hazard above it got better" };
    if opens {
        better = case.ids().collect();
    }
    if !better.is_empty() && !pair.same_sampling() {
        found.subject = None;
        found
            .caution(Code::GainUnexplained, "the case got better with another `seed` or `samples`");
    }
    let told =
        found.cautions.iter().filter(|it| ![Code::ModelEdited, Code::Reworded].contains(&it.code));
    let told: BTreeSet<_> = told.filter_map(|it| case.index.get(it.id.as_ref()?)).collect();
    for id in case.graph.beneath(better, |_| true) {
        if !told.contains(&id) && !only_adds_evidence(pair, id) {
            let message = format!("{gain}, and this change is no new evidence: is it the cause?");
            found.about(&case[id].id).caution(Code::GainUnexplained, message);
        }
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
