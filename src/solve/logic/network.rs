//! When a network of one-way links leads from its entry to its exit.

use std::collections::{BTreeMap, BTreeSet};

use super::budget::{Budget, TooLarge};
use super::formula::{Formula, Signal};

/// A gate takes about as much time and memory as this many nodes of a diagram.
const NODES_PER_GATE: usize = 20;

impl Formula {
    /// True when `links` lead from node `entry` to node `exit` through nodes whose signal in `passes` is true.
    ///
    /// Nodes are taken out one by one, each leaving links from those before it to those after it, so
    /// loops do no harm and paths are never listed. Going breadth first keeps the new links few.
    pub fn connects(
        &mut self,
        passes: &[Signal],
        links: &[(usize, usize)],
        (entry, exit): (usize, usize),
        budget: &mut Budget,
    ) -> Result<Signal, TooLarge> {
        let mut onward = vec![BTreeMap::new(); passes.len()];
        let mut back = vec![BTreeSet::new(); passes.len()];
        for &(from, to) in
            links.iter().filter(|&&(from, to)| from != to && to != entry && from != exit)
        {
            onward[from].insert(to, Signal::TRUE);
            back[to].insert(from);
        }
        let mut graph = petgraph::graph::DiGraph::<(), (), usize>::from_edges(links);
        while graph.node_count() < passes.len() {
            graph.add_node(());
        }
        let mut walk = petgraph::visit::Bfs::new(&graph, entry.into());
        while let Some(node) = walk.next(&graph).map(|node| node.index()) {
            if node == entry || node == exit {
                continue;
            }
            let (before, after) =
                (std::mem::take(&mut back[node]), std::mem::take(&mut onward[node]));
            budget.spend(2 * NODES_PER_GATE * before.len() * after.len())?;
            for to in after.keys() {
                back[*to].remove(&node);
            }
            for from in before {
                let arrives = onward[from].remove(&node).unwrap_or(Signal::FALSE);
                let through = self.and([arrives, passes[node]]);
                for (&to, &leaves) in after.iter().filter(|&(&to, _)| to != from) {
                    let ways = [
                        self.and([through, leaves]),
                        onward[from].get(&to).copied().unwrap_or(Signal::FALSE),
                    ];
                    onward[from].insert(to, self.or(ways));
                    back[to].insert(from);
                }
            }
        }
        Ok(onward[entry].get(&exit).copied().unwrap_or(Signal::FALSE))
    }
}
