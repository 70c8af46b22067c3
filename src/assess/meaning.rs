//! Holds each number to what it means: what a quantity is, and whether a use of a value is sound.

use super::requirement::Requirement;
use super::state::States;
use super::tested::Tested;
use crate::belief::Prior;
use crate::case::{Case, Entry, Formula, Id, Limit, Role, Section, Target};
use crate::units::{Expr, Operator, Unit};
use crate::value::{self, Breach, Sense, Side, Use, Value};

/// The belief about a quantity with a prior, as its tests and its prior make it.
pub(super) fn of_tested(value: Value, tested: &Tested) -> Value {
    // One that was set for this run is a stated figure.
    let [root] = value.roots() else { return value };
    let rests_on_data = root.sources.len() > 1;
    let value = match tested.unit {
        unit if unit.is_rate() => return value.meaning(Sense::FailureRate),
        unit if unit.exposure().is_programs() => value.meaning(Sense::Imperfection),
        _ if rests_on_data => value.meaning(Sense::OnDemand),
        _ => value,
    };
    match *tested.prior.stated() {
        Prior::Partial { goal: 0.0, confidence, .. } => {
            let stands = tested.as_run.failures == 0 && tested.prior == *tested.prior.stated();
            value.perfect_but_for(if stands { 1.0 - confidence } else { 1.0 })
        }
        _ => value,
    }
}

/// Why a target is not shown by a value, whatever its figure says.
pub(super) fn of_target(
    entry: &Entry,
    target: &Target,
    requirement: Requirement,
    value: &Value,
) -> Option<Breach> {
    let purpose = match target.limit {
        Limit::Sil(_) => Use::Level,
        Limit::Survives(_) => Use::Survival,
        Limit::Value(..) => Use::Limit,
    };
    let (meaning, side) = (&value.meaning, requirement.side());
    let is_met = |value: &Value| requirement.is_met(requirement.achieved(value));
    let hangs_on_an_assumption = || {
        let (factor, breach) = meaning.without_assumptions(side)?;
        let [factor, name] = [Expr::Number(factor, Unit::NUMBER), Expr::Name(String::new())];
        let scaled = Expr::Binary(Operator::Multiply, factor.into(), name.into());
        let worse = value::evaluate(&scaled, std::slice::from_ref(value));
        (is_met(value) && !worse.is_ok_and(|worse| is_met(&worse))).then(|| breach.clone())
    };
    let withheld = || Some(meaning.withheld().filter(|_| !is_met(value))?.1.clone());
    let breach = meaning.breach(&entry[target.of].text, purpose, side);
    breach.or_else(hangs_on_an_assumption).or_else(withheld)
}

/// Whether a certain value that misses a requirement shows it to be false.
pub(super) fn can_refute(value: &Value, requirement: Requirement) -> bool {
    let would_meet = |(claimed, _): (f64, _)| {
        requirement.is_met(requirement.achieved(&Value::certain(claimed, value.unit)))
    };
    !value.meaning.is_mean() && !value.meaning.withheld().is_some_and(would_meet)
}

/// Why a verdict cannot rest on these inputs: one of them is barred, or may flatter it.
pub(super) fn of_inputs<'a>(
    inputs: impl IntoIterator<Item = (&'a Formula, &'a Value)>,
) -> Option<Breach> {
    inputs.into_iter().find_map(|(formula, value)| {
        let of_root = || Some(value.misused_bound(formula.safer()?)?.breach());
        let mut sides = Side::or_both(formula.safer());
        sides
            .find_map(|side| value.meaning.breach(&formula.text, Use::Limit, side))
            .or_else(of_root)
    })
}

/// The entry beneath a goal, however deep, that allows for missed deadlines.
pub(super) fn may_miss(case: &Case, states: &dyn States, goal: Id) -> Option<Id> {
    let follows = |role: Role| role.is_support() || matches!(role, Role::Challenges | Role::Value);
    let limits_a_measured_time = |id: Id| {
        // Measurements that are held against a static bound only check it.
        let mut named = case[id].inputs.iter().flat_map(Formula::entries);
        states.judgement(id)?.target.as_ref().filter(|target| {
            target.value.meaning.exceedance() > 0.0
                && !named.any(|used| case[used].section == Section::Evidence)
        })
    };
    case.graph.beneath([goal], follows).into_iter().find(|&id| {
        states.source(id).is_some_and(|source| source.outcome.may_miss)
            || limits_a_measured_time(id).is_some()
    })
}
