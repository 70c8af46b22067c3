//! Whether the results of a chain stand for the system in service.

use super::built::{Built, QUIET, dead_end};
use super::measure::Measure;
use crate::case::Context;
use crate::models::service_life::{Flaw, NEAR_ENOUGH, Service, understated};
use crate::solve::markov;
use crate::source::Finding;
use crate::value::{Bar, Value};

/// The moments that stand for an average. A prime number of them seldom keeps step with a clock.
const MOMENTS: usize = 61;

/// The chain at typical inputs.
pub struct InService<'a> {
    model: &'a str,
    built: &'a Built<'a>,
    service: &'a Service<'a>,
    time: f64,
    /// Groups of working states that the system never leaves, in a chain that can fail.
    havens: Vec<Vec<u32>>,
}

impl<'a> InService<'a> {
    pub fn new(context: &Context<'a>, built: &'a Built, service: &'a Service, time: f64) -> Self {
        let is_used = context.case.graph.users(context.id).next().is_some();
        let havens = match is_used && built.failed.contains(&true) {
            true => markov::havens(&built.chain, &built.failed),
            false => Vec::new(),
        };
        Self { model: &context.entry().id, built, service, time, havens }
    }

    /// A network that comes to a stop does so by mistake, unless a condition names where.
    pub fn unnamed_dead_end(&self) -> Option<Finding> {
        let Built { named, label, names_states, .. } = self.built;
        let tells = |states: &Vec<usize>, state: u32| {
            states.first() != Some(&0) && states.binary_search(&(state as usize)).is_ok()
        };
        let mut stops = self.havens.iter().flatten().filter(|_| !names_states);
        let &state = stops.find(|&&state| !named.iter().any(|states| tells(states, state)))?;
        let hint = "check each `when` and `set`; if it is meant, name it under `conditions`";
        Some(dead_end(&format!("the marking {{{}}}", label(state as usize))).hint(hint))
    }

    /// Marks a result with what it cannot be held against. `typical` is the result at typical inputs.
    pub fn mark(&self, name: &str, measure: Measure, typical: f64, mut value: Value) -> Value {
        let Self { built, service, .. } = *self;
        let unreliability = |time| {
            let curve =
                markov::probability_of_reaching(&built.chain, &built.failed, time, 1, QUIET);
            curve.map_or(f64::NAN, |curve| curve[0].value)
        };
        let of_time = match measure {
            Measure::Unreliability => service.needs_rising_rate(name, unreliability),
            Measure::Unavailability => match self.short_of_average(typical) {
                factor if factor > NEAR_ENOUGH => Some(self.flattering_time(name)),
                factor => {
                    value = understated(value, &format!("{}.{name}", self.model), factor);
                    service.needs_cover(Bar::Levels)
                }
            },
            Measure::Mttf => {
                service.needs_no_early_failure(typical, |time| unreliability(time).min(1.0))
            }
            Measure::Probability(_) => service.needs_equal(name),
            _ => None,
        };
        self.safe_for_ever(name, measure)
            .into_iter()
            .chain(of_time)
            .fold(value, |it, flaw| flaw.mark(it))
    }

    /// Time spent in a state that can never fail is not service.
    fn safe_for_ever(&self, name: &str, measure: Measure) -> Option<Flaw> {
        let (Built { chain, failed, label, .. }, model) = (self.built, self.model);
        let state = label(self.havens.first()?[0] as usize);
        let is_repaired = |from: usize| failed[from] && chain.row(from).any(|(to, _)| !failed[to]);
        let bar = match measure {
            Measure::Unreliability | Measure::Mttf if !markov::may_never_enter(chain, failed) => {
                return None;
            }
            Measure::Mttf | Measure::Steady => Bar::Targets,
            Measure::Unavailability if (0..chain.states()).any(is_repaired) => Bar::Targets,
            // A mission may well end in a safe state.
            _ => Bar::Levels,
        };
        let why =
            format!("`{model}.{name}` takes credit for `{state}`, from which it can never fail");
        Some(Flaw::new(bar, why, format!("give `{state}` a way back into service")))
    }

    /// How many times worse the average unavailability is than that at the end. At least 1.
    fn short_of_average(&self, at_end: f64) -> f64 {
        let span = self.service.outlived(self.time).unwrap_or(self.time);
        let curve =
            markov::probability_in(&self.built.chain, &self.built.failed, span, MOMENTS, QUIET);
        let Ok(curve) = curve else { return f64::INFINITY };
        let average = curve.iter().map(|point| point.value).sum::<f64>() / MOMENTS as f64;
        if average <= at_end * (1.0 + 1e-6) { 1.0 } else { average / at_end }
    }

    fn flattering_time(&self, name: &str) -> Flaw {
        let why = format!("`{}.{name}` is better at `time` than on average before it", self.model);
        let remedy = "let `time` fall just before a test, or use `steady_unavailability`";
        Flaw::new(Bar::Targets, why, remedy)
    }
}
