//! One independent part of a tree, numbered on its own.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::solve::logic::formula::simplify::Tree;
use crate::solve::logic::formula::{Gate, Signal};

/// Nodes are numbered with the variables first, then the gates, inputs first. The last is the module's own gate.
pub struct Module {
    /// The tree's node for each variable: an event or a smaller module.
    pub variables: Vec<usize>,
    pub gates: Vec<Gate>,
}

impl Module {
    pub fn new(tree: &Tree, modules: &[bool], root: usize) -> Self {
        let (mut variables, mut gates) = (Vec::new(), vec![root]);
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&gate) = gates.get(next) {
            for node in
                tree.inputs(gate).iter().map(|input| input.node()).filter(|&node| seen.insert(node))
            {
                if modules[node] { variables.push(node) } else { gates.push(node) }
            }
            next += 1;
        }
        variables.sort_unstable();
        gates.sort_unstable();
        let number: FxHashMap<usize, usize> =
            variables.iter().chain(&gates).copied().zip(0..).collect();
        let renumbered =
            |input: &Signal| Signal::of(number[&input.node()]).negated_if(input.is_negated());
        let gates = (gates.iter().map(|&gate| &tree.formula.nodes[gate]))
            .map(|gate| Gate {
                least: gate.least,
                inputs: gate.inputs.iter().map(renumbered).collect(),
            })
            .collect();
        Self { variables, gates }
    }

    pub fn size(&self) -> usize {
        self.variables.len() + self.gates.len()
    }

    pub fn is_variable(&self, node: usize) -> bool {
        node < self.variables.len()
    }

    /// The nodes that are gates, inputs first.
    pub fn gate_nodes(&self) -> Range<usize> {
        self.variables.len()..self.size()
    }

    /// A variable has none.
    pub fn inputs(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        let gate = node.checked_sub(self.variables.len()).map(|gate| &self.gates[gate]);
        gate.into_iter().flat_map(|gate| &gate.inputs).map(|input| input.node())
    }
}
