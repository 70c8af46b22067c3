//! Working states in which the system is not at risk, such as a shutdown. Time in them is not service.

use super::built::Built;
use std::collections::{BinaryHeap, VecDeque};

/// A state is at risk if its pace towards failure is at least this share of that of the start.
const AT_RISK: f64 = 0.5;

/// The states that can be reached, each with the least number of steps to it.
fn depths(built: &Built, past_failure: bool) -> Vec<Option<usize>> {
    let mut depths = vec![None; built.chain.states()];
    let mut open = VecDeque::from([(0, 0)]);
    depths[0] = Some(0);
    while let Some((state, depth)) = open.pop_front() {
        for (next, _) in built.chain.row(state).filter(|_| past_failure || !built.failed[state]) {
            if depths[next].is_none() {
                depths[next] = Some(depth + 1);
                open.push_back((next, depth + 1));
            }
        }
    }
    depths
}

/// For each state, the rate of the slowest step on its fastest way to failure.
fn paces(built: &Built, sources: &[Vec<(usize, f64)>]) -> Vec<f64> {
    let mut paces = vec![0.0; sources.len()];
    let failed = (0..sources.len()).filter(|&state| built.failed[state]);
    // Positive numbers are in the order of their bits.
    let mut open: BinaryHeap<_> = failed.map(|state| (f64::INFINITY.to_bits(), state)).collect();
    while let Some((bits, state)) = open.pop() {
        if paces[state] == 0.0 {
            let pace = f64::from_bits(bits);
            paces[state] = pace;
            open.extend(
                sources[state].iter().map(|&(from, rate)| (rate.min(pace).to_bits(), from)),
            );
        }
    }
    paces
}

pub struct Standstill {
    pub working: Vec<bool>,
    pub running: Vec<bool>,
    /// The first state that is working and not running.
    pub first: usize,
}

impl Standstill {
    /// A state stands still if, without first going back towards the start, it fails slowly or never.
    pub fn of(built: &Built, past_failure: bool) -> Option<Self> {
        let (depths, states) = (depths(built, past_failure), 0..built.chain.states());
        let mut sources = vec![Vec::new(); states.len()];
        for from in states.clone() {
            for (to, rate) in built.chain.row(from) {
                if built.failed[to] || depths[to] >= depths[from] {
                    sources[to].push((from, rate));
                }
            }
        }
        let paces = paces(built, &sources);
        let least = if built.failed[0] { 0.0 } else { AT_RISK * paces[0] };
        let at_risk: Vec<_> = paces.iter().map(|&pace| pace > 0.0 && pace >= least).collect();
        let working: Vec<_> =
            states.clone().map(|state| !built.failed[state] && depths[state].is_some()).collect();
        let running: Vec<_> =
            states.clone().map(|state| working[state] && (at_risk[state] || state == 0)).collect();
        let first = states.into_iter().find(|&state| working[state] && !running[state])?;
        Some(Self { working, running, first })
    }
}
