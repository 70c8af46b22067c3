//! The one dependency graph of a case. No walk here is recursive, so a chain may be any length.

use super::{Entry, Id, Role};
use crate::source::{Finding, Findings};
use petgraph::Direction;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// An edge leads from an entry to one that it depends on.
pub struct Graph {
    edges: DiGraph<(), Role>,
    /// Each entry after all that it depends on. Those on a cycle are left out.
    pub order: Vec<Id>,
    places: Vec<usize>,
}

impl Graph {
    pub(super) fn new(entries: &[Entry], findings: &mut Findings) -> Self {
        let mut edges = DiGraph::with_capacity(entries.len(), entries.len());
        entries.iter().for_each(|_| _ = edges.add_node(()));
        // petgraph lists the latest edge first, so this lists them as they are written.
        for (from, entry) in entries.iter().enumerate().rev() {
            for link in entry.links.iter().rev() {
                match link.role {
                    Role::Mentions => {}
                    Role::Challenges => _ = edges.add_edge(link.to, Id::new(from), link.role),
                    _ => _ = edges.add_edge(Id::new(from), link.to, link.role),
                }
            }
        }
        let mut graph = Self { order: Vec::new(), places: vec![usize::MAX; entries.len()], edges };
        for group in kosaraju_scc(&graph.edges) {
            match group[..] {
                [id] if !graph.edges.contains_edge(id, id) => {
                    graph.places[id.index()] = graph.order.len();
                    graph.order.push(id);
                }
                _ => findings.push(graph.cycle(&group, entries)),
            }
        }
        graph
    }

    /// What an entry directly depends on. With [`Role::Challenges`], the defeaters of it.
    pub fn uses(&self, id: Id) -> impl Iterator<Item = (Id, Role)> {
        self.edges.edges(id).map(|edge| (edge.target(), *edge.weight()))
    }

    /// What directly depends on an entry.
    pub fn users(&self, id: Id) -> impl Iterator<Item = (Id, Role)> {
        self.edges
            .edges_directed(id, Direction::Incoming)
            .map(|edge| (edge.source(), *edge.weight()))
    }

    pub fn defeaters(&self, id: Id) -> impl Iterator<Item = Id> {
        self.uses(id).filter(|(_, role)| *role == Role::Challenges).map(|(defeater, _)| defeater)
    }

    /// Some entries and all that they rest on through links that `follow`, each after what it rests on.
    pub fn beneath(
        &self,
        from: impl IntoIterator<Item = Id>,
        follow: impl Fn(Role) -> bool,
    ) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let mut ahead: Vec<_> = from.into_iter().collect();
        while let Some(id) = ahead.pop() {
            if seen.insert(id) {
                ahead.extend(self.uses(id).filter(|(_, role)| follow(*role)).map(|(used, _)| used));
            }
        }
        let mut all: Vec<_> = seen.into_iter().collect();
        all.sort_by_key(|id| (self.places[id.index()], *id));
        all
    }

    /// The error for a group of entries that rest on each other, showing a shortest way round.
    fn cycle(&self, group: &[Id], entries: &[Entry]) -> Finding {
        let (members, start) = (
            group.iter().collect::<FxHashSet<_>>(),
            group.iter().copied().min().unwrap_or_default(),
        );
        let (mut reached_from, mut ahead) = (FxHashMap::default(), VecDeque::from([start]));
        while let Some(id) = ahead.pop_front() {
            for (next, _) in self.uses(id).filter(|(next, _)| members.contains(next)) {
                reached_from.entry(next).or_insert_with(|| {
                    ahead.push_back(next);
                    id
                });
            }
        }
        let mut way = vec![start];
        way.extend(
            std::iter::successors(reached_from.get(&start), |id| reached_from.get(id))
                .take_while(|id| **id != start),
        );
        way.push(start);
        way.reverse();
        let (entry, ring) = (&entries[start.index()], &way[..way.len() - 1]);
        let link = entry.links.iter().find(|link| link.to == way[1]);
        Finding::cycle(ring.iter().map(|id| &*entries[id.index()].id).collect())
            .at(link.map_or(&entry.at, |link| &link.at))
    }
}
