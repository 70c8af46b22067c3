//! Evaluates one entry, given all that it depends on.

use super::evaluator::Evaluator;
use super::reservations::Reservations;
use super::state::{Assessed, Source, State, counted_once};
use super::{claim, hazard, quantity};
use crate::case::{Body, Context, Entry, Formula, Id, Outcome, Reference, Verdict};
use crate::codes::Code;
use crate::source::{Finding, Findings};
use crate::value::Value;
use std::collections::BTreeSet;

impl Evaluator<'_> {
    /// `None` if it has an error, or rests on something that has.
    pub fn evaluate(&self, id: Id, findings: &mut Findings) -> Option<State> {
        let entry = &self.case[id];
        // Every input is tried, even of a broken entry, so that one run reports every mistake.
        let inputs: Vec<_> =
            entry.inputs.iter().map(|formula| self.input(id, formula, findings)).collect();
        let inputs: Vec<_> = inputs.into_iter().collect::<Option<_>>()?;
        let result = match &entry.body {
            Body::Broken => return None,
            Body::Hazard(hazard) => {
                let risk = hazard::risk(self, entry, hazard, &inputs, findings);
                Assessed::Hazard(findings.take(risk)?)
            }
            Body::Claim(claim) => {
                Assessed::Claim(claim::judge(self, id, claim, &inputs, findings)?)
            }
            Body::Quantity(_) | Body::Item(_) => {
                Assessed::Source(Box::new(self.source(id, &inputs, findings)?))
            }
        };
        if !matches!(result, Assessed::Source(_)) {
            self.assume_independence(entry, findings);
        }
        Some(State { inputs, result })
    }

    fn input(&self, id: Id, formula: &Formula, findings: &mut Findings) -> Option<Value> {
        if let Some(amount) = self.scenario.input(id, formula) {
            return findings.take(formula.check(amount.into()));
        }
        let lacks = |used: &Reference| self.states.measure(used).is_none();
        if findings.errors() > 0 && formula.references.iter().any(lacks) {
            return None;
        }
        findings.take(self.states.value(formula))
    }

    fn source(&self, id: Id, values: &[Value], findings: &mut Findings) -> Option<Source> {
        let (case, entry, errors) = (self.case, &self.case[id], findings.errors());
        if case
            .graph
            .uses(id)
            .any(|(used, role)| role.carries_numbers() && self.states.state(used).is_none())
        {
            return None;
        }
        let mut context = Context {
            case,
            id,
            explaining: self.options.explaining,
            values,
            wanted: self.wanted.of(id),
            supported: &|goal| self.states.is_supported(goal),
            findings,
            outcome: Outcome::default(),
        };
        let evaluated = match &entry.body {
            Body::Item(item) => item.model.evaluate(&mut context).map(|()| None),
            _ => quantity::evaluate(self, entry.quantity()?, &mut context),
        };
        let mut outcome = context.outcome;
        let tested = findings.take(evaluated.map_err(|finding| finding.or_at(&entry.at)))?;
        if !outcome.handles_dependence {
            findings.take(counted_once(values).map_err(|finding| finding.at(&entry.at)))?;
            outcome.assumptions.extend(self.assume_independence(entry, findings));
        }
        let inherited =
            self.states.reservations(&mut entry.inputs.iter().flat_map(Formula::entries));
        let reservations = self.own_reservations(id, &outcome).and(&inherited);
        let reservations = tested
            .iter()
            .fold(reservations, |reservations, tested| reservations.and(&tested.reservations));
        (findings.errors() == errors).then_some(Source { outcome, tested, reservations })
    }

    fn own_reservations(&self, id: Id, outcome: &Outcome) -> Reservations {
        let name = &self.case[id].id;
        let planned = self.case[id].is_planned() && !self.options.planned;
        let doubt = match (&outcome.verdict, self.challenge(id)) {
            _ if planned => Some(format!("`{name}` is only planned")),
            (Some((Verdict::Fails, reason)), _) => Some(format!("`{name}` fails: {reason}")),
            (_, Some(defeater)) => Some(format!("`{name}` is challenged by `{defeater}`")),
            (Some((Verdict::Open, reason)), _) => Some(format!("`{name}` is open: {reason}")),
            _ => None,
        };
        Reservations { doubt, planned, changed: self.case.reviews.changed(id).map(String::from) }
    }

    /// A defeater that stands against an entry.
    pub fn challenge(&self, id: Id) -> Option<&str> {
        let standing =
            self.case.graph.defeaters(id).find(|&defeater| !self.states.is_supported(defeater))?;
        Some(&self.case[standing].id)
    }

    /// Notes it if this entry is where some uncertain quantities first meet.
    fn assume_independence(&self, entry: &Entry, findings: &mut Findings) -> Option<String> {
        let used = || {
            entry
                .inputs
                .iter()
                .flat_map(|formula| &formula.references)
                .filter_map(|used| self.states.measure(used))
        };
        let streams: BTreeSet<_> =
            used().flat_map(Value::roots).map(|root| root.stream.as_str()).collect();
        if used().all(|value| value.roots().len() < streams.len()) && streams.len() > 1 {
            let mut names: Vec<_> =
                streams.iter().take(8).map(|name| format!("`{name}`")).collect();
            let last = if streams.len() > 8 {
                format!("{} more", streams.len() - 8)
            } else {
                names.pop()?
            };
            let assumption = format!(
                "`{}` takes the beliefs about {} and {last} to be independent",
                entry.id,
                names.join(", ")
            );
            findings.push(Finding::note(Code::IndependenceAssumed, &assumption).at(&entry.at));
            return Some(assumption + ".");
        }
        None
    }
}
