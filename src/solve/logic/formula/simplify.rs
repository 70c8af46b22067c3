//! Rewrites a formula into an equal one with fewer shared events and more modules.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::dominators::Dominators;
use super::{Formula, Signal};

/// Each round is about linear in the formula, and late rounds gain little.
const ROUNDS: usize = 8;

/// A formula with the gates in use under its top, inputs first.
pub struct Tree {
    pub formula: Formula,
    pub top: Signal,
    pub gates: Vec<usize>,
}

pub fn simplify(formula: &Formula, top: Signal) -> Tree {
    let mut tree = Tree::new(formula.clone(), top).merge_nested();
    for _ in 0..ROUNDS {
        let before = tree.links();
        tree = tree.use_context().merge_nested().factor().merge_nested();
        if tree.links() >= before {
            break;
        }
    }
    tree.group_companions().group_companions().split_modules()
}

impl Tree {
    fn new(formula: Formula, top: Signal) -> Self {
        Self { gates: formula.gates_under(top), formula, top }
    }

    pub fn inputs(&self, node: usize) -> &[Signal] {
        &self.formula.nodes[node].inputs
    }

    fn is_and(&self, node: usize) -> bool {
        self.formula.nodes[node].is_and()
    }

    fn links(&self) -> usize {
        self.gates.iter().map(|&gate| self.inputs(gate).len()).sum()
    }

