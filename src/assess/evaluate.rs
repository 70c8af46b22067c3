//! Evaluates one entry, given all that it depends on.

use super::evaluator::Evaluator;
use super::reservations::Reservations;
use super::state::{Assessed, Source, State, counted_once};
use super::verdict::{Cause, Reason};
use super::{claim, hazard, quantity};
use crate::case::{Body, Context, Entry, Formula, Id, Outcome, Reference, Verdict};
use crate::codes::Code;
use crate::phrase::named;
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
            entry,
            explaining: self.options.explaining,
            values,
            wanted: self.wanted.of(id),
            supported: &|goal| self.states.is_supported(goal),
            findings,
            outcome: Outcome::default(),
            verdict: None,
        };
        let evaluated = match &entry.body {
            Body::Item(item) => item.model.evaluate(&mut context).map(|()| None),
            _ => quantity::evaluate(self, entry.quantity()?, &mut context),
        };
        let Context { mut outcome, verdict, .. } = context;
        let tested = findings.take(evaluated.map_err(|finding| finding.or_at(&entry.at)))?;
        if !outcome.handles_dependence {
            findings.take(counted_once(values).map_err(|finding| finding.at(&entry.at)))?;
            outcome.assumptions.extend(self.assume_independence(entry, findings));
        }
        let reasons = self.own_reasons(id, verdict.as_ref());
        let (changed, doubts): (Vec<_>, Vec<_>) =
            reasons.iter().partition(|reason| matches!(reason.cause, Cause::ChangedSinceReview(_)));
        let [doubt, changed] = [doubts, changed].map(|all| all.first().copied().cloned());
        let inherited =
            self.states.reservations(&mut entry.inputs.iter().flat_map(Formula::entries));
        let own = Reservations { doubt, planned: self.is_awaited(id), changed }.and(&inherited);
        let reservations = tested.iter().fold(own, |all, tested| all.and(&tested.reservations));
        let remark = verdict.map(|(_, remark)| remark);
        (findings.errors() == errors).then_some(Source {
            outcome,
            tested,
            remark,
            reasons,
            reservations,
        })
    }

    fn is_awaited(&self, id: Id) -> bool {
        self.case[id].is_planned() && !self.options.planned
    }

    fn own_reasons(&self, id: Id, verdict: Option<&(Verdict, String)>) -> Vec<Reason> {
        let own = |cause| Some(self.reason(id, cause));
        let (worst, unsettled) = match verdict {
            _ if self.is_awaited(id) => (own(Cause::Planned), None),
            Some((Verdict::Fails, why)) => (own(Cause::Fails(why.clone())), None),
            Some((Verdict::Open, why)) => (None, own(Cause::Unsettled(why.clone()))),
            _ => (None, None),
        };
        let challenges =
            |defeater| self.reason(defeater, Cause::Challenges(self.case[id].id.clone()));
        worst
            .into_iter()
            .chain(self.challengers(id).map(challenges))
            .chain(unsettled)
            .chain(self.change(id))
            .collect()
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
            let names = named(streams, 8);
            let assumption =
                format!("`{}` takes the beliefs about {names} to be independent", entry.id);
            findings.push(Finding::note(Code::IndependenceAssumed, &assumption).at(&entry.at));
            return Some(assumption + ".");
        }
        None
    }
}
