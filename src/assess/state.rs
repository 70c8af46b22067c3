//! What is known of each entry once it has been evaluated.

use super::reservations::Reservations;
use super::tested::Tested;
use super::{Judgement, Risk, Status};
use crate::case::{Formula, Id, Measure, Outcome, Reference, Verdict};
use crate::codes::Code;
use crate::source::Finding;
use crate::value::{self, Value};

pub struct State {
    /// One for each of the entry's formulas.
    pub inputs: Vec<Value>,
    pub result: Assessed,
}

pub enum Assessed {
    Hazard(Risk),
    Claim(Judgement),
    Source(Box<Source>),
}

/// Evidence, a quantity or a model.
pub struct Source {
    pub outcome: Outcome,
    /// For a quantity with a prior.
    pub tested: Option<Tested>,
    pub reservations: Reservations,
}

impl Source {
    /// What it does for a claim directly above it.
    pub fn verdict(&self) -> Verdict {
        match self.outcome.verdict {
            Some((Verdict::Fails, _)) if !self.reservations.planned => Verdict::Fails,
            _ if self.reservations.doubt.is_some() => Verdict::Open,
            _ => Verdict::Holds,
        }
    }
}

/// The results of an assessment, or of a "what if". Each is `None` for an entry of another class,
/// or one that was not evaluated.
pub trait States {
    fn state(&self, id: Id) -> Option<&State>;

    fn inputs(&self, id: Id) -> &[Value] {
        self.state(id).map_or(&[], |state| &state.inputs)
    }

    fn judgement(&self, id: Id) -> Option<&Judgement> {
        if let Assessed::Claim(judgement) = &self.state(id)?.result {
            Some(judgement)
        } else {
            None
        }
    }

    fn source(&self, id: Id) -> Option<&Source> {
        if let Assessed::Source(source) = &self.state(id)?.result { Some(source) } else { None }
    }

    fn risk(&self, id: Id) -> Option<&Risk> {
        if let Assessed::Hazard(risk) = &self.state(id)?.result { Some(risk) } else { None }
    }

    fn tested(&self, id: Id) -> Option<&Tested> {
        self.source(id)?.tested.as_ref()
    }

    fn is_supported(&self, id: Id) -> bool {
        self.judgement(id).is_some_and(|judgement| judgement.status == Status::Supported)
    }

    fn result(&self, reference: &Reference) -> Option<&Measure> {
        let measures = &self.source(reference.entry)?.outcome.measures;
        measures.iter().find(|measure| measure.name == reference.measure)
    }

    fn measure(&self, reference: &Reference) -> Option<&Value> {
        Some(&self.result(reference)?.value)
    }

    /// The value of a formula whose references have been evaluated.
    fn value(&self, formula: &Formula) -> Result<Value, Finding> {
        let values: Option<Vec<_>> =
            formula.references.iter().map(|used| self.measure(used).cloned()).collect();
        let unavailable = || {
            Finding::error(Code::BadValue, format!("`{}` has no value in this case", formula.text))
        };
        let values = values.ok_or_else(|| unavailable().at(&formula.at))?;
        counted_once(&values).map_err(|finding| finding.at(&formula.at))?;
        formula.evaluate(&values)
    }

    /// What stands against the numbers of some entries.
    fn reservations(&self, entries: &mut dyn Iterator<Item = Id>) -> Reservations {
        entries
            .filter_map(|id| self.source(id))
            .fold(Reservations::default(), |reservations, source| {
                reservations.and(&source.reservations)
            })
    }
}

/// Refuses to combine values as independent when they are known not to be.
pub fn counted_once(values: &[Value]) -> Result<(), Finding> {
    let Some([one, other, shared]) = value::counted_twice(values) else { return Ok(()) };
    let message = format!("`{one}` and `{other}` both rest on `{shared}`, which would count twice");
    Err(Finding::error(Code::DuplicateId, message)
        .hint("use one quantity for both, or give each its own evidence"))
}
