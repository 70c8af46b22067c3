//! Evidence, or a model that holds or fails, which checks less or holds on nothing new.

use super::super::pair::{Pair, Twins, missing};
use super::Concerns;
use super::inputs::{Inputs, optimistic_side};
use super::safeguards::no_remedy;
use crate::case::keys::{PLANNED, URL};
use crate::case::{Purpose, Role, Section};
use crate::codes::Code;
use std::collections::BTreeSet;

pub fn check(pair: &Pair, twins: Twins, inputs: &Inputs, found: &mut Concerns) {
    let Some((old, new)) = twins.old.entry.item().zip(twins.new.entry.item()) else { return };
    if !old.kind.judges || old.kind.name != new.kind.name {
        return;
    }
    if old.planned && !new.planned {
        let is_result = |key: &str| key != PLANNED.name && !twins.is_prose(key);
        let has_new_reference =
            new.kind.key_for(Purpose::Reference).is_some_and(|it| twins.differs(it));
        let has_new_source = twins.has_new_file() || has_new_reference || twins.differs(URL);
        if has_new_source || twins.differences().any(|one| is_result(one.key())) {
            found.caution(Code::Delivered, "it is no longer only planned: has it been done?");
        } else {
            let message = "`planned` was removed, with no new file, reference or result";
            found.weakened(Code::PlannedRemoved, message);
        }
        return;
    }
    let told = found.weakenings.len();
    inputs.call_out(|code| code.filter(|&code| code == Code::CheckRemoved), found);
    if let Some(part) = lost_result(twins).filter(|_| told == found.weakenings.len()) {
        found.weakened(Code::CheckRemoved, format!("it no longer covers {part}"));
    }
    if told == found.weakenings.len() && !old.planned {
        check_rows(old.model.checks(), new.model.checks(), found);
    }
    let is_evidence = twins.new.entry.section == Section::Evidence;
    if told < found.weakenings.len() || !is_evidence || !twins.differs_in_substance() {
        return;
    }
    let undecided = inputs.undecided.iter().map(|&change| &inputs.changes[change]);
    let mut in_words = undecided.filter(|change| change.old.is_some() && change.new.is_some());
    if let Some(rating) = in_words.find(|it| optimistic_side(it.key.direction()).is_some()) {
        found.caution(Code::Reworded, format!("{} is another word: a milder one?", rating.name));
    }
    let trends = twins.tests().map(|tests| tests.map(|test| test.doubt.is_some()));
    if let Some(message) = no_remedy(pair, twins, inputs).filter(|_| !old.planned) {
        found.weakened(Code::FailureRemoved, message);
    } else if let Some(fault) = twins.lost_fault().filter(|_| !new.planned) {
        found.caution(Code::NowHolds, format!("it now holds; before, {}", fault.clause));
    } else if trends == Some([true, false]) {
        found.caution(Code::NowHolds, "its failures no longer show a worsening trend");
    }
}

/// Deleting a test or a row that is not settled is the easiest way to make evidence hold. Settled ones
/// are often just renamed.
fn check_rows(old: Vec<(String, bool)>, new: Vec<(String, bool)>, found: &mut Concerns) {
    let gone = missing([&old, &new].map(|rows| rows.iter().map(|(name, _)| (name, 1))));
    let lost = old.iter().filter(|(name, _)| gone.contains(name));
    match lost.min_by_key(|(_, is_settled)| *is_settled) {
        Some((name, false)) => {
            let message = format!("`{}` kept it open, and is no longer in it", name.trim());
            found.weakened(Code::FailureRemoved, message);
        }
        Some((name, true)) => {
            let message = format!("`{}` is no longer in it: was it only renamed?", name.trim());
            found.caution(Code::CheckMissing, message);
        }
        None => {}
    }
}

/// A result or a link to a hazard that is gone, as happens when a row is renamed.
fn lost_result(twins: Twins) -> Option<String> {
    let (old, new) = twins.old.entry.item().zip(twins.new.entry.item())?;
    let kept: BTreeSet<_> = new.model.measures().into_iter().collect();
    let [then, now] = [twins.old, twins.new].map(|side| side.entry.linked(Role::Mentions).count());
    let measure = old.model.measures().into_iter().find(|measure| !kept.contains(measure));
    measure
        .map(|measure| format!("`{measure}`"))
        .or((now < then).then(|| "a row that named a hazard".into()))
}
