//! Probabilities at a time, by whichever method suits the chain's size and stiffness.

pub(super) mod implicit;
mod poisson;
pub(super) mod squaring;
mod steps;
pub(super) mod uniformisation;

use super::{Chain, Progress, Solution, Unsolved};
use uniformisation::Question;

/// The most multiplications that a solution may be expected to take.
const MAX_WORK: f64 = 6e10;

/// The probability of being in `set` at each of `points` equally spaced times, of which the last is `time`.
pub fn probability_in(
    chain: &Chain,
    set: &[bool],
    time: f64,
    points: usize,
    progress: Progress,
) -> Result<Vec<Solution>, Unsolved> {
    solve(chain, set, Question::Being, time, points, progress)
}

/// As [`probability_in`], for having been in `set` at any moment so far.
pub fn probability_of_reaching(
    chain: &Chain,
    set: &[bool],
    time: f64,
    points: usize,
    progress: Progress,
) -> Result<Vec<Solution>, Unsolved> {
    let (chain, _) = chain.until(set, false);
    let mut end = vec![false; chain.states()];
    end[0] = set.contains(&true);
    solve(&chain, &end, Question::Absorbed, time, points, progress)
}

/// The probability of every state at `time`.
pub fn distribution(
    chain: &Chain,
    time: f64,
    progress: Progress,
) -> Result<Vec<Solution>, Unsolved> {
    if time * chain.fastest_exit() == 0.0 {
        let first = |state| Solution::structural(chain.at_start(|start| f64::from(start == state)));
        return Ok((0..chain.states()).map(first).collect());
    }
    let (stepping, squaring) = (uniformisation::cost(chain, time), squaring::cost(chain, time));
    if stepping < squaring.min(MAX_WORK)
        && let Ok(found) = uniformisation::distribution(chain, time, progress)
    {
        return Ok(found);
    }
    if squaring > MAX_WORK {
        return Err(Unsolved);
    }
    squaring::solve(chain, time, 1, |probabilities| probabilities.to_vec(), progress)
}

fn solve(
    chain: &Chain,
    set: &[bool],
    question: Question,
    time: f64,
    points: usize,
    progress: Progress,
) -> Result<Vec<Solution>, Unsolved> {
    if !set.contains(&true) || !set.contains(&false) || time * chain.fastest_exit() == 0.0 {
        return Ok(vec![
            Solution::structural(chain.at_start(|state| f64::from(set[state])));
            points
        ]);
    }
    let (stepping, squaring) = (uniformisation::cost(chain, time), squaring::cost(chain, time));
    // Uniformisation stops once the chain has settled, so it is worth a try even where it could never finish.
    let budget = match squaring {
        _ if stepping < squaring.min(MAX_WORK) => f64::INFINITY,
        ..1e6 => 0.0,
        _ => (squaring / 8.0).min(f64::max(5e8, 1000.0 * chain.sweep_cost())),
    };
    if budget > 0.0
        && let Ok(found) =
            uniformisation::solve(chain, set, question, time, points, budget, progress)
    {
        return Ok(found);
    }
    let stepped =
        implicit::solve(chain, set, time, points, (squaring / 2.0).min(MAX_WORK), progress);
    if stepped.is_ok() || squaring > MAX_WORK {
        return stepped;
    }
    let in_set =
        |all: &[f64]| vec![all.iter().zip(set).map(|(p, &member)| p * f64::from(member)).sum()];
    squaring::solve(chain, time, points, in_set, progress)
}
