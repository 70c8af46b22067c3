//! A more hopeful prior or stated value.

use super::super::pair::{Pair, Twins, apart};
use super::inputs::{Inputs, optimistic_side};
use super::models::asked_of;
use super::safeguards::counts_again;
use super::{Concerns, towards};
use crate::assess::{Scenario, States, Tested};
use crate::belief::Prior;
use crate::case::keys::{PRIOR, VALUE, VERSION};
use crate::case::{Formula, Id, Measure, Role, Test};
use crate::codes::Code;
use crate::units::{Amount, Round};
use crate::value::{Side, Value};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// A prior can be kinder in its tail alone, which is where targets lie.
const LEVELS: [f64; 6] = [0.5, 0.9, 0.95, 0.99, 0.999, 0.9999];

/// In entries evaluated. Past it, every stated value that moved is taken to have helped.
const MOST_WORK: usize = 1_000_000;
/// What a trial counts for even in a small case, whose models may be slow.
const LEAST_WORK: usize = 1000;

pub fn check(pair: &Pair, twins: Twins, inputs: &Inputs, found: &mut Concerns) {
    let Some((old, new)) = twins.old.entry.quantity().zip(twins.new.entry.quantity()) else {
        return;
    };
    let values = twins.sides().map(|side| side.version.measures(side.id).first());
    let [Some(Measure { value: then, .. }), Some(Measure { value: now, .. })] = values else {
        return;
    };
    match (pair.old.tested(twins.old.id), pair.new.tested(twins.new.id)) {
        (Some(old), Some(new)) => {
            check_prior(pair, twins, old, new, found);
            // Even while the evidence leaves it without effect.
            const WINDOW: Option<Code> = Some(Code::WindowChanged);
            if !found.has_weakened() {
                inputs.call_out(|code| (code != WINDOW).then_some(Code::PriorRosier), found);
            }
            inputs.call_out(|code| code.filter(|_| code == WINDOW), found);
            let again = counts_again(pair, old, new).map(|test| &pair.new.case[test].id);
            if let Some(test) = again.filter(|test| !found.has_weakened_in(test))
                && !(found.has_weakened() || twins.differs(VERSION))
            {
                let message = format!("runs of `{test}` that were repeats or left out now count");
                found.weakened(Code::CreditRaised, message);
            }
        }
        (Some(_), None) if now.known().is_some() => {
            let message = format!(
                "it was inferred from evidence, and is now stated as certain: {}",
                now.show()
            );
            found.weakened(Code::ValueRosier, message);
        }
        // A stated figure gave way to testing alone.
        (None, Some(new)) if matches!(new.prior, Prior::Uniform | Prior::Jeffreys) => {}
        _ if twins.differs(VALUE) && new.set.is_none() => {
            let today = old.value.and_then(|input| pair.today(&twins.old.entry[input]));
            let then = today.as_ref().unwrap_or(then);
            let lost_doubt = then.known().is_none() && now.known().is_some();
            if lost_doubt
                || !then.unit.matches(now.unit)
                || helps(pair, twins.new.id, then, now, &mut found.work)
            {
                let [old, new] = [(twins.old, then), (twins.new, now)].map(|(side, value)| {
                    side.entry.written(VALUE).map_or(value.show(), |text| format!("`{text}`"))
                });
                found.weakened(Code::ValueRosier, format!("its value went from {old} to {new}"));
            }
        }
        _ => {}
    }
}

