//! The sets of states that a chain never leaves.

use crate::solve::markov::Chain;

/// Each closed communicating class, its members in ascending order.
///
/// Tarjan's algorithm with its own stack: petgraph's recurses, and a path here may be millions of states long.
pub fn closed_classes(chain: &Chain) -> Vec<Vec<u32>> {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    struct Visit {
        state: usize,
        next: usize,
        lowest: u32,
        /// Whether it, or a state found from it in the same class, leads to another class.
        leaks: bool,
    }

    // A state's position on `open`, counted from 1, serves as its index.
    let mut position = vec![UNSEEN; chain.states()];
    let (mut open, mut path, mut classes) = (Vec::new(), Vec::<Visit>::new(), Vec::new());
    for root in 0..chain.states() {
        let mut entering = (position[root] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                open.push(state as u32);
                position[state] = open.len() as u32;
                path.push(Visit {
                    state,
                    next: chain.span(state).start,
                    lowest: position[state],
                    leaks: false,
                });
            }
            let Some(visit) = path.last_mut() else { break };
            for &target in &chain.targets[visit.next..chain.span(visit.state).end] {
                visit.next += 1;
                match position[target as usize] {
                    UNSEEN => {
                        entering = Some(target as usize);
                        break;
                    }
                    DONE => visit.leaks = true,
                    seen => visit.lowest = visit.lowest.min(seen),
                }
            }
            if entering.is_some() {
                continue;
            }
            let (lowest, mut leaks) = (visit.lowest, visit.leaks);
            if lowest == position[visit.state] {
                let mut class = open.split_off(lowest as usize - 1);
                class.iter().for_each(|&member| position[member as usize] = DONE);
                if !leaks {
                    class.sort_unstable();
                    classes.push(class);
                }
                leaks = true;
            }
            path.pop();
            if let Some(parent) = path.last_mut() {
                parent.lowest = parent.lowest.min(lowest);
                parent.leaks |= leaks;
            }
        }
    }
    classes
}
