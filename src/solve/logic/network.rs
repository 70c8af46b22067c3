//! The gates that tell when a network of one-way links is cut between its entry and its exit.

use std::collections::{BTreeMap, BTreeSet};

use super::budget::TooLarge;

const MOST_GATES: usize = 1_000_000;

/// Links between numbered blocks and the two terminals.
pub struct Network {
    onward: Links,
    back: Links,
}

type Links = BTreeSet<(usize, usize)>;

fn next_to(links: &Links, node: usize) -> impl Iterator<Item = usize> {
    links.range((node, 0)..=(node, usize::MAX)).map(|&(_, other)| other)
}

fn breadth_first(links: &Links, start: usize) -> Vec<usize> {
    let (mut found, mut seen, mut done) = (vec![start], BTreeSet::from([start]), 0);
    while let Some(&node) = found.get(done) {
        found.extend(next_to(links, node).filter(|&next| seen.insert(next)));
        done += 1;
    }
    found
}

impl Network {
    pub const ENTRY: usize = usize::MAX - 1;
    pub const EXIT: usize = usize::MAX;

    pub fn new(links: &[(usize, usize)]) -> Self {
        let useful = links
            .iter()
            .filter(|&&(from, to)| from != to && to != Self::ENTRY && from != Self::EXIT);
        Self {
            back: useful.clone().map(|&(from, to)| (to, from)).collect(),
            onward: useful.copied().collect(),
        }
    }

    /// The blocks that the entry leads to and that lead to the exit, nearest the entry first.
    pub fn blocks_on_the_way(&self) -> Vec<usize> {
        let to_exit: BTreeSet<_> = breadth_first(&self.back, Self::EXIT).into_iter().collect();
        breadth_first(&self.onward, Self::ENTRY)
            .into_iter()
            .filter(|node| *node < Self::ENTRY && to_exit.contains(node))
            .collect()
    }

    /// The failure of the network from that of each `block`. `gate` fails when so many of its two inputs do.
    /// None if a link joins the terminals, or no path does.
    ///
    /// Blocks are taken out one by one, each leaving links from those before it to those after it, so
    /// loops do no harm and paths are never listed. Going breadth first keeps the new links few.
    pub fn failure<T: Copy>(
        &self,
        block: impl Fn(usize) -> T,
        mut gate: impl FnMut(usize, [T; 2]) -> T,
    ) -> Result<Option<T>, TooLarge> {
        let (mut onward, mut back) = (self.onward.clone(), self.back.clone());
        // A link of the network itself has no entry, as it never fails.
        let mut cut: BTreeMap<(usize, usize), T> = BTreeMap::new();
        let mut gates = 0;
        for node in self.blocks_on_the_way() {
            let before: Vec<_> = next_to(&back, node).collect();
            let after: Vec<_> = next_to(&onward, node).collect();
            gates += 2 * before.len() * after.len();
            if gates > MOST_GATES {
                return Err(TooLarge);
            }
            for &to in &after {
                back.remove(&(to, node));
            }
            for from in before {
                onward.remove(&(from, node));
                let into = cut
                    .remove(&(from, node))
                    .map_or(block(node), |link| gate(1, [link, block(node)]));
                for &to in after.iter().filter(|&&to| to != from) {
                    let through = cut.get(&(node, to)).map_or(into, |&link| gate(1, [into, link]));
                    if onward.insert((from, to)) {
                        back.insert((to, from));
                        cut.insert((from, to), through);
                    } else if let Some(other_way) = cut.get_mut(&(from, to)) {
                        *other_way = gate(2, [*other_way, through]);
                    }
                }
            }
        }
        Ok(cut.get(&(Self::ENTRY, Self::EXIT)).copied())
    }
}
