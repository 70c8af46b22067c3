//! What testing remains, and what further failures would cost.

mod chart;
mod exhibits;
mod priors;

pub use exhibits::{Bench, Planner};

use super::{Assessment, Scenario, States, TargetResult, Testing};
use super::{Tested, Treatment};
use crate::belief::{Observed, checks, pass_chances};
use crate::case::prior::words::nearest;
use crate::case::{Id, Role};
use crate::solve::roots::least;
use crate::units::{Amount, Unit};
use std::collections::BTreeMap;

/// How many further failures a plan looks ahead, unless it is told.
pub const FAILURES_AHEAD: u64 = 5;

/// The true values for which the chance of passing is given, as multiples of the limit.
const MULTIPLES: [f64; 6] = [0.01, 0.03, 0.1, 0.3, 1.0, 3.0];

/// The testing of one quantity for one target, the others staying as they are. Exposures are
/// fully credited, and infinite where none would do.
pub struct Plan<'a> {
    pub claim: Id,
    pub quantity: Id,
    pub tested: &'a Tested,
    /// The total exposure that meets the target, by the total of failures.
    pub boundary: BTreeMap<u64, f64>,
    /// The exposure still to run after 0, 1, 2… more failures.
    pub left: Vec<f64>,
    /// The least share of exposure that any of its tests is credited with.
    pub credited: f64,
    pub risk: Option<Risk>,
    /// From where the test stands, or from the start if the target is met.
    pub chances: Vec<Chance>,
    pub trade: Option<Trade>,
}

/// The chances that a system exactly at its limit passes a test run from the start.
pub struct Risk {
    pub at_limit: Chance,
    /// If each failure is followed by a fix that does no good, and a new count.
    pub restarting: f64,
}

/// The chance of passing for one true value.
pub struct Chance {
    pub value: f64,
    /// With no further failure.
    pub fixed_length: f64,
    /// Testing on after each failure, as far ahead as the plan looks.
    pub testing_on: f64,
}

/// For a two-channel model: the total exposure on channel A for each probability that B is imperfect.
pub struct Trade {
    pub model: Id,
    pub points: Vec<(f64, f64)>,
}

impl Plan<'_> {
    /// The exposure that a new version needs. It starts from the same prior.
    pub fn restart(&self) -> f64 {
        self.boundary[&0]
    }

    /// The most that is still to run if each of `failures` more is fixed: each comes at the last moment.
    pub fn most_with_fixes(&self, failures: u64) -> f64 {
        if failures == 0 { self.left[0] } else { self.left[0] + failures as f64 * self.restart() }
    }

    fn has_the_rule_of(&self, other: &Plan) -> bool {
        let same = |(a, b): (&f64, &f64)| a == b || (a / b - 1.0).abs() < 1e-8;
        let limit = |plan: &Plan| plan.risk.as_ref().map_or(0.0, |risk| risk.at_limit.value);
        self.quantity == other.quantity
            && self.boundary.values().zip(other.boundary.values()).all(same)
            && same((&limit(self), &limit(other)))
    }

    pub fn ahead(&self) -> u64 {
        self.left.len() as u64 - 1
    }
}

