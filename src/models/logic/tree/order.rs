//! Puts definitions after those that they use, and shows any cycle.

use crate::source::{Finding, Findings, Position};

/// All of `0..count`, each after the items that it `uses`. None if there is a cycle, which is reported.
pub fn inputs_first<'a>(
    count: usize,
    uses: impl Fn(usize) -> &'a [usize],
    describe: impl Fn(usize) -> (&'a str, &'a Position),
    findings: &mut Findings,
) -> Option<Vec<usize>> {
    const MOST_SHOWN: usize = 20;
    #[derive(Clone, Copy)]
    enum State {
        New,
        OnPath(usize),
        Done,
    }
    let (mut states, mut order, mut cycles) = (vec![State::New; count], Vec::new(), 0);
    let mut path = Vec::new();
    for start in 0..count {
        let mut next = Some(start);
        loop {
            match next.map(|item| (item, states[item])) {
                Some((item, State::New)) => {
                    states[item] = State::OnPath(path.len());
                    path.push((item, uses(item).iter()));
                }
                Some((_, State::OnPath(depth))) if cycles < MOST_SHOWN => {
                    cycles += 1;
                    findings.extend(cycle(path[depth..].iter().map(|(item, _)| describe(*item))));
                }
                Some(_) => {}
                None => {
                    let Some((item, _)) = path.pop() else { break };
                    states[item] = State::Done;
                    order.push(item);
                }
            }
            let Some((_, inputs)) = path.last_mut() else { break };
            next = inputs.next().copied();
        }
    }
    (cycles == 0).then_some(order)
}

/// The error for a ring of definitions, each of which uses the next. Those with no name are passed over.
pub fn cycle<'a>(ring: impl Iterator<Item = (&'a str, &'a Position)>) -> Option<Finding> {
    let (names, places): (Vec<_>, Vec<_>) = ring.filter(|(name, _)| !name.is_empty()).unzip();
    Some(Finding::cycle(names).at(places.first()?))
}