/// Both priors are updated by the new revision's evidence, so that only the prior differs.
fn check_prior(pair: &Pair, twins: Twins, old: &Tested, new: &Tested, found: &mut Concerns) {
    if twins.differs(VERSION) {
        let message = "it is now about another version: is that the one in service?";
        found.caution(Code::VersionChanged, message);
    }
    let listed = |test: &Id| {
        pair.new.twin(*test).is_none_or(|then| old.uses.iter().any(|used| used.test == then))
    };
    for test in twins.new.entry.linked(Role::Test).filter(|test| !listed(test)) {
        let message =
            format!("it now takes credit for the earlier test `{}`", pair.new.case[test].id);
        found.caution(Code::TestBorrowed, message);
    }
    let in_one_unit =
        |it: &Test| (it.failures(), new.unit.exposure().show(it.exposure(), Round::Down));
    let totals = |id| pair.new.test(id).filter(|it| it.exposure() > 0.0).map(in_one_unit);
    let mut first_with = BTreeMap::new();
    for test in BTreeSet::from_iter(new.live_uses().map(|used| used.test)) {
        let first = *first_with.entry(totals(test)).or_insert(test);
        if first != test && [first, test].iter().any(|&it| pair.new.twin(it).is_none()) {
            let [one, other] = [first, test].map(|it| &pair.new.case[it].id);
            let message = format!("`{one}` and `{other}` have the same totals: were both run?");
            found.caution(Code::ExposureAdded, message);
        }
    }
    if old.scale != new.scale
        || (!twins.differs(PRIOR)
            && twins.new.entry.inputs.iter().all(|input| input.references.is_empty()))
    {
        return;
    }
    let [then, now] = [old, new].map(|tested| new.law_under(&tested.prior));
    let users = pair.new.case.graph.users(twins.new.id);
    let targets = users.filter_map(|(user, _)| pair.new.target(user));
    let levels = targets.filter_map(|target| target.requirement.confidence()).chain(LEVELS);
    let points = levels.map(|level| {
        let what = format!("{} % bound", crate::units::figure(100.0 * level, Round::Exact));
        (what, then.quantile(level), now.quantile(level))
    });
    let mut figures = std::iter::once(("mean".into(), then.mean(), now.mean())).chain(points);
    if let Some((what, then, now)) = figures.find(|(_, then, now)| *now < *then * (1.0 - 1e-9)) {
        let [then, now] = [then, now].map(|figure| new.unit.show(figure, Round::Up));
        let message = format!(
            "its prior is more optimistic: on the same evidence, the {what} falls from {then} to {now}"
        );
        found.weakened(Code::PriorRosier, message);
    }
}

/// Whether going from one value of a quantity to another helps the case. A longer time may do good
/// or harm, so the new case is tried with each.
fn helps(pair: &Pair, id: Id, then: &Value, now: &Value, work: &mut usize) -> bool {
    // With nothing to go by, a lower rate or probability is the optimistic one.
    let is_chance = now.unit.is_rate() || (now.unit.is_number() && then.mean() <= 1.0);
    let is_lower = towards(Side::Below, then.mean(), now.mean());
    if *work > MOST_WORK {
        return apart(then.mean(), now.mean());
    }
    let (assessment, mut harms) = (pair.new.assessment, false);
    let watched = watched(pair, id);
    *work += (1 + watched.len()) * pair.new.case.entries.len().max(LEAST_WORK);
    let scenarios = [then, now].map(|value| Scenario {
        values: vec![(id, Amount::new(value.mean(), value.unit))],
        ..Scenario::default()
    });
    for (formula, side) in watched {
        let [old, new] = scenarios
            .each_ref()
            .map(|scenario| Some(assessment.values_if(scenario, &[formula]).ok()?.pop()?.mean()));
        match old.zip(new) {
            Some((old, new)) if towards(side, old, new) => return true,
            Some((old, new)) => harms |= towards(side.opposite(), old, new),
            None => {}
        }
    }
    !harms && is_chance && is_lower
}

/// The formulas above a quantity whose good side is known. The nearest few will do.
fn watched<'a>(pair: &Pair<'a>, id: Id) -> Vec<(&'a Formula, Side)> {
    const MOST: usize = 50;
    let (case, mut watched) = (pair.new.case, Vec::new());
    let (mut reached, mut above, mut next) = (FxHashSet::from_iter([id]), vec![id], 0);
    while let Some(&used) = above.get(next) {
        let users = case.graph.users(used).filter(|(_, role)| role.carries_numbers());
        above.extend(users.map(|(user, _)| user).filter(|&user| reached.insert(user)));
        next += 1;
    }
    above.remove(0);
    // Targets first, since they have the last word.
    above.sort_by_key(|&user| pair.new.target(user).is_none());
    for user in above {
        let is_reached = |formula: &&Formula| formula.entries().any(|used| reached.contains(&used));
        for formula in case[user].inputs.iter().filter(is_reached) {
            let declared = || optimistic_side(formula.declared?.direction());
            watched.extend(
                asked_of(pair, user, formula)
                    .map(|it| it.side())
                    .or_else(declared)
                    .map(|side| (formula, side)),
            );
        }
    }
    watched.truncate(MOST);
    watched
}
