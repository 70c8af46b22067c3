//! The case with something changed. Only what the change reaches is evaluated again.

use super::evaluator::{Evaluator, Wanted};
use super::state::State;
use super::{Assessment, Options, Scenario, States, Status};
use crate::case::{Formula, Id, Reference};
use crate::source::Findings;
use crate::value::Value;
use rustc_hash::FxHashMap;

struct Trial<'a> {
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
        let references: Vec<_> =
            formulas.iter().flat_map(|formula| &formula.references).cloned().collect();
        let trial = self.trial(scenario, &references)?;
        formulas.iter().map(|formula| Ok(trial.value(formula)?)).collect()
    }

    /// The status that a claim would have.
    pub fn status_if(&self, scenario: &Scenario, claim: Id) -> Status {
        let trial = self.trial(scenario, &[Reference { entry: claim, measure: String::new() }]);
        trial.ok().and_then(|trial| Some(trial.judgement(claim)?.status)).unwrap_or(Status::Open)
    }

    fn trial(&self, scenario: &Scenario, goals: &[Reference]) -> Result<Trial<'_>, Findings> {
        let case = &*self.case;
        let order = case.graph.beneath(goals.iter().map(|goal| goal.entry), |_| true);
        let (wanted, options) =
            (Wanted::by(case, &order, goals), Options { explaining: false, ..self.options });
        let (mut trial, mut findings) =
            (Trial { base: self, changed: FxHashMap::default() }, Findings::default());
        for id in order {
            let lacks = |measure: &String| {
                self.measure(&Reference { entry: id, measure: measure.clone() }).is_none()
            };
            let reached = scenario.touches(id)
                || case.graph.uses(id).any(|(used, _)| trial.changed.contains_key(&used));
            if reached || self.state(id).is_none() || wanted.of(id).iter().any(lacks) {
                let state = Evaluator { case, options, wanted: &wanted, scenario, states: &trial }
                    .evaluate(id, &mut findings);
                trial.changed.insert(id, state);
            }
        }
        if findings.errors() == 0 { Ok(trial) } else { Err(findings) }
    }
}
