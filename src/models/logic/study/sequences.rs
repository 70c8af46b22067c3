//! The paths of an event tree: that exactly one is always taken, and how likely each outcome is.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Study;
use super::request::{DIAGRAM_SOURCE, Request, Span};
use super::sample::{Sample, State};
use crate::case::Context;
use crate::models::logic::tree::{Connective, Path, Paths, TermId, Tree};
use crate::solve::logic::{Formula, Signal, Structure};
use crate::source::{Finding, Findings};
use crate::units::{Round, figure};

/// Paths that share their factors, and the element that is true on any of them.
type Share = (Vec<TermId>, usize);

/// The gates of some paths, by the factors of those paths.
type ByFactors<'a> = BTreeMap<&'a [TermId], Vec<usize>>;

pub struct Sequences {
    pub paths: Paths,
    /// The element that is true on each path.
    pub taken: Vec<usize>,
    outcomes: Vec<(String, Vec<Share>)>,
}

/// The probability of some paths, ready to evaluate.
pub struct Sum(Vec<(Vec<TermId>, Arc<Structure>)>);

impl Sum {
    /// Whether every further failure makes it likelier.
    pub fn is_failure(&self) -> bool {
        self.0.iter().all(|(factors, structure)| factors.is_empty() && structure.is_coherent())
    }

    pub fn of(&self, state: &State) -> f64 {
        let share = |(factors, structure): &(Vec<TermId>, Arc<Structure>)| {
            factors.iter().map(|&factor| state.values.chance(factor).failed).product::<f64>()
                * structure.chance(&state.events).failed
        };
        self.0.iter().map(share).sum()
    }
}

impl Sequences {
    /// Adds a gate for each path and each outcome to the tree.
    pub fn new(paths: Paths, tree: &mut Tree) -> Self {
        let mut taken = Vec::new();
        let mut outcomes: Vec<(&str, ByFactors)> = Vec::new();
        for path in &paths.list {
            let conditions = path.conditions.iter();
            let inputs = Vec::from_iter(conditions.map(|&(element, fails)| match fails {
                true => element,
                false => tree.gate(Connective::Not, [element], &path.at),
            }));
            let gate = tree.gate(Connective::And, inputs, &path.at);
            let place =
                outcomes.iter().position(|(name, _)| *name == path.outcome).unwrap_or_else(|| {
                    outcomes.push((&path.outcome, BTreeMap::new()));
                    outcomes.len() - 1
                });
            outcomes[place].1.entry(&path.factors).or_default().push(gate);
            taken.push(gate);
        }
        // Without factors no two paths overlap, so their union is their sum.
        let mut shares = |(factors, mut gates): (&[TermId], Vec<usize>)| {
            if factors.is_empty() {
                gates = vec![tree.gate(Connective::Or, gates, &paths.at)];
            }
            Vec::from_iter(gates.into_iter().map(|gate| (factors.to_vec(), gate)))
        };
        let outcomes = outcomes
            .into_iter()
            .map(|(name, groups)| (name.into(), groups.into_iter().flat_map(&mut shares).collect()))
            .collect();
        Self { paths, taken, outcomes }
    }

    pub fn outcomes(&self) -> impl Iterator<Item = &str> {
        self.outcomes.iter().map(|(name, _)| name.as_str())
    }

    fn has_factors(&self) -> bool {
        self.paths.list.iter().any(|path| !path.factors.is_empty())
    }

    pub fn path(&self, study: &Study, path: usize) -> Result<Sum, Finding> {
        Ok(Sum(vec![(self.paths.list[path].factors.clone(), study.structure(self.taken[path])?)]))
    }

    pub fn outcome(&self, study: &Study, outcome: &str) -> Result<Sum, Finding> {
        let shares =
            self.outcomes.iter().filter(|(name, _)| name == outcome).flat_map(|(_, shares)| shares);
        shares
            .map(|(factors, gate)| Ok((factors.clone(), study.structure(*gate)?)))
            .collect::<Result<_, _>>()
            .map(Sum)
    }

