//! Extrapolated implicit Euler steps, for stiff chains that are too large to square and too slow to settle.
//!
//! It follows the probability of the set from every state, and keeps each step's error small relative to each of
//! them. Later steps only average these values, so the relative errors add up and do not grow. The errors are
//! estimates, from the last two orders of extrapolation (Hairer & Wanner, Solving ODEs II, IV.9).

use super::poisson::Poisson;
use super::steps::{NEGLIGIBLE, Steps};
use crate::solve::markov::solution::Method;
use crate::solve::markov::{ACCURACY, Chain, Progress, Solution, Unsolved};

/// A step is taken in each of these numbers of parts, and the results are extrapolated to infinitely many.
const PARTS: [usize; 9] = [1, 2, 3, 4, 6, 8, 12, 16, 24];
/// For one step, relative to each value plus `SMALLEST`.
const TOLERANCE: f64 = 4e-11;
const SMALLEST: f64 = 1e-40;
/// Uniformisation takes this many expected steps first, by when the fastest changes are over.
const OPENING: f64 = 200.0;
/// Sweeps end when no value changes by more than this.
const SETTLED: f64 = 2e-15;
/// A step is too long if its equations need more sweeps than this to halve their error.
const SLOWEST: usize = 24;
/// About the sweeps in a solution with steps of any length, and in one step of the greatest length.
const USUAL_SWEEPS: f64 = 5e4;
const SWEEPS_PER_LONG_STEP: f64 = 2e3;

/// The probability of `set` at each of `points` equally spaced times, if `budget` multiplications find it.
pub fn solve(
    chain: &Chain,
    set: &[bool],
    time: f64,
    points: usize,
    budget: f64,
    progress: Progress,
) -> Result<Vec<Solution>, Unsolved> {
    let most_sweeps = budget / chain.sweep_cost();
    if most_sweeps < USUAL_SWEEPS {
        return Err(Unsolved);
    }
    let mut euler = Euler {
        chain,
        exits: (0..chain.states()).map(|state| chain.exit_rate(state)).collect(),
        sweeps: 0,
    };
    let (mut now, mut values) = opening(chain, set, time / points as f64);
    let (opened, mut step, mut steps, mut error) = (now, now / 4.0, 0, TOLERANCE);
    let mut found = Vec::new();
    for point in 1..=points {
        let end = time * (point as f64 / points as f64);
        while now < end {
            while !euler.converges(step.min(end - now)) {
                step = step.min(end - now) / 2.0;
                if (time - now) / step * SWEEPS_PER_LONG_STEP > most_sweeps {
                    return Err(Unsolved);
                }
            }
            let taken = step.min(end - now);
            let (next, estimate) = euler.extrapolate(&values, taken)?;
            if estimate <= TOLERANCE {
                now = if taken < end - now { now + taken } else { end };
                (values, steps, error) = (next, steps + 1, error + TOLERANCE / 8.0 + estimate);
            }
            if taken == step || estimate > TOLERANCE {
                step = taken
                    * (0.8 * (TOLERANCE / estimate).powf(1.0 / PARTS.len() as f64))
                        .clamp(0.25, 2.0);
            }
            if euler.sweeps as f64 > most_sweeps || error > ACCURACY {
                return Err(Unsolved);
            }
            progress(
                "integrating",
                (100.0 * (now / opened).ln() / (time / opened).ln()) as u64,
                Some(100),
            );
        }
        let value = chain.at_start(|state| values[state]).min(1.0);
        let (error, work) =
            (error * (1.0 + SMALLEST / value), euler.sweeps as f64 * chain.sweep_cost());
        let method = Method::Implicit { steps };
        found.push(Solution::probability(value, error, method, work).ok_or(Unsolved)?);
    }
    Ok(found)
}

/// An early time, no later than `latest`, and the values then.
fn opening(chain: &Chain, set: &[bool], latest: f64) -> (f64, Vec<f64>) {
    let steps = Steps::new(chain);
    let time = latest.min(OPENING / steps.rate);
    let mut values: Vec<_> = set.iter().map(|&member| [f64::from(member)]).collect();
    let (mut spare, mut sums, mut taken) = (values.clone(), vec![0.0; set.len()], 0);
    for (count, weight) in Poisson::new(steps.rate * time).terms() {
        (taken..count).for_each(|_| steps.backward(&mut values, &mut spare));
        taken = count;
        sums.iter_mut().zip(&values).for_each(|(sum, value)| *sum += weight * value[0]);
    }
    (time, sums)
}

struct Euler<'a> {
    chain: &'a Chain,
    exits: Vec<f64>,
    sweeps: usize,
}

impl Euler<'_> {
    /// The values one step later, and their greatest relative error. Neville's scheme in the length of a part.
    fn extrapolate(&mut self, values: &[f64], step: f64) -> Result<(Vec<f64>, f64), Unsolved> {
        let mut table: Vec<Vec<f64>> = Vec::new();
        for (order, parts) in PARTS.into_iter().enumerate() {
            let mut best = self.advance(values, step, parts)?;
            for (column, earlier) in table.iter_mut().enumerate() {
                let factor = 1.0 / (parts as f64 / PARTS[order - column - 1] as f64 - 1.0);
                for (best, earlier) in best.iter_mut().zip(earlier) {
                    (*earlier, *best) = (*best, *best + factor * (*best - *earlier));
                }
            }
            table.push(best);
        }
        let (best, second) = (&table[PARTS.len() - 1], &table[PARTS.len() - 2]);
        let errors = best
            .iter()
            .zip(second)
            .map(|(best, second)| (best - second).abs() / (best.abs() + SMALLEST));
        Ok((best.iter().map(|value| value.max(0.0)).collect(), errors.fold(0.0, f64::max)))
    }

    /// Solves (I - hQ)·new = old for each part in turn.
    fn advance(&mut self, values: &[f64], step: f64, parts: usize) -> Result<Vec<f64>, Unsolved> {
        let (mut old, mut new) = (values.to_vec(), values.to_vec());
        for _ in 0..parts {
            (0..200 * SLOWEST)
                .find(|_| self.sweep(&old, &mut new, step / parts as f64))
                .ok_or(Unsolved)?;
            // The next part will change each value by about as much again.
            old.iter_mut()
                .zip(&mut new)
                .for_each(|(old, new)| (*old, *new) = (*new, (2.0 * *new - *old).max(0.0)));
        }
        Ok(old)
    }

    /// Whether sweeps soon halve any error. Where they don't, small changes would not show that they are done.
    fn converges(&mut self, step: f64) -> bool {
        let (zero, mut errors) = (vec![0.0; self.exits.len()], vec![1.0; self.exits.len()]);
        (0..SLOWEST).any(|_| {
            self.sweep(&zero, &mut errors, step);
            errors.iter().all(|&error| error <= 0.5)
        })
    }

    /// One Gauss-Seidel sweep, up and down in turn. Returns whether it left the values as they were.
    fn sweep(&mut self, old: &[f64], new: &mut [f64], step: f64) -> bool {
        self.sweeps += 1;
        let (last, clock) = (old.len() - 1, 1.0 / step);
        let mut settled = true;
        for index in 0..=last {
            let state = if self.sweeps.is_multiple_of(2) { last - index } else { index };
            let inflow = self
                .chain
                .row(state)
                .fold(clock * old[state], |sum, (target, rate)| sum + rate * new[target]);
            let value = inflow / (clock + self.exits[state]);
            settled &= (value - new[state]).abs() <= SETTLED * (value + SMALLEST);
            new[state] = if value < NEGLIGIBLE { 0.0 } else { value };
        }
        settled
    }
}