    /// How many times each node is an input.
    fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.formula.nodes.len()];
        self.gates
            .iter()
            .flat_map(|&gate| self.inputs(gate))
            .for_each(|input| uses[input.node()] += 1);
        uses
    }

    pub fn modules(&self) -> Vec<bool> {
        Dominators::new(&self.formula, self.top, &self.gates).modules(&self.formula, &self.gates)
    }

    /// Builds a new tree gate by gate. `rule` sees what the earlier nodes became, and None copies the gate.
    fn rewrite(
        &self,
        mut rule: impl FnMut(&mut Formula, usize, &[Signal]) -> Option<Signal>,
    ) -> Self {
        let mut formula = Formula::new(self.formula.events);
        let mut became: Vec<_> = (0..self.formula.nodes.len()).map(Signal::of).collect();
        for &gate in &self.gates {
            became[gate] = rule(&mut formula, gate, &became).unwrap_or_else(|| {
                let inputs = self.inputs(gate).iter().map(|input| input.through(&became));
                formula.at_least(self.formula.nodes[gate].least, inputs)
            });
        }
        Self::new(formula, self.top.through(&became))
    }

    /// a·(b·c) = a·b·c, where nothing else uses the inner gate.
    fn merge_nested(&self) -> Self {
        let uses = self.uses();
        let mut merged = vec![false; uses.len()];
        for input in
            self.gates.iter().filter(|&&gate| self.is_and(gate)).flat_map(|&gate| self.inputs(gate))
        {
            merged[input.node()] =
                !input.is_negated() && uses[input.node()] == 1 && self.is_and(input.node());
        }
        self.rewrite(|formula, gate, became| {
            if merged[gate] {
                return Some(Signal::TRUE);
            }
            self.is_and(gate).then(|| {
                let (mut inputs, mut open) = (Vec::new(), vec![gate]);
                while let Some(gate) = open.pop() {
                    for input in self.inputs(gate) {
                        if merged[input.node()] {
                            open.push(input.node())
                        } else {
                            inputs.push(input.through(became))
                        }
                    }
                }
                formula.and(inputs)
            })
        })
    }

    /// a·f(a) = a·f(1), in the gates of f that are reached through this product alone.
    fn use_context(&self) -> Self {
        let dominators = Dominators::new(&self.formula, self.top, &self.gates);
        let size = self.formula.nodes.len();
        let mut below = vec![Vec::new(); size];
        for &gate in self.gates.iter().filter(|&&gate| gate != self.top.node()) {
            below[dominators.nearest[gate]].push(gate);
        }
        // For each node, its assumed value and the gate that assumes it.
        let mut assumed: Vec<Option<(Signal, usize)>> = vec![None; size];
        let mut reduced = vec![Vec::new(); size];
        let mut walk = vec![(self.top.node(), true)];
        while let Some((gate, entering)) = walk.pop() {
            for &input in self.inputs(gate) {
                let known = &mut assumed[input.node()];
                if !entering {
                    known.take_if(|&mut (_, by)| by == gate);
                } else if let Some((value, _)) = *known {
                    reduced[gate].push(Signal::constant(value == input));
                } else {
                    reduced[gate].push(input);
                    *known = self.is_and(gate).then_some((input, gate));
                }
            }
            if entering {
                walk.push((gate, false));
                walk.extend(below[gate].iter().map(|&gate| (gate, true)));
            }
        }
        self.rewrite(|formula, gate, became| {
            let inputs = reduced[gate].iter().map(|input| input.through(became));
            Some(formula.at_least(self.formula.nodes[gate].least, inputs))
        })
    }

    /// (a + b)·(a + c) = a + b·c, and its dual, taking the commonest term first.
    fn factor(&self) -> Self {
        let uses = self.uses();
        self.rewrite(|formula, gate, became| {
            if !self.is_and(gate) {
                return None;
            }
            let (sums, rest): (Vec<Signal>, Vec<Signal>) =
                (self.inputs(gate).iter()).partition(|input| {
                    input.is_negated() && uses[input.node()] == 1 && self.is_and(input.node())
                });
            let mut holders: BTreeMap<Signal, Vec<Signal>> = BTreeMap::new();
            for &sum in &sums {
                self.inputs(sum.node())
                    .iter()
                    .for_each(|&term| holders.entry(term).or_default().push(sum));
            }
            let mut commonest: Vec<_> =
                holders.values().filter(|holders| holders.len() > 1).collect();
            commonest.sort_by_key(|holders| Reverse(holders.len()));
            let mut left: BTreeSet<_> = sums.into_iter().collect();
            let mut inputs: Vec<_> = rest.iter().map(|input| input.through(became)).collect();
            for holders in commonest {
                let group: Vec<_> = holders.iter().filter(|sum| left.contains(sum)).collect();
                if group.len() < 2 {
                    continue;
                }
                let shared = |term: &&Signal| {
                    group.iter().all(|sum| self.inputs(sum.node()).binary_search(term).is_ok())
                };
                let common: Vec<_> = self.inputs(group[0].node()).iter().filter(shared).collect();
                let mut remainders = Vec::new();
                for sum in &group {
                    left.remove(sum);
                    let own = self
                        .inputs(sum.node())
                        .iter()
                        .filter(|term| common.binary_search(term).is_err());
                    remainders.push(formula.and(own.map(|term| term.through(became))));
                }
                let remainder = formula.or(remainders);
                inputs.push(
                    !formula.and(common.iter().map(|term| term.through(became)).chain([remainder])),
                );
            }
            Some(formula.and(inputs.into_iter().chain(left.iter().map(|sum| sum.through(became)))))
        })
    }

    /// Gives a gate of their own to modules that only ever appear side by side.
    fn group_companions(&self) -> Self {
        let (uses, modules) = (self.uses(), self.modules());
        let mut users = vec![Vec::new(); 2 * uses.len()];
        for &gate in self.gates.iter().filter(|&&gate| self.is_and(gate)) {
            self.inputs(gate).iter().for_each(|input| users[input.slot()].push(gate));
        }
        let mut first: FxHashMap<&[usize], usize> = FxHashMap::default();
        let company: Vec<_> = (users.iter().enumerate())
            .map(|(slot, users)| {
                let free = modules[slot / 2] && users.len() == uses[slot / 2];
                if free { *first.entry(users).or_insert(slot) } else { slot }
            })
            .collect();
        self.regroup(|_, input| company[input.slot()])
    }

    /// Splits the inputs of each module's own gate into sets that share nothing, each a module.
    fn split_modules(&self) -> Self {
        let modules = self.modules();
        let mut joined = UnionFind::new(modules.len());
        for &gate in self.gates.iter().filter(|&&gate| !modules[gate]) {
            for input in self.inputs(gate) {
                joined.union(gate, input.node());
            }
        }
        self.regroup(
            |gate, input| if modules[gate] { joined.find_mut(input.node()) } else { input.node() },
        )
    }

    /// Puts the inputs of each AND gate that have the same key under a new gate.
    fn regroup(&self, mut key: impl FnMut(usize, Signal) -> usize) -> Self {
        self.rewrite(|formula, gate, became| {
            self.is_and(gate).then(|| {
                let mut groups: BTreeMap<usize, Vec<Signal>> = BTreeMap::new();
                for &input in self.inputs(gate) {
                    groups.entry(key(gate, input)).or_default().push(input.through(became));
                }
                let groups: Vec<_> = groups.into_values().map(|group| formula.and(group)).collect();
                formula.and(groups)
            })
        })
    }
}
