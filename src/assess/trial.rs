//! Entries evaluated again under a change. Only what the change reaches is run.

use super::evaluator::{Evaluator, Options, Wanted};
use super::scenario::Scenario;
use super::state::{State, States};
use crate::case::{Id, Reference, Role};
use crate::source::Findings;
use rustc_hash::FxHashMap;

pub(super) struct Trial<'a> {
    base: &'a dyn States,
    changed: FxHashMap<Id, Option<State>>,
}

impl Trial<'_> {
    /// The same changes over the states that they were made to, borrowed for longer.
    pub fn upon(self, base: &dyn States) -> Trial<'_> {
        Trial { base, changed: self.changed }
    }
}

impl States for Trial<'_> {
    fn state(&self, id: Id) -> Option<&State> {
        self.changed.get(&id).map_or_else(|| self.base.state(id), Option::as_ref)
    }
}

impl<'a> Evaluator<'a> {
    /// All that some results rest on through links that `follow`, with a change on top of this
    /// evaluator's own scenario. An entry with errors has no state.
    pub(super) fn trial(
        &self,
        change: &Scenario,
        goals: &[&Reference],
        follow: fn(Role) -> bool,
        findings: &mut Findings,
    ) -> Trial<'a> {
        let (case, base, scenario) = (self.case, self.states, &self.scenario.then(change));
        let order = case.graph.beneath(goals.iter().map(|goal| goal.entry), follow);
        let wanted = &Wanted::by(case, &order, goals.iter().copied());
        let options = Options { explaining: false, ..self.options };
        let mut trial = Trial { base, changed: FxHashMap::default() };
        for id in order {
            let lacks = |measure: &String| {
                base.measure(&Reference { entry: id, measure: measure.clone() }).is_none()
            };
            let reached = change.touches(id)
                || case.graph.uses(id).any(|(used, _)| trial.changed.contains_key(&used));
            if reached || base.state(id).is_none() || wanted.of(id).iter().any(lacks) {
                let with = Evaluator { case, options, wanted, scenario, states: &trial };
                let state = with.evaluate(id, findings);
                trial.changed.insert(id, state);
            }
        }
        trial
    }
}
