//! The case with something changed. Only what the change reaches is evaluated again.

use super::evaluator::{Evaluator, Wanted};
use super::state::State;
use super::{Assessment, Options, Scenario, States, Status, TargetResult, claim};
use crate::case::{Formula, Id, Reference};
use crate::source::Findings;
use crate::value::Value;
use rustc_hash::FxHashMap;

pub(super) struct Trial<'a> {
    base: &'a Assessment,
    changed: FxHashMap<Id, Option<State>>,
}

impl States for Trial<'_> {
    fn state(&self, id: Id) -> Option<&State> {
        self.changed.get(&id).map_or_else(|| self.base.state(id), Option::as_ref)
    }
}

impl Assessment {
    /// The values that some formulas would have. An error if the scenario makes the case invalid.
    pub fn values_if(
        &self,
        scenario: &Scenario,
        formulas: &[&Formula],
    ) -> Result<Vec<Value>, Findings> {
        let mut findings = Findings::default();
        let trial = self.trial(scenario, formulas, &mut findings).ok_or(findings)?;
        formulas.iter().map(|formula| Ok(trial.value(formula)?)).collect()
    }

    /// The status that a claim would have.
    pub fn status_if(&self, scenario: &Scenario, claim: Id) -> Status {
        let goal = Reference { entry: claim, measure: String::new() };
        let trial = self.evaluate_again(scenario, &[&goal], &mut Findings::default());
        trial.map_or(Status::Open, |trial| trial.status(claim))
    }

    /// A claim's target as it would be judged. None if the scenario makes the case invalid.
    pub(super) fn target_if(&self, scenario: &Scenario, id: Id) -> Option<TargetResult> {
        let (case, today) = (&*self.case, self.target(id)?);
        let trial = self.trial(scenario, &[&today.of], &mut Findings::default())?;
        let (options, wanted) = (self.options, &Wanted::default());
        let with = Evaluator { case, options, wanted, scenario, states: &trial };
        claim::weigh(&with, id, today.requirement, &trial.value(&today.of).ok()?)
    }

    /// All that some formulas rest on. None if there are errors.
    pub(super) fn trial(
        &self,
        scenario: &Scenario,
        formulas: &[&Formula],
        findings: &mut Findings,
    ) -> Option<Trial<'_>> {
        let references: Vec<_> = formulas.iter().flat_map(|formula| &formula.references).collect();
        self.evaluate_again(scenario, &references, findings)
    }

    fn evaluate_again(
        &self,
        scenario: &Scenario,
        goals: &[&Reference],
        findings: &mut Findings,
    ) -> Option<Trial<'_>> {
        let case = &*self.case;
        let order = case.graph.beneath(goals.iter().map(|goal| goal.entry), |_| true);
        let (wanted, options) = (
            Wanted::by(case, &order, goals.iter().copied()),
            Options { explaining: false, ..self.options },
        );
        let mut trial = Trial { base: self, changed: FxHashMap::default() };
        for id in order {
            let lacks = |measure: &String| {
                self.measure(&Reference { entry: id, measure: measure.clone() }).is_none()
            };
            let reached = scenario.touches(id)
                || case.graph.uses(id).any(|(used, _)| trial.changed.contains_key(&used));
            if reached || self.state(id).is_none() || wanted.of(id).iter().any(lacks) {
                let state = Evaluator { case, options, wanted: &wanted, scenario, states: &trial }
                    .evaluate(id, findings);
                trial.changed.insert(id, state);
            }
        }
        (findings.errors() == 0).then_some(trial)
    }
}
