//! How far a target is from changing: the testing that would meet it, or the failures that would reopen it.

use super::{Assessment, Requirement, Scenario, States, Status, TargetResult};
use crate::belief::{Prior, Scale, required_exposure};
use crate::case::prior::words;
use crate::case::{Id, Role};
use crate::solve::roots::least;
use crate::units::Amount;

/// The further failure-free, fully credited exposure of one quantity that would meet a target,
/// the others staying as they are. Infinite if none would.
#[derive(Clone, Copy)]
pub struct Need {
    pub quantity: Id,
    pub exposure: Amount,
}

/// More failures than this are as good as "any number".
const MOST_FAILURES: u64 = 1 << 20;

impl Assessment {
    pub fn target(&self, claim: Id) -> Option<&TargetResult> {
        self.judgement(claim)?.target.as_deref()
    }

    /// Empty if the claim has no target, or meets it.
    pub fn needs(&self, claim: Id) -> &[Need] {
        let Some(target) = self.target(claim).filter(|target| !target.reached) else { return &[] };
        let needs = target.needs.get().cloned().unwrap_or_else(|| {
            let need = |quantity| {
                let unit = self.tested(quantity)?.unit.exposure();
                Some(Need {
                    quantity,
                    exposure: Amount::new(
                        self.further_exposure(target, quantity, &Scenario::default()),
                        unit,
                    ),
                })
            };
            self.testable(target).filter_map(need).collect()
        });
        target.needs.get_or_init(|| needs)
    }

    /// `2606 h on fr_A`, with `or` between the choices. Empty if the target is met.
    pub fn needs_text(&self, claim: Id) -> String {
        let possible = self.needs(claim).iter().filter(|need| need.exposure.value.is_finite());
        let choice = |&Need { quantity, exposure }: &Need| {
            format!(
                "{} on {}",
                words::exposure_needed(exposure.value, exposure.unit),
                self.case[quantity].id
            )
        };
        self.dead_end(claim)
            .unwrap_or_else(|| possible.map(choice).collect::<Vec<_>>().join(" or "))
    }

    /// That no testing can meet a claim's target, and why, as a clause. None if some can.
    pub fn dead_end(&self, claim: Id) -> Option<String> {
        let (target, needs) =
            (self.target(claim).filter(|target| !target.reached)?, self.needs(claim));
        if needs.iter().any(|need| need.exposure.value.is_finite()) {
            return None;
        }
        let by_prior = |&quantity: &Id| {
            let tested = self.tested(quantity)?;
            let aim = target.requirement.aim().filter(|_| target.direct().is_some());
            words::dead_end(&tested.prior, tested.unit, tested.seen.failures, aim)
        };
        let reason = match target.quantities.iter().find_map(by_prior) {
            _ if needs.is_empty() => "it rests on no tested quantity".into(),
            Some(reason) => reason,
            None => match self.target_if(target, &self.endless_testing(needs)) {
                Some(best) if best.reached && needs.len() > 1 => {
                    return Some("no one test can meet it: test several of its quantities".into());
                }
                Some(best) if !best.reached => format!(
                    "endless testing without failure would achieve only {}",
                    best.achieved_text()
                ),
                _ => "failure-free testing does not move it far enough".into(),
            },
        };
        Some(format!("no testing can meet it, since {reason}"))
    }

    /// Each quantity at the value that its belief tends to: 0, or the goal of a partial prior.
    fn endless_testing(&self, needs: &[Need]) -> Scenario {
        let best = |need: &Need| {
            let tested = self.tested(need.quantity)?;
            let value = if let Prior::Partial { goal, .. } = tested.prior { goal } else { 0.0 };
            Some((need.quantity, Amount::new(value, tested.unit)))
        };
        Scenario { values: needs.iter().filter_map(best).collect(), ..Scenario::default() }
    }

