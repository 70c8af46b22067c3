//! Failures that only quantities count on which no claim or hazard rests.

use super::state::States;
use crate::case::{Case, Id, Role, Section, version};
use std::collections::{BTreeMap, BTreeSet};

/// The tests with such failures, each with the version that a target or a hazard rests on, if some
/// of them are of it.
pub(super) fn parked<'a>(case: &'a Case, states: &'a dyn States) -> BTreeMap<Id, Option<&'a str>> {
    let tested =
        || case.section(Section::Quantities).filter_map(|(id, _)| Some((id, states.tested(id)?)));
    let failed = || {
        let uses = tested().flat_map(|(id, tested)| tested.uses.iter().map(move |used| (id, used)));
        uses.filter(|(_, used)| used.as_run.failures > 0 && used.treatment.accounts_for_failures())
    };
    if failed().next().is_none() {
        return BTreeMap::new();
    }
    let in_use = in_use(case);
    let mut at_stake = BTreeSet::new();
    for (id, tested) in tested().filter(|(id, _)| in_use.contains(id)) {
        let stated = case[id].quantity().and_then(|it| it.inference.as_ref()?.version.as_deref());
        let of_tests = tested.live_uses().filter_map(|used| used.version.as_deref());
        at_stake.extend(stated.into_iter().chain(of_tests).map(version::plain));
    }
    let borne = failed().filter(|(quantity, _)| in_use.contains(quantity));
    let borne = BTreeSet::from_iter(borne.map(|(_, used)| (used.test, &used.version)));
    let mut parked = BTreeMap::new();
    for (_, used) in failed().filter(|(_, used)| !borne.contains(&(used.test, &used.version))) {
        let own = used.version.as_deref().filter(|own| at_stake.contains(version::plain(own)));
        let known = parked.entry(used.test).or_insert(None);
        *known = own.or(*known);
    }
    parked
}

/// All that a claim or a hazard rests on.
pub(super) fn in_use(case: &Case) -> BTreeSet<Id> {
    let judged = [Section::Claims, Section::Hazards].into_iter().flat_map(|it| case.section(it));
    let carries = |role: Role| role.carries_numbers() || role.is_support();
    BTreeSet::from_iter(case.graph.beneath(judged.map(|(id, _)| id), carries))
}
