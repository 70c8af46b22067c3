//! Working states in which the system is not at risk, such as a shutdown. Time in them is not service.

use super::built::Built;
use std::collections::VecDeque;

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

pub struct Standstill {
    pub working: Vec<bool>,
    pub running: Vec<bool>,
    /// The first state that is working and not running.
    pub first: usize,
}

impl Standstill {
    /// A state stands still if it cannot fail without first going back towards the start.
    pub fn of(built: &Built, past_failure: bool) -> Option<Self> {
        let (depths, states) = (depths(built, past_failure), 0..built.chain.states());
        let mut sources = vec![Vec::new(); states.len()];
        for from in states.clone() {
            for (to, _) in built.chain.row(from) {
                if built.failed[to] || depths[to] >= depths[from] {
                    sources[to].push(from as u32);
                }
            }
        }
        let mut at_risk = built.failed.clone();
        let mut open: Vec<_> = states.clone().filter(|&state| at_risk[state]).collect();
        while let Some(state) = open.pop() {
            let sources = sources[state].iter().map(|&from| from as usize);
            open.extend(sources.filter(|&from| !std::mem::replace(&mut at_risk[from], true)));
        }
        let working: Vec<_> =
            states.clone().map(|state| !built.failed[state] && depths[state].is_some()).collect();
        let running: Vec<_> =
            states.clone().map(|state| working[state] && (at_risk[state] || state == 0)).collect();
        let first = states.into_iter().find(|&state| working[state] && !running[state])?;
        Some(Self { working, running, first })
    }
}