    /// The probability of an outcome at the mission time, times the `initiator` if there is one.
    pub fn request(
        &self,
        study: &Study,
        measure: &str,
        outcome: &str,
        initiator: Option<TermId>,
    ) -> Result<Request<'static>, Finding> {
        let sum = self.outcome(study, outcome)?;
        let is_failure = sum.is_failure();
        let times = if initiator.is_some() { "initiator × " } else { "" };
        let formula = format!("{times}P(a sequence that ends in {outcome}), exact");
        let mut request = Request::new(measure, formula, move |sample| {
            Ok(scaled(sample, initiator, sum.of(sample.at_end())))
        });
        request.source = DIAGRAM_SOURCE;
        (request.linear_in, request.is_failure) = (self.linear_in(initiator), is_failure);
        Ok(request.over(Span::Moment))
    }

    pub fn linear_in(&self, initiator: Option<TermId>) -> Option<Vec<TermId>> {
        (!self.has_factors()).then(|| Vec::from_iter(initiator))
    }

    /// Reports paths that overlap or leave a gap. Where there are factors, [`Self::check_total`] does.
    pub fn check(&self, study: &Study, findings: &mut Findings) {
        // After a mistake the gates are not those that were meant.
        if self.has_factors() || findings.errors() > 0 {
            return;
        }
        for overlap in [true, false] {
            match self.flaw(study, overlap) {
                Ok(flaw) => findings.extend(flaw),
                Err(finding) => findings.push(finding.at(&self.paths.at)),
            }
        }
    }

    fn flaw(&self, study: &Study, overlap: bool) -> Result<Option<Finding>, Finding> {
        let mut barriers: Vec<_> = self.paths.barriers().collect();
        barriers.sort_unstable();
        barriers.dedup();
        // The least events that put the system on two paths, or on none.
        let witness = |mut formula: Formula, events: usize, paths: Vec<Signal>| {
            let flawed = if overlap { formula.at_least(2, paths) } else { !formula.or(paths) };
            let sets = study
                .settings
                .limited(|budget| Structure::new(&formula, flawed, budget)?.cut_sets(budget))?;
            Ok::<_, Finding>(sets.most_probable(&vec![0.5; events], 1).pop())
        };
        // Most trees are sound whatever their barriers are made of, which is far quicker to show.
        let mut free = Formula::new(barriers.len());
        let signal = |&(element, fails): &(usize, bool)| {
            Signal::event(barriers.partition_point(|&other| other < element)).negated_if(!fails)
        };
        let all_of = |path: &Path| free.and(path.conditions.iter().map(signal));
        let paths = self.paths.list.iter().map(all_of).collect();
        if witness(free, barriers.len(), paths)?.is_none() {
            return Ok(None);
        }
        let signals = |elements: &[usize]| {
            Vec::from_iter(elements.iter().map(|&element| study.signals[element]))
        };
        let taken = signals(&self.taken);
        let failed = witness(study.formula.clone(), study.tree.events.len(), taken.clone())?;
        let Some(failed) = failed else { return Ok(None) };
        let states = barriers.iter().zip(study.formula.truth(&signals(&barriers), &failed));
        let states = states.filter_map(|(&barrier, fails)| {
            Some((study.tree.label(barrier)?, if fails { "fails" } else { "works" }))
        });
        let states: Vec<_> =
            states.take(12).map(|(name, state)| format!("`{name}` {state}")).collect();
        let when = if states.is_empty() {
            "in some state".into()
        } else {
            format!("when {}", states.join(", "))
        };
        let taken = study.formula.truth(&taken, &failed);
        let mut both =
            self.paths.list.iter().zip(taken).filter(|(_, taken)| *taken).map(|(path, _)| path);
        Ok(Some(match (both.next(), both.next()) {
            (Some(first), Some(second)) => finding!(
                BadValue,
                "this sequence overlaps that on line {}: both apply {when}",
                first.at.line
            )
            .at(&second.at)
            .hint("let one barrier fail in one of them and work in the other"),
            _ => finding!(BadValue, "the sequences leave a gap: none applies {when}")
                .at(&self.paths.at)
                .hint("add a sequence for that case"),
        }))
    }

    /// With branch probabilities given as numbers, the paths must add up to 1.
    pub fn check_total(&self, study: &Study, context: &Context) -> Result<(), Finding> {
        if !self.has_factors() {
            return Ok(());
        }
        let means = study.means(context);
        let sample = Sample::new(study, &means);
        let each =
            (0..self.taken.len()).map(|path| Ok(self.path(study, path)?.of(sample.at_end())));
        let total = each.sum::<Result<f64, Finding>>()?;
        if (total - 1.0).abs() <= 1e-9 {
            return Ok(());
        }
        let flaw = if total > 1.0 { "overlap" } else { "leave a gap" };
        let total = figure(total, Round::Exact);
        Err(finding!(BadValue, "the sequences {flaw}: their probabilities add up to {total}")
            .at(&self.paths.at)
            .hint("the paths of each fork must add up to 1"))
    }
}

/// What cannot happen has no frequency, even if the initiator's has no bound.
pub fn scaled(sample: &Sample, initiator: Option<TermId>, probability: f64) -> f64 {
    initiator.filter(|_| probability != 0.0).map_or(1.0, |term| sample.at_end().values.of(term))
        * probability
}
