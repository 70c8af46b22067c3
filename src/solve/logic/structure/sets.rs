//! Minimal cut sets and tie sets, held in a zero-suppressed diagram and counted without listing (Rauzy 1993).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Decision, Structure, Variable};
use crate::solve::logic::budget::{Budget, TooLarge, with_stack};
use crate::solve::logic::diagram::table::{Node, Table};
use crate::solve::logic::formula::Signal;

/// The family with no set.
const NONE: Signal = Signal::FALSE;
/// The family whose one set is empty.
const EMPTY: Signal = Signal::TRUE;

/// A family of sets of events, none of which holds another.
pub struct MinimalSets {
    /// A node's sets are those of `low`, and those of `high` each joined with a set of its level's member.
    nodes: Vec<Node>,
    members: Vec<Member>,
    root: Signal,
}

#[derive(Clone, Copy)]
enum Member {
    Event(usize),
    /// The sets of a module.
    Family(Signal),
}

impl Structure {
    /// The least sets of events whose failure, with all others working, causes the top event.
    pub fn cut_sets(&self, budget: &mut Budget) -> Result<MinimalSets, TooLarge> {
        self.minimal_sets(false, budget)
    }

    /// The least sets of events whose working, with all others failed, prevents the top event.
    pub fn tie_sets(&self, budget: &mut Budget) -> Result<MinimalSets, TooLarge> {
        self.minimal_sets(true, budget)
    }

    /// Starts with all events `failed` or all working, and finds the least changes that turn each module over.
    fn minimal_sets(&self, failed: bool, budget: &mut Budget) -> Result<MinimalSets, TooLarge> {
        let mut search = Search {
            structure: self,
            at_rest: self.when_all(failed),
            table: Table::new(budget.left()),
            found: vec![None; 2 * self.size()],
        };
        let (mut members, mut families) = (Vec::new(), Vec::new());
        let finished = with_stack(self.events, || {
            for layer in &self.layers {
                let turned = layer.root.negated_if(search.at_rest[layer.root.slot()]);
                families.push(search.solutions(turned, members.len() as u32).ok_or(TooLarge)?);
                members.extend(layer.variables.iter().map(|&variable| match variable {
                    Variable::Event(event) => Member::Event(event),
                    Variable::Layer(inner) => Member::Family(families[inner]),
                }));
            }
            Ok(())
        });
        budget.spend(search.table.steps).and(finished)?;
        let needs_no_change = search.at_rest[self.top().slot()] != failed;
        let root = if needs_no_change { EMPTY } else { families[families.len() - 1] };
        Ok(MinimalSets { nodes: search.table.nodes, members, root })
    }
}

struct Search<'a> {
    structure: &'a Structure,
    at_rest: Vec<bool>,
    table: Table,
    found: Vec<Option<Signal>>,
}

impl Search<'_> {
    /// The least changes that make `f` true. Its module's levels are numbered from `offset`.
    fn solutions(&mut self, f: Signal, offset: u32) -> Option<Signal> {
        if self.at_rest[f.slot()] {
            return Some(EMPTY);
        }
        if f == Signal::FALSE {
            return Some(NONE);
        }
        if let Some(family) = self.found[f.slot()] {
            return Some(family);
        }
        let Decision { test, high, low, level } = self.structure.decision(f.node());
        let (rest, moved) = if self.at_rest[test.slot()] { (high, low) } else { (low, high) };
        let low = self.solutions(rest.negated_if(f.is_negated()), offset)?;
        let high = self.solutions(moved.negated_if(f.is_negated()), offset)?;
        let high = self.without(high, low)?;
        self.found[f.slot()] = Some(self.node(offset + level, high, low));
        self.found[f.slot()]
    }

    /// The sets of `f` that hold no set of `g`.
    ///
    /// In a coherent tree a minimal set of `f` can only hold one of `g` by being it, which is far quicker to find.
    fn without(&mut self, f: Signal, g: Signal) -> Option<Signal> {
        if f == NONE || f == g || g == EMPTY && !self.structure.coherent {
            return Some(NONE);
        }
        if g == NONE || f == EMPTY || g == EMPTY {
            return Some(f);
        }
        if let Some(result) = self.table.recall(f, g) {
            return Some(result);
        }
        let (f_node, g_node) = (self.table.nodes[f.node()], self.table.nodes[g.node()]);
        let result = if f_node.level > g_node.level {
            self.without(f, g_node.low)?
        } else {
            let (g_high, g_low) =
                if f_node.level == g_node.level { (g_node.high, g_node.low) } else { (NONE, g) };
            let mut high = self.without(f_node.high, g_high)?;
            if !self.structure.coherent {
                high = self.without(high, g_low)?;
            }
            let low = self.without(f_node.low, g_low)?;
            self.node(f_node.level, high, low)
        };
        self.table.remember(f, g, result)
    }

    fn node(&mut self, level: u32, high: Signal, low: Signal) -> Signal {
        if high == NONE { low } else { self.table.unique(level, high, low) }
    }
}

