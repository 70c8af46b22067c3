//! Working states that look like a failed one under another name.

use crate::source::nearest;
use std::collections::BTreeSet;

/// Each working state is compared with no more failed ones than this.
const MOST_COMPARED: usize = 200;

/// A chain as it is written, whatever its rates.
pub struct Written<'a> {
    names: &'a [&'a str],
    failed: &'a [bool],
    ends: Vec<usize>,
    /// When each state is first reached.
    rank: Vec<usize>,
    exits: Vec<BTreeSet<usize>>,
    start: usize,
}

impl<'a> Written<'a> {
    /// `order` has the states as they are reached, the start first.
    pub fn new(
        names: &'a [&'a str],
        failed: &'a [bool],
        order: &[usize],
        ways: &[(usize, usize, f64)],
    ) -> Self {
        let (mut rank, mut exits) = (vec![0; names.len()], vec![BTreeSet::new(); names.len()]);
        order.iter().enumerate().for_each(|(place, &state)| rank[state] = place);
        ways.iter().for_each(|&(from, to, _)| _ = exits[from].insert(to));
        let ends = (0..names.len()).filter(|&state| failed[state]).take(MOST_COMPARED).collect();
        Self { names, failed, ends, rank, exits, start: order[0] }
    }

    /// The failed state that a working one may have been meant for.
    pub fn failed_twin(&self, state: usize) -> Option<&'a str> {
        let Self { names, failed, rank, exits, .. } = self;
        let name = names[state];
        let only_mended = exits[state].iter().all(|&to| !failed[to] && rank[to] < rank[state]);
        let letters = |name: &str| name.replace(|it: char| it.is_ascii_digit(), "");
        let plain = |name: &str| name.replace(['_', '-', ' '], "").to_lowercase();
        let is_twin = |&end: &usize| {
            let other = names[end];
            // `s1` and `s2`, or `DD` and `DU`, differ on purpose.
            let is_near = || {
                name.len().max(other.len()) > 2
                    && letters(name) != letters(other)
                    && nearest(name, [other]).or(nearest(other, [name])).is_some()
            };
            // It follows an earlier fault, and is left just as a failure is.
            let acts_alike = exits[state] == exits[end] && !exits[self.start].contains(&state);
            plain(name) == plain(other) || (only_mended && (acts_alike || is_near()))
        };
        self.ends.iter().copied().find(is_twin).map(|end| names[end])
    }
}