impl Assessment {
    /// One plan for each quantity whose testing can meet the claim's target.
    pub fn plans(&self, claim: Id, ahead: u64) -> Vec<Plan<'_>> {
        // A target that is met because a rate is high enough has nothing to fear from failures.
        let at_stake = |target: &&TargetResult| {
            !target.reached || target.requirement.side() == target.value.safer
        };
        let Some(target) = self.target(claim).filter(at_stake) else { return Vec::new() };
        self.testable(target)
            .filter_map(|quantity| self.plan(claim, target, quantity, ahead))
            .collect()
    }

    fn plan(&self, claim: Id, target: &TargetResult, quantity: Id, ahead: u64) -> Option<Plan<'_>> {
        let tested = self.tested(quantity)?;
        let Observed { failures, exposure } = tested.seen;
        let need = self.needs(claim).iter().find(|need| need.quantity == quantity);
        let to_clear = self.room_for(target, quantity, failures) - tested.as_run.exposure;
        let need = need.map_or(0.0, |need| need.exposure.value).max(to_clear);
        if need.is_infinite() {
            return None;
        }
        let coming = failures..=failures.saturating_add(ahead);
        let mut boundary = self.boundary(
            target,
            quantity,
            chart::counts(failures).chain(0..=ahead).chain(coming.clone()),
        );
        // The search for the need and that for the total may differ in their last digits.
        boundary.entry(failures).and_modify(|total| {
            *total = if need == 0.0 { total.min(exposure) } else { exposure + need }
        });
        let whole = |left: f64| if tested.unit.is_number() { left.ceil() } else { left };
        let later = coming.skip(1).map(|count| whole(boundary[&count] - exposure).max(need));
        let left: Vec<_> = [need].into_iter().chain(later).collect();
        let fresh: Vec<_> = (0..=ahead).map(|count| boundary[&count]).collect();
        let chance = |value: f64, boundary: &[f64]| {
            let chances = pass_chances(tested.scale, value, boundary);
            Chance { value, fixed_length: chances[0], testing_on: chances[chances.len() - 1] }
        };
        let limit = self.limit(target, quantity, tested, fresh[0].recip());
        let risk = limit.map(|limit| chance(limit, &fresh)).map(|at_limit| Risk {
            restarting: -((ahead as f64 + 1.0) * (-at_limit.fixed_length).ln_1p()).exp_m1(),
            at_limit,
        });
        let values = limit.into_iter().flat_map(|limit| MULTIPLES.map(|multiple| multiple * limit));
        let values = values.filter(|&value| !tested.unit.is_number() || value < 1.0);
        let chances =
            values.map(|value| chance(value, if need == 0.0 { &fresh } else { &left })).collect();
        let (credited, trade) = (self.least_credit(tested), self.trade(target, quantity, failures));
        Some(Plan { claim, quantity, tested, boundary, left, credited, risk, chances, trade })
    }

    fn boundary(
        &self,
        target: &TargetResult,
        quantity: Id,
        counts: impl Iterator<Item = u64>,
    ) -> BTreeMap<u64, f64> {
        let mut boundary: BTreeMap<_, _> = counts.map(|count| (count, 0.0)).collect();
        let mut last = 0.0_f64;
        for (&count, total) in &mut boundary {
            if last.is_finite() {
                last = last
                    .max(self.further_exposure(target, quantity, &afresh(quantity, count)))
                    .max(self.room_for(target, quantity, count));
            }
            *total = last;
        }
        boundary
    }

    /// The exposure below which so many failures refute the target, however hopeful the prior.
    fn room_for(&self, target: &TargetResult, quantity: Id, failures: u64) -> f64 {
        let aim = target.requirement.aim().filter(|_| target.direct() == Some(quantity));
        aim.zip(self.tested(quantity)).map_or(0.0, |(aim, &Tested { scale, .. })| {
            checks::room_for(scale, aim.limit(scale), failures)
        })
    }

    /// The value of the quantity with which, were it known, the target would be only just met.
    fn limit(
        &self,
        target: &TargetResult,
        quantity: Id,
        tested: &Tested,
        guess: f64,
    ) -> Option<f64> {
        if let Some(aim) = target.requirement.aim().filter(|_| target.direct() == Some(quantity)) {
            return Some(nearest(aim.limit(tested.scale), tested.unit, 10));
        }
        let most = if tested.unit.is_number() { 1.0 } else { f64::MAX };
        let slack = |value: f64| {
            let values = vec![(quantity, Amount::new(value.min(most), tested.unit))];
            -self.short_by_if(target, &Scenario { values, ..Scenario::default() })
        };
        let limit = least(slack, guess, if target.value.samples().is_some() { 1e-3 } else { 1e-6 });
        (limit > f64::MIN_POSITIVE && limit < most).then(|| nearest(limit, tested.unit, 4))
    }

    fn least_credit(&self, tested: &Tested) -> f64 {
        let in_use = tested
            .uses
            .iter()
            .filter(|used| matches!(used.treatment, Treatment::Counted | Treatment::Planned));
        let credits =
            in_use.filter_map(|used| Some(self.source(used.test)?.outcome.test.as_ref()?.credited));
        credits.filter(|&credited| credited > 0.0).fold(1.0, f64::min)
    }

    fn trade(&self, target: &TargetResult, quantity: Id, failures: u64) -> Option<Trade> {
        let beneath = |entries| self.case.graph.beneath(entries, Role::carries_numbers);
        let (model, imperfect) =
            beneath(target.of.entries().collect::<Vec<_>>()).into_iter().find_map(|id| {
                let entry = &self.case[id];
                entry.item().filter(|item| item.kind.name == "perfect-channel")?;
                let place =
                    |key: &str| entry.inputs.iter().position(|formula| &*formula.key == key);
                let tests_a = beneath(entry.inputs[place("reliable")?].entries().collect())
                    .contains(&quantity);
                tests_a.then_some((id, self.inputs(id).get(place("imperfect")?)?.mean()))
            })?;
        let highest = (imperfect.log10().round().clamp(-12.0, 0.0) as i32 + 2).min(0);
        let points = (highest - 4..=highest).map(|power| {
            let (doubt, mut scenario) = (10_f64.powi(-power).recip(), afresh(quantity, failures));
            scenario.inputs.push((model, "imperfect".into(), Amount::new(doubt, Unit::NUMBER)));
            (doubt, self.further_exposure(target, quantity, &scenario))
        });
        Some(Trade { model, points: points.collect() })
    }
}

/// The quantity with no exposure yet, and so many failures.
fn afresh(quantity: Id, failures: u64) -> Scenario {
    let mut scenario = Scenario::further(quantity, failures, 0.0);
    scenario.testing.insert(0, (quantity, Testing::Restart));
    scenario
}
