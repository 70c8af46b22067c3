//! Removing the markings in which an instantaneous activity is enabled, so that no time is spent in them.

use super::{Fault, Limit, MAX_TRANSITIONS, Problem, Space};
use crate::solve::markov::Chain;

pub(super) struct Vanishing {
    pub marking: usize,
    pub choices: Vec<Choice>,
}

/// An instantaneous activity that may complete next, and the markings that it leads to with their probabilities.
pub(super) struct Choice {
    pub activity: usize,
    pub weight: Option<f64>,
    pub outcomes: Vec<(u32, f64)>,
}

/// What became of a marking. A vanishing one keeps its index in the list of them until it is resolved.
#[derive(Clone)]
enum Fate {
    State(u32),
    Waiting(usize),
    OnPath,
    /// The states that it ends in, with their probabilities.
    Resolved(Box<[(u32, f64)]>),
}

/// Turns the chain of all markings into that of the tangible ones.
pub(super) fn remove(mut space: Space, vanishing: &[Vanishing]) -> Result<Space, Fault> {
    let mut fates = vec![Fate::State(0); space.chain.states()];
    vanishing
        .iter()
        .enumerate()
        .for_each(|(index, entry)| fates[entry.marking] = Fate::Waiting(index));
    for (marking, fate) in fates.iter_mut().enumerate() {
        if let Fate::State(state) = fate {
            *state = space.markings.tangible.len() as u32;
            space.markings.tangible.push(marking as u32);
        }
    }
    let mut removal = Removal { space: &space, fates, entries: 0 };
    for entry in vanishing {
        removal.resolve_from(entry.marking, vanishing)?;
    }

    let mut chain = Chain::starting(removal.states([(0, 1.0)])?);
    for &marking in &space.markings.tangible {
        chain.push(removal.states(space.chain.row(marking as usize))?);
    }
    let failed = |marking: usize| space.holds.first().is_some_and(|failed| failed[marking]);
    let recovers = |entry: &&Vanishing| match &removal.fates[entry.marking] {
        Fate::Resolved(ends) => {
            ends.iter().any(|&(state, _)| !failed(space.markings.tangible[state as usize] as usize))
        }
        _ => false,
    };
    let fleeting = vanishing.iter().filter(|entry| failed(entry.marking)).find(recovers);
    space.fleeting_failure = fleeting.map(|entry| space.markings.all.tokens(entry.marking));
    for holds in &mut space.holds {
        *holds = space.markings.tangible.iter().map(|&marking| holds[marking as usize]).collect();
    }
    Ok(Space { chain, ..space })
}

/// Sorts (target, weight) pairs and adds up those with the same target.
pub(super) fn merge(row: &mut Vec<(u32, f64)>) {
    row.sort_by_key(|&(target, _)| target);
    row.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            kept.1 += later.1;
        }
        same
    });
}

struct Removal<'a> {
    space: &'a Space,
    fates: Vec<Fate>,
    /// Pairs handled so far, which bounds both time and memory.
    entries: usize,
}

impl Removal<'_> {
    /// Resolves a marking after all that it leads to, depth first.
    fn resolve_from(&mut self, marking: usize, vanishing: &[Vanishing]) -> Result<(), Fault> {
        let Fate::Waiting(index) = self.fates[marking] else { return Ok(()) };
        self.fates[marking] = Fate::OnPath;
        // Each with the choice and the outcome that it has come to.
        let mut path = vec![(&vanishing[index], 0, 0)];
        while let Some(&mut (entry, ref mut choice, ref mut outcome)) = path.last_mut() {
            let Some(Choice { outcomes, .. }) = entry.choices.get(*choice) else {
                self.fates[entry.marking] = Fate::Resolved(self.ends(entry)?.into());
                path.pop();
                continue;
            };
            let Some(&(next, _)) = outcomes.get(*outcome) else {
                (*choice, *outcome) = (*choice + 1, 0);
                continue;
            };
            *outcome += 1;
            let next = next as usize;
            match self.fates[next] {
                Fate::Waiting(index) => {
                    self.fates[next] = Fate::OnPath;
                    path.push((&vanishing[index], 0, 0));
                }
                Fate::OnPath => {
                    let round = path.iter().skip_while(|step| step.0.marking != next);
                    let activities: Vec<_> =
                        round.map(|step| step.0.choices[step.1].activity).collect();
                    return Err(self.fault(activities[0], next, Problem::Loop(activities)));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The states that a vanishing marking ends in, once those after it are resolved.
    fn ends(&mut self, entry: &Vanishing) -> Result<Vec<(u32, f64)>, Fault> {
        fn outcomes(choice: &Choice, share: f64) -> impl Iterator<Item = (usize, f64)> {
            choice
                .outcomes
                .iter()
                .map(move |&(marking, probability)| (marking as usize, share * probability))
        }
        if let Some(weights) =
            entry.choices.iter().map(|choice| choice.weight).collect::<Option<Vec<_>>>()
        {
            let total: f64 = weights.iter().sum();
            let shares = entry.choices.iter().zip(weights);
            return self
                .states(shares.flat_map(|(choice, weight)| outcomes(choice, weight / total)));
        }
        let first = self.states(outcomes(&entry.choices[0], 1.0))?;
        for choice in &entry.choices[1..] {
            let other = self.states(outcomes(choice, 1.0))?;
            let alike =
                |(a, b): (&(u32, f64), &(u32, f64))| a.0 == b.0 && (a.1 - b.1).abs() <= 1e-12 * a.1;
            if first.len() != other.len() || !first.iter().zip(&other).all(alike) {
                return Err(self.fault(
                    entry.choices[0].activity,
                    entry.marking,
                    Problem::Race(choice.activity),
                ));
            }
        }
        Ok(first)
    }

    /// Passes weights on from markings to the states that they end in.
    fn states(
        &mut self,
        markings: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<Vec<(u32, f64)>, Fault> {
        let mut row = Vec::new();
        for (marking, weight) in markings {
            match &self.fates[marking] {
                Fate::State(state) => row.push((*state, weight)),
                Fate::Resolved(ends) => {
                    row.extend(ends.iter().map(|&(state, share)| (state, weight * share)))
                }
                Fate::Waiting(_) | Fate::OnPath => {
                    unreachable!("a marking is resolved before those that lead to it")
                }
            }
            if self.entries + row.len() > MAX_TRANSITIONS {
                let markings = self.space.markings.all.len();
                return Err(Fault::TooLarge {
                    limit: Limit::Transitions,
                    markings,
                    growing: Vec::new(),
                });
            }
        }
        self.entries += row.len();
        merge(&mut row);
        Ok(row)
    }

    fn fault(&self, activity: usize, marking: usize, problem: Problem) -> Fault {
        Fault::Activity { activity, marking: self.space.markings.all.tokens(marking), problem }
    }
}
