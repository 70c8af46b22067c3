//! What the search for states found wrong, in the user's names.

use super::Written;
use super::compose::Composed;
use crate::codes::Code;
use crate::models::states::built::never_fails;
use crate::phrase::{listed, named};
use crate::solve::markov::MAX_RATE;
use crate::solve::markov::network::{Fault, Limit, MAX_TRANSITIONS, Problem, Space};
use crate::source::Finding;
use crate::units::{Round, Unit, figure};
use rustc_hash::FxHashSet;
use std::ptr;

/// A message lists no more places or activities than this.
const MOST_LISTED: usize = 12;

impl Composed<'_> {
    pub fn explain(&self, fault: Fault) -> Finding {
        match fault {
            Fault::Activity { activity, marking, problem } => {
                self.activity_fault(activity, &marking, problem)
            }
            Fault::Condition { condition, marking } => {
                let (name, written) = &self.model.whole.conditions[condition];
                finding!(
                    BadValue,
                    "the condition `{name}` has no value in the marking {}",
                    self.describe(&marking)
                )
                .at(&written.at)
            }
            Fault::TooLarge { limit, markings, growing } => {
                self.too_large(limit, markings, &growing)
            }
        }
    }

    fn activity_fault(&self, index: usize, marking: &[u32], problem: Problem) -> Finding {
        let (name, activity) = &self.activities[index];
        let exact = |number| figure(number, Round::Exact);
        let refuse = |what: String, written: Option<&Written>| {
            finding!(
                BadValue,
                "the activity `{name}` {what} in the marking {}",
                self.describe(marking)
            )
            .at(written.map_or(&activity.at, |written| &written.at))
        };
        match problem {
            Problem::When => refuse("has a `when` with no value".into(), activity.when.as_ref()),
            Problem::Rate(rate) => {
                refuse(format!("has the rate {}", Unit::PER_HOUR.show(rate, Round::Exact)), activity.rate.as_ref())
                    .hint(format!("a rate is from 0 to {MAX_RATE:e}/h wherever `when` holds"))
            }
            Problem::Weight(weight) => refuse(format!("has the weight {}", exact(weight)), activity.weight.as_ref())
                .hint("a weight is finite and above 0 wherever `when` holds"),
            Problem::Probability { case, value } => {
                refuse(format!("has a case of probability {}", exact(value)), activity.cases[case].probability.as_ref())
                    .hint("a probability is from 0 to 1")
            }
            Problem::ProbabilitySum(sum) => refuse(format!("has cases whose probabilities sum to {}", exact(sum)), None)
                .hint("they must sum to 1; a last case with no `probability` takes the rest"),
            Problem::Tokens { case, effect, value } => {
                let place = &self.places[self.network.activities[index].cases[case].effects[effect].0];
                refuse(format!("sets `{place}` to {}", exact(value)), Some(&activity.cases[case].set[effect].1))
                    .hint(format!("a place holds a whole number from 0 to {}; `when` can rule this marking out", u32::MAX))
            }
            Problem::Loop(round) => {
                let names = named(round.iter().map(|&step| &self.activities[step].0), MOST_LISTED);
                Finding { code: Code::Cycle, ..refuse("starts a loop of instantaneous activities".into(), None) }
                    .hint(format!("the marking comes back after {names}; make one of them timed, or have it disable itself"))
            }
            Problem::Race(other) => refuse(format!("races with `{}`", self.activities[other].0), None)
                .hint("the result depends on which goes first: order them by `priority`, or give each a `weight`"),
        }
    }

    fn too_large(&self, limit: Limit, markings: usize, growing: &[(usize, u32)]) -> Finding {
        let passed = match limit {
            Limit::Markings => format!("has more than {} markings", self.model.max_states),
            Limit::Transitions => format!("has more than {MAX_TRANSITIONS} transitions"),
            Limit::Work => format!("is too large to explore beyond {markings} markings"),
        };
        if growing.is_empty() {
            return finding!(TooLarge, "the network {passed}; no place keeps growing, but they combine in too many ways")
                .hint("use `copies` for identical parts, and disable the activities once the system has failed");
        }
        let places = listed(
            growing.iter().map(|&(place, peak)| format!("`{}` (up to {peak})", self.places[place])),
            MOST_LISTED,
        );
        finding!(TooLarge, "the network {passed}, and these places keep growing: {places}")
            .hint("bound each in the `when` of the activities that add to it")
    }

    /// A sign that `failed` may not mean what its author thinks, in a way that would flatter the system.
    pub fn doubt(&self, space: &Space) -> Option<Finding> {
        let finding = match &space.fleeting_failure {
            Some(marking) => {
                finding!(FleetingFailure, "`failed` holds in the marking {}, but for no time, and that is not counted",
                    self.describe(marking)).hint(
                    "to count it, record it in a place that no instantaneous activity clears; if not, leave it out of `failed`",
                )
            }
            None if !space.holds[0].contains(&true) => never_fails(),
            None => return None,
        };
        Some(finding.at(&self.model.whole.conditions[0].1.at))
    }

    /// A slip in `when` can take a whole way of failing out of the model.
    pub fn idle_activities(&self, space: &Space) -> Vec<Finding> {
        // Copies are kept in order, so it is enough that one of them has its turn.
        let all = || self.activities.iter().map(|(_, activity)| *activity).zip(&space.enabled);
        let mut settled: FxHashSet<_> =
            all().filter(|(_, enabled)| **enabled).map(|(one, _)| ptr::from_ref(one)).collect();
        let idle = all().map(|(one, _)| one).filter(|&one| settled.insert(ptr::from_ref(one)));
        idle.map(|activity| {
            finding!(Unused, "the activity `{}` can never complete", activity.name)
                .at(activity.when.as_ref().map_or(&activity.at, |when| &when.at))
                .hint("mend its `when`, or remove it: it never holds, or an instantaneous activity always goes first")
        })
        .collect()
    }

    fn describe(&self, marking: &[u32]) -> String {
        let is_short = marking.len() <= MOST_LISTED;
        let shown = self.places.iter().zip(marking).filter(|&(_, &tokens)| tokens > 0 || is_short);
        let listed = tokens_listed(shown.map(|(place, tokens)| format!("{place}: {tokens}")));
        format!("{{{listed}}}{}", if is_short { "" } else { " (empty places not shown)" })
    }

    /// A state's name in a diagram: the places that hold tokens.
    pub fn label(&self, marking: &[u32]) -> String {
        let held = self.places.iter().zip(marking).filter(|&(_, &tokens)| tokens > 0);
        let label = tokens_listed(held.map(|(place, tokens)| format!("{place}={tokens}")));
        if label.is_empty() { "no tokens".into() } else { label }
    }
}

/// A marking is no sentence, so it has no "and" unless some places are left out.
fn tokens_listed(places: impl Iterator<Item = String>) -> String {
    let places: Vec<_> = places.collect();
    if places.len() > MOST_LISTED { listed(places, MOST_LISTED) } else { places.join(", ") }
}
