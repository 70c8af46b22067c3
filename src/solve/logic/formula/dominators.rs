//! Which gate lies on every path from the top to a node, and the modules that follow from it.

use super::{Formula, Signal};

pub struct Dominators {
    /// The nearest dominator of each node. The top is its own, and a node out of use has 0.
    pub nearest: Vec<usize>,
    depth: Vec<usize>,
    /// Skew-binary jump pointers, which keep a long chain of gates from taking quadratic time.
    jump: Vec<usize>,
}

impl Dominators {
    /// `gates` are those under `top`, inputs first.
    pub fn new(formula: &Formula, top: Signal, gates: &[usize]) -> Self {
        let blank = vec![0; formula.nodes.len()];
        let mut tree = Self { nearest: blank.clone(), depth: blank.clone(), jump: blank };
        tree.nearest[top.node()] = top.node();
        tree.jump[top.node()] = top.node();
        for &gate in gates.iter().rev() {
            if gate != top.node() {
                let (above, far) = (tree.nearest[gate], tree.jump[tree.nearest[gate]]);
                let even = tree.depth[above] - tree.depth[far]
                    == tree.depth[far] - tree.depth[tree.jump[far]];
                tree.depth[gate] = tree.depth[above] + 1;
                tree.jump[gate] = if even { tree.jump[far] } else { above };
            }
            for input in &formula.nodes[gate].inputs {
                let so_far = tree.nearest[input.node()];
                tree.nearest[input.node()] =
                    if so_far == 0 { gate } else { tree.common(so_far, gate) };
            }
        }
        tree
    }

    fn common(&self, a: usize, b: usize) -> usize {
        let (mut deep, mut other) = if self.depth[a] >= self.depth[b] { (a, b) } else { (b, a) };
        while self.depth[deep] > self.depth[other] {
            let far = self.jump[deep];
            deep = if self.depth[far] >= self.depth[other] { far } else { self.nearest[deep] };
        }
        while deep != other {
            let step = if self.jump[deep] == self.jump[other] { &self.nearest } else { &self.jump };
            (deep, other) = (step[deep], step[other]);
        }
        deep
    }

    /// For each node, whether all that lies under it is reached through it alone. Events are modules.
    pub fn modules(&self, formula: &Formula, gates: &[usize]) -> Vec<bool> {
        let mut highest = vec![usize::MAX; formula.nodes.len()];
        for &gate in gates {
            for input in &formula.nodes[gate].inputs {
                let entered = self.depth[self.nearest[input.node()]].min(highest[input.node()]);
                highest[gate] = highest[gate].min(entered);
            }
        }
        highest.iter().zip(&self.depth).map(|(highest, depth)| highest >= depth).collect()
    }
}
