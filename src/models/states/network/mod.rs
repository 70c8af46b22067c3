//! A stochastic activity network: places, activities, and submodels that are joined or replicated.

mod activity;
mod compose;
mod fault;
mod read;
mod scope;
mod tables;

use super::built::Built;
use super::measures::Measures;
use crate::case::{Context, Input, Model};
use crate::models::coverage;
use crate::solve::markov::network::explore;
use crate::source::{Finding, Position};
use crate::units::Expr;
use rustc_hash::FxHashMap;

pub use read::KIND;

struct Network {
    /// The network itself. Its places are shared with every part, and its first condition is failure.
    whole: Body,
    /// Each uses only those before it.
    submodels: Vec<Body>,
    /// The case's quantities and results that its expressions name.
    inputs: FxHashMap<String, Input>,
    max_states: usize,
    measures: Measures,
}

/// A network or a submodel, as written.
#[derive(Default)]
struct Body {
    name: String,
    parameters: Vec<String>,
    places: Vec<(String, Written)>,
    parts: Vec<Part>,
    activities: Vec<Activity>,
    conditions: Vec<(String, Written)>,
    /// The levels of parts below it.
    depth: usize,
}

/// Copies of a submodel.
struct Part {
    name: String,
    at: Position,
    submodel: usize,
    copies: usize,
    /// One for each parameter of the submodel.
    with: Vec<Written>,
}

struct Activity {
    name: String,
    at: Position,
    when: Option<Written>,
    /// None if it is instantaneous.
    rate: Option<Written>,
    priority: Option<u64>,
    weight: Option<Written>,
    cases: Vec<Case>,
}

struct Case {
    text: String,
    probability: Option<Written>,
    set: Vec<(String, Written)>,
}

struct Written {
    expr: Expr,
    text: String,
    at: Position,
}

impl Network {
    /// A coverage of 1, in a rate or as the probability of one of several cases.
    fn perfect_check(&self, context: &Context) -> Option<&Written> {
        let known = |name: &str| context.value(*self.inputs.get(name)?).known();
        let is_one = |expr: &Expr| {
            expr.names().into_iter().all(|name| known(name).is_some())
                && expr.evaluate(&|name| known(name).unwrap_or(f64::NAN)) == 1.0
        };
        let bodies = self.submodels.iter().chain([&self.whole]);
        bodies.flat_map(|body| &body.activities).find_map(|Activity { rate, cases, .. }| {
            let chances = || cases.iter().filter_map(|case| case.probability.as_ref());
            let mut all = rate.iter().chain(chances());
            all.find(|written| coverage::has_complement(&written.expr, &is_one))
                .or_else(|| chances().find(|written| cases.len() > 1 && is_one(&written.expr)))
        })
    }
}

impl Model for Network {
    fn measures(&self) -> Vec<String> {
        self.measures.names()
    }

    fn headlines(&self) -> Vec<String> {
        self.measures.headlines.clone()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let units: Vec<_> = context.values.iter().map(|input| input.unit).collect();
        if context.explaining {
            tables::of(self).for_each(|table| context.show(table));
        }
        if let Some(written) = self.perfect_check(context) {
            coverage::bar(context, &written.text);
        }
        self.measures.evaluate(context, |inputs, progress| {
            let composed = compose::compose(self, inputs, &units)?;
            let space = explore(&composed.network, self.max_states, progress)
                .map_err(|fault| composed.explain(fault))?;
            let (doubt, slips) = (composed.doubt(&space), composed.idle_activities(&space));
            let mut holds = space.holds.into_iter();
            let failed = holds.next().unwrap_or_default();
            let named = holds
                .map(|holds| (0..holds.len()).filter(|&state| holds[state]).collect())
                .collect();
            let (work, markings) =
                (2.0 * space.work + 100.0 * composed.size as f64, space.markings);
            let vanished = markings.vanished();
            let label = Box::new(move |state| composed.label(&markings.of(state)));
            let (chain, names_states) = (space.chain, false);
            Ok(Built { chain, failed, named, label, vanished, doubt, slips, names_states, work })
        })
    }
}