/// A list that shares its tail: an index into a table of (item, rest).
type Link = Option<usize>;

impl MinimalSets {
    /// Exact up to 2^53.
    pub fn count(&self) -> f64 {
        self.fold([1.0, 0.0], |_| 1.0, |member, high, low| member * high + low)[self.root.slot()]
    }

    /// A value for every family, by its slot.
    fn fold<T: Copy>(
        &self,
        constants: [T; 2],
        event: impl Fn(usize) -> T,
        join: impl Fn(T, T, T) -> T,
    ) -> Vec<T> {
        let mut values = constants.to_vec();
        for node in &self.nodes[1..] {
            let member = match self.members[node.level as usize] {
                Member::Event(number) => event(number),
                Member::Family(family) => values[family.slot()],
            };
            values.extend([join(member, values[node.high.slot()], values[node.low.slot()]); 2]);
        }
        values
    }

    /// Up to `wanted` sets, by falling product of their events' `probabilities`.
    ///
    /// Each is found by following the best branch to the end, and the branches passed by are queued.
    pub fn most_probable(&self, probabilities: &[f64], wanted: usize) -> Vec<Vec<usize>> {
        const NEVER: u64 = u64::MAX;
        // Whole numbers add exactly, so equal products tie. The 1 puts the smaller of two such sets first.
        let cost = |event: usize| 1 + (-probabilities[event].ln() * 1e9).min(1e12) as u64;
        let best =
            self.fold([0, NEVER], cost, |member, high, low| member.saturating_add(high).min(low));
        let mut chosen: Vec<(usize, Link)> = Vec::new();
        let mut pending: Vec<(Signal, Link)> = Vec::new();
        let mut queue =
            BinaryHeap::from([Reverse((best[self.root.slot()], self.root, false, None, None))]);
        let mut sets = Vec::new();
        while sets.len() < wanted
            && let Some(Reverse((total, mut at, mut must_take, mut events, mut later))) =
                queue.pop()
            && total != NEVER
        {
            loop {
                if at == EMPTY {
                    let Some(next): Link = later else { break };
                    (at, later) = pending[next];
                    continue;
                }
                let Node { level, high, low, .. } = self.nodes[at.node()];
                let member = self.members[level as usize];
                let taking = best[high.slot()].saturating_add(match member {
                    Member::Event(event) => cost(event),
                    Member::Family(family) => best[family.slot()],
                });
                let leaving = best[low.slot()];
                let take = std::mem::take(&mut must_take) || {
                    let other = (total - best[at.slot()]).saturating_add(taking.max(leaving));
                    let take = taking <= leaving;
                    queue.push(Reverse((other, if take { low } else { at }, !take, events, later)));
                    take
                };
                at = match member {
                    _ if !take => low,
                    Member::Event(event) => {
                        chosen.push((event, events));
                        events = Some(chosen.len() - 1);
                        high
                    }
                    Member::Family(family) => {
                        pending.push((high, later));
                        later = Some(pending.len() - 1);
                        family
                    }
                };
            }
            let links = std::iter::successors(events, |&link: &usize| chosen[link].1);
            let mut set: Vec<_> = links.map(|link| chosen[link].0).collect();
            set.sort_unstable();
            sets.push(set);
        }
        sets
    }
}
