//! Failures that refute a target whatever the prior, and the price of agreeing to some beforehand.

use crate::assess::evaluator::Evaluator;
use crate::assess::requirement::Requirement;
use crate::assess::scenario::Scenario;
use crate::assess::target::TargetResult;
use crate::belief::{Scale, confidence_per_look};
use crate::case::prior::{record, words};
use crate::case::{Formula, Id, Role, Target};
use crate::units::Amount;
use crate::value::Value;

/// Two results of a solver that agree so closely are the same.
const SAME: f64 = 1e-6;

impl Evaluator<'_> {
    /// What is asked at each look, if the target agrees on `max_failures`.
    pub(in crate::assess) fn at_each_look(
        &self,
        stated: Requirement,
        target: &Target,
        of: &Formula,
        value: &Value,
    ) -> Requirement {
        let (Some(most), Requirement::Confidence { side, limit, confidence }) =
            (target.max_failures, stated)
        else {
            return stated;
        };
        let beneath = self.case.graph.beneath(of.entries(), Role::carries_numbers);
        let scales = Vec::from_iter(self.in_play(&beneath).map(|(_, tested)| tested.scale));
        let exact = |scale, limit| confidence_per_look(scale, limit, confidence, most);
        let is_direct = of.alone().is_some_and(|only| self.states.tested(only.entry).is_some());
        // The chances of the looks add up to no more than their sum (Bonferroni). The spare share
        // covers the one demand for which the uniform prior counts.
        let shared_out = 1.0 - (1.0 - confidence) / (most as f64 + 2.0);
        let is_probability = value.unit.is_number() && limit > 0.0 && limit < 1.0;
        let confidence = match scales[..] {
            // For a rate the limit cancels, so any rising function of one rate has the same rule.
            [Scale::Rate] => exact(Scale::Rate, 1.0),
            [Scale::Demands] if is_direct && is_probability => exact(Scale::Demands, limit),
            [Scale::Demands] if is_probability => shared_out.max(exact(Scale::Demands, limit)),
            _ => shared_out,
        };
        Requirement::Confidence { side, limit, confidence }
    }

    /// Why the failures beneath a target refute it.
    pub(super) fn too_many_failures(&self, target: &TargetResult) -> Option<String> {
        let counts = self.in_play(&target.quantities).map(|(_, tested)| tested.as_run.failures);
        let failures = counts.fold(0, u64::saturating_add);
        words::more_than_agreed(failures, target.scrutiny.max_failures).or_else(|| {
            if failures == 0 || target.direct().is_some() || target.value.roots().len() != 1 {
                return None;
            }
            self.in_play(&target.quantities).find_map(|(quantity, tested)| {
                let limit = self.limit_on(quantity, target)?;
                words::too_many(tested.unit, limit, tested.as_run)
            })
        })
    }

    /// The limit that a target puts on a quantity, where `of` is a multiple of it. A model's result
    /// may be only a bound, whose miss refutes nothing, so it must be the quantity itself.
    fn limit_on(&self, quantity: Id, target: &TargetResult) -> Option<f64> {
        let tested = self.states.tested(quantity).filter(|tested| tested.as_run.failures > 0)?;
        let limit = target.requirement.aim()?.limit(record::scale(target.value.unit));
        let result_at = |value: f64| {
            let values = vec![(quantity, Amount::new(value, tested.unit))];
            self.value_if(&Scenario { values, ..Scenario::default() }, &target.of)?.0.known()
        };
        let beneath = self.case.graph.beneath(target.of.entries(), Role::carries_numbers);
        let is_modelled = beneath
            .iter()
            .any(|&id| self.case[id].item().is_some() && !self.case[id].class.is_test());
        let own = if is_modelled {
            words::too_many(tested.unit, limit, tested.as_run).and(Some(limit))?
        } else {
            let probe = limit.min(0.5);
            limit * probe / result_at(probe)?
        };
        let is_in_proportion = |share: f64| {
            result_at(share * own).is_some_and(|it| (it / (share * limit) - 1.0).abs() < SAME)
        };
        (is_in_proportion(1.0) && is_in_proportion(0.5)).then_some(own)
    }
}
