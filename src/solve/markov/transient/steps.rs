//! The matrix of one step of uniformisation. Large chains spend nearly all their time here.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::solve::markov::Chain;
use crate::solve::markov::solution::ROUNDING;

/// The Poisson rate over the fastest exit rate. Above 1, so that no chain is periodic.
pub(super) const MARGIN: f64 = 1.02;
/// Values below this are dropped before they become subnormal and slow.
pub(super) const NEGLIGIBLE: f64 = 1e-250;
/// States in one thread's share of a step.
const CHUNK: usize = 8192;

pub(super) struct Steps<'a> {
    pub chain: &'a Chain,
    pub rate: f64,
    /// The probability that each state stays as it is.
    pub stay: Vec<f64>,
    /// The relative error that a step adds.
    pub rounding: f64,
    packed: Option<Packed>,
}

impl<'a> Steps<'a> {
    pub fn new(chain: &'a Chain) -> Self {
        let rate = MARGIN * chain.fastest_exit();
        // Taking the rates away one by one, with what each subtraction loses, leaves a single rounding error.
        let stay = |state| {
            let (left, lost) =
                chain.row(state).fold((rate, 0.0), |(left, lost): (f64, f64), (_, rate)| {
                    (left - rate, lost + ((left - (left - rate)) - rate))
                });
            (left + lost) / rate
        };
        let stay = (0..chain.states()).map(stay).collect();
        let packed = if chain.states() > CHUNK { Packed::new(chain) } else { None };
        Self { chain, rate, stay, packed, rounding: ROUNDING * (chain.longest_row() + 8) as f64 }
    }

    /// Replaces each state's values, of which the last is the largest, by their mean one step on.
    pub fn backward<const N: usize>(&self, values: &mut Vec<[f64; N]>, spare: &mut Vec<[f64; N]>) {
        let old = values.as_slice();
        let add = |sum: [f64; N], (to, rate): (usize, f64)| {
            std::array::from_fn(|i| sum[i] + rate * old[to][i])
        };
        let work = |(chunk, new): (usize, &mut [[f64; N]])| match &self.packed {
            None => self
                .fill(chunk * CHUNK, old, new, |state| self.chain.row(state).fold([0.0; N], add)),
            Some(Packed { transitions, rates }) => self.fill(chunk * CHUNK, old, new, |state| {
                let add = |sum, packed: &u32| {
                    add(sum, (*packed as usize >> 8, rates[*packed as usize & 255]))
                };
                // Four sums side by side, so that no addition waits for the one before.
                let (fours, rest) = transitions[self.chain.span(state)].as_chunks::<4>();
                let mut sums = [rest.iter().fold([0.0; N], add), [0.0; N], [0.0; N], [0.0; N]];
                for [a, b, c, d] in fours {
                    sums = [add(sums[0], a), add(sums[1], b), add(sums[2], c), add(sums[3], d)];
                }
                std::array::from_fn(|i| (sums[0][i] + sums[1][i]) + (sums[2][i] + sums[3][i]))
            }),
        };
        if old.len() > CHUNK {
            spare.par_chunks_mut(CHUNK).enumerate().for_each(work);
        } else {
            work((0, spare));
        }
        std::mem::swap(values, spare);
    }

    /// The new values of the states from `first` on, given the sum of rate times value over each one's transitions.
    fn fill<const N: usize>(
        &self,
        first: usize,
        old: &[[f64; N]],
        new: &mut [[f64; N]],
        moved: impl Fn(usize) -> [f64; N],
    ) {
        let per_step = 1.0 / self.rate;
        for (((state, new), stay), old) in
            (first..).zip(new).zip(&self.stay[first..]).zip(&old[first..])
        {
            let moved = moved(state);
            let mean: [f64; N] = std::array::from_fn(|i| stay * old[i] + per_step * moved[i]);
            *new = if mean[N - 1] < NEGLIGIBLE { [0.0; N] } else { mean };
        }
    }
}

/// Transitions in 4 bytes each instead of 12, since a large chain's step waits mostly for memory.
struct Packed {
    /// The target above 8 bits that index `rates`.
    transitions: Vec<u32>,
    rates: Box<[f64; 256]>,
}

impl Packed {
    /// None if the chain has too many states or different rates.
    fn new(chain: &Chain) -> Option<Self> {
        let mut packed = Self {
            transitions: Vec::with_capacity(chain.transitions()),
            rates: Box::new([0.0; 256]),
        };
        let mut codes = FxHashMap::default();
        for (&target, &rate) in chain.targets.iter().zip(&chain.rates) {
            let next = codes.len();
            let code = *codes.entry(rate.to_bits()).or_insert(next);
            *packed.rates.get_mut(code)? = rate;
            packed.transitions.push(target.checked_mul(256)? | code as u32);
        }
        Some(packed)
    }
}
