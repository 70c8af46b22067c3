//! A Markov chain whose states and transitions are written out.

use super::measures::{self, Built, Measures};
use crate::case::{Context, Expect, Field, Fields, Input, Key, Kind, Model, Reader, Shape};
use crate::codes::Code;
use crate::solve::markov::{Chain, MAX_RATE};
use crate::source::{Finding, Position};
use rustc_hash::FxHashMap;

const TRANSITION: &[Key] = &[
    Key::required("from", Shape::Text, "The state that it leaves."),
    Key::required("to", Shape::Text, "The state that it enters."),
    Key::required("rate", Shape::Value, "Its rate, per time."),
];

pub const KIND: Kind = Kind {
    name: "markov",
    help: "A continuous-time Markov chain, for repair, spares and imperfect switching.",
    keys: &[
        measures::KEYS,
        &[
            Key::optional(
                "states",
                Shape::TEXTS,
                "Every state. If given, no transition may name another.",
            ),
            Key::required("start", Shape::Text, "The state at time 0."),
            Key::required("failed", Shape::TEXTS, "The states in which the system has failed."),
            Key::required(
                "transitions",
                Shape::List(&Shape::Fields(TRANSITION)),
                "The ways from state to state.",
            ),
        ],
    ],
    judges: false,
    read,
};

struct Markov {
    states: Vec<String>,
    start: usize,
    failed: Vec<bool>,
    transitions: Vec<(usize, usize, Input)>,
    measures: Measures,
    doubt: Option<Finding>,
}

/// The states in the order in which they are first named.
#[derive(Default)]
struct States<'n> {
    listed: Vec<(&'n str, &'n Position)>,
    numbers: FxHashMap<&'n str, usize>,
    complete: bool,
}

impl<'n> States<'n> {
    fn read(&mut self, reader: &mut Reader, field: Field<'n>) -> Option<usize> {
        let (name, at) = (reader.text(field)?, &field.node?.at);
        if self.complete && !self.numbers.contains_key(name) {
            let finding =
                Finding::error(Code::UnknownId, format!("the chain has no state `{name}`"));
            return reader.refuse(
                finding.at(at).suggest(name, self.listed.iter().take(1000).map(|state| state.0)),
            );
        }
        Some(*self.numbers.entry(name).or_insert_with(|| {
            self.listed.push((name, at));
            self.listed.len() - 1
        }))
    }
}

fn read(reader: &mut Reader, fields: &Fields) -> Option<Box<dyn Model>> {
    let (mut states, declared) = (States::default(), fields.has("states"));
    fields.get("states").items().for_each(|item| _ = states.read(reader, item));
    states.complete = declared;
    let transitions: Vec<_> = fields
        .get("transitions")
        .items()
        .filter_map(|item| read_transition(reader, item, &mut states))
        .collect();
    for key in ["transitions", "failed"] {
        if fields.has(key) && fields.get(key).items().next().is_none() {
            reader.findings.push(
                Finding::error(Code::BadValue, format!("`{key}` is empty"))
                    .at(fields.position(key)),
            );
        }
    }
    states.complete = !states.listed.is_empty();
    let start = states.read(reader, fields.get("start"));
    let ends: Vec<_> =
        fields.get("failed").items().filter_map(|item| states.read(reader, item)).collect();
    let names: Vec<_> = states.listed.iter().map(|state| state.0).collect();
    let (measures, start) = (Measures::read(reader, fields, &names)?, start?);

    let mut failed = vec![false; names.len()];
    ends.into_iter().for_each(|state| failed[state] = true);
    let (mut entered, mut left) = (vec![false; names.len()], failed.clone());
    entered[start] = true;
    transitions
        .iter()
        .filter(|step| step.0 != step.1)
        .for_each(|&(from, to, _)| (left[from], entered[to]) = (true, true));
    // A slip in a state's name makes a new state, and one that nothing leaves would pass for a safe one.
    for (state, &(name, at)) in states.listed.iter().enumerate() {
        if !entered[state] {
            reader.findings.push(
                Finding::warning(Code::Unused, format!("no transition leads to `{name}`")).at(at),
            );
        } else if !left[state] && !declared {
            let message = format!(
                "`{name}` has no way out and is not failed, so it counts as working for ever"
            );
            let hint = "check its spelling; if it is meant, list every state under `states`";
            reader.findings.push(Finding::warning(Code::DeadEnd, message).at(at).hint(hint));
        }
    }
    // By the transitions as written: a rate of 0 is no slip.
    let ways: Vec<_> = transitions.iter().map(|&(from, to, _)| (from, to, 1.0)).collect();
    let can_fail = Chain::reachable(names.len(), start, &ways).1.iter().any(|&state| failed[state]);
    let doubt = (!can_fail).then(|| measures::never_fails().at(fields.position("failed")));
    let states = names.into_iter().map(String::from).collect();
    Some(Box::new(Markov { states, start, failed, transitions, measures, doubt }))
}

fn read_transition<'n>(
    reader: &mut Reader,
    item: Field<'n>,
    states: &mut States<'n>,
) -> Option<(usize, usize, Input)> {
    let fields = reader.fields(item.node?, &[TRANSITION])?;
    let [from, to] = ["from", "to"].map(|key| states.read(reader, fields.get(key)));
    let [from_name, to_name] =
        [from, to].map(|state| state.map_or("", |state| states.listed[state].0));
    let part = format!("{from_name} → {to_name}");
    let rate = reader.part(&part, |reader| reader.input(fields.get("rate"), Expect::RATE));
    if from? == to? {
        let message = format!("a transition from `{from_name}` to itself changes nothing");
        reader.findings.push(Finding::warning(Code::Unused, message).at(fields.position("to")));
    }
    Some((from?, to?, rate?))
}

impl Model for Markov {
    fn measures(&self) -> Vec<String> {
        self.measures.names()
    }

    fn headlines(&self) -> Vec<String> {
        self.measures.headlines()
    }

    fn evaluate(&self, context: &mut Context) -> Result<(), Finding> {
        let entry = context.entry();
        self.measures.evaluate(context, |inputs, _| {
            let rated = |&(from, to, rate): &(usize, usize, Input)| match inputs[rate.place()] {
                number @ 0.0..=MAX_RATE => Ok((from, to, number)),
                _ => Err(Finding::error(
                    Code::BadValue,
                    format!("a rate must be from 0 to {MAX_RATE:e}/h"),
                )
                .at(&entry[rate].at)),
            };
            let transitions: Vec<_> =
                self.transitions.iter().map(rated).collect::<Result<_, _>>()?;
            let (chain, order) = Chain::reachable(self.states.len(), self.start, &transitions);
            let mut named = vec![Vec::new(); self.states.len()];
            order.iter().enumerate().for_each(|(state, &written)| named[written].push(state));
            Ok(Built {
                failed: order.iter().map(|&written| self.failed[written]).collect(),
                work: 50.0 * transitions.len() as f64,
                label: Box::new(move |state| self.states[order[state]].clone()),
                chain,
                named,
                vanished: 0,
                doubt: self.doubt.clone(),
                warnings: Vec::new(),
            })
        })
    }
}