    /// The quantities under a target that testing could move, leaving out those that are only stated beliefs.
    pub fn testable<'a>(&'a self, target: &'a TargetResult) -> impl Iterator<Item = Id> + 'a {
        target.quantities.iter().copied().filter(move |&id| {
            let vague = self
                .tested(id)
                .is_some_and(|tested| matches!(tested.prior, Prior::Uniform | Prior::Jeffreys));
            let is_set = self.case[id].quantity().is_some_and(|quantity| quantity.set.is_some());
            !is_set
                && (vague
                    || target.quantities.len() == 1
                    || self.case[id].linked(Role::Test).next().is_some())
        })
    }

    /// The least failure-free exposure of `quantity` that would meet the target, on top of `scenario`.
    pub fn further_exposure(
        &self,
        target: &TargetResult,
        quantity: Id,
        scenario: &Scenario,
    ) -> f64 {
        let Some(tested) = self.tested(quantity) else { return f64::INFINITY };
        let short_by = |exposure| {
            let mut scenario = scenario.clone();
            scenario.testing.extend(Scenario::further(quantity, 0, exposure).testing);
            self.short_by_if(target, &scenario)
        };
        let only_tested = scenario.values.is_empty() && scenario.inputs.is_empty();
        let exposure = match target
            .requirement
            .aim()
            .filter(|_| only_tested && target.direct() == Some(quantity))
        {
            Some(_) if target.reached && scenario.testing.is_empty() => 0.0,
            Some(aim) => {
                let mut tested = tested.clone();
                scenario.testing(quantity).for_each(|change| tested.apply(change));
                let required =
                    required_exposure(&tested.prior, tested.scale, tested.seen.failures, aim);
                // A target that is missed needs something, even if the last digits say otherwise.
                let least = if scenario.testing.is_empty() { required * f64::EPSILON } else { 0.0 };
                (required - tested.seen.exposure).max(least)
            }
            None => {
                let exact = target.value.law().is_some()
                    || (target.requirement.confidence().is_none()
                        && target.value.exact_mean().is_some());
                let guess = if tested.seen.exposure > 0.0 { tested.seen.exposure } else { 1000.0 };
                least(short_by, guess, if exact { 1e-10 } else { 1e-3 })
            }
        };
        match tested.scale {
            Scale::Demands
                if exposure.is_finite()
                    && exposure.fract() > 0.0
                    && short_by(exposure.floor()) <= 0.0 =>
            {
                exposure.floor()
            }
            Scale::Demands => exposure.ceil(),
            Scale::Rate => exposure,
        }
    }

    /// How far the target would be from being met: negative if it is, and infinite if the case would be invalid.
    pub(super) fn short_by_if(&self, target: &TargetResult, scenario: &Scenario) -> f64 {
        let values = self.values_if(scenario, &[&target.of]);
        values.map_or(f64::INFINITY, |values| {
            short_by(target.requirement, target.requirement.achieved(&values[0]))
        })
    }

    /// For a supported claim: the fewest further failures of `quantity`, with no further exposure,
    /// that would reopen it. `None` if no number would.
    pub fn failures_to_reopen(&self, claim: Id, quantity: Id) -> Option<u64> {
        let reopens = |failures| {
            self.status_if(&Scenario::further(quantity, failures, 0.0), claim) != Status::Supported
        };
        let mut high = std::iter::successors(Some(1), |count| Some(4 * count))
            .take_while(|&count| count <= MOST_FAILURES)
            .find(|&count| reopens(count))?;
        let mut low = high / 4;
        while high - low > 1 {
            let middle = (low + high) / 2;
            *(if reopens(middle) { &mut high } else { &mut low }) = middle;
        }
        Some(high)
    }
}

/// Negative if the requirement is met, and nearly linear in the logarithm of exposure.
fn short_by(requirement: Requirement, achieved: f64) -> f64 {
    let ratio = match requirement {
        Requirement::Mean { limit, .. } => achieved / limit,
        Requirement::Confidence { confidence, .. } | Requirement::Survive { confidence, .. } => {
            (1.0 - achieved) / (1.0 - confidence)
        }
    };
    let distance = if ratio > 0.0 { ratio.ln().abs().max(f64::MIN_POSITIVE) } else { 100.0 };
    if requirement.is_met(achieved) { -distance } else { distance }
}
