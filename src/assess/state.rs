//! What is known of each entry once it has been evaluated.

use super::reservations::Reservations;
use super::target::TargetResult;
use super::tested::Tested;
use super::verdict::{Cause, Reason, Status};
use crate::case::{Formula, Id, Measure, Outcome, Reference, Test};
use crate::source::Finding;
use crate::value::{self, Use, Value};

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

/// A defeater is supported once it is answered, and open while it stands. Context, assumptions and
/// justifications are not judged: they count as supported unless a defeater stands against them.
pub struct Judgement {
    pub status: Status,
    /// Why it is not supported, the worst first.
    pub reasons: Vec<Reason>,
    pub target: Option<Box<TargetResult>>,
}

#[derive(Default)]
pub struct Risk {
    /// The frequency, if it is given as a value.
    pub frequency: Option<Value>,
    /// Why that value cannot be trusted, so that the most frequent column is taken.
    pub doubt: Option<Reason>,
    /// The column of the matrix, and the class there. Absent if the hazard has no frequency.
    pub column: Option<usize>,
    pub class: Option<String>,
    pub intolerable: bool,
}

/// Evidence, a quantity or a model.
pub struct Source {
    pub outcome: Outcome,
    /// For a quantity with a prior.
    pub tested: Option<Tested>,
    /// What its kind found, as a clause: "every deadline is met".
    pub remark: Option<String>,
    /// What is wrong with the entry itself, the worst first.
    pub reasons: Vec<Reason>,
    pub(super) reservations: Reservations,
}

impl Source {
    /// Whether it refutes a claim directly above it.
    pub(super) fn fails(&self) -> bool {
        let fails = |reason: &Reason| matches!(reason.cause, Cause::Fails(_));
        !self.reservations.planned && self.reasons.iter().any(fails)
    }

    /// For evidence that goes through its tests one by one, and so judges their results itself.
    pub(super) fn reservations_beyond_its_result(&self) -> Reservations {
        let changed = self.reservations.changed.as_ref();
        let is_doubt = |reason: &&Reason| {
            !matches!(reason.cause, Cause::Unsettled(_)) && Some(*reason) != changed
        };
        let doubt = self.reasons.iter().find(is_doubt).cloned();
        Reservations { doubt, ..self.reservations.clone() }
    }

    /// That it fails or is unsettled by its own result.
    pub fn fault(&self) -> Option<&Reason> {
        let mut reasons = self.reasons.iter();
        reasons.find(|reason| {
            matches!(reason.cause, Cause::Fails(_) | Cause::Unsettled(_) | Cause::Misused(_))
        })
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
        if let Assessed::Claim(claim) = &self.state(id)?.result { Some(claim) } else { None }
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

    /// Open for what is no claim, or was not judged.
    fn status(&self, id: Id) -> Status {
        self.judgement(id).map_or(Status::Open, |judgement| judgement.status)
    }

    fn is_supported(&self, id: Id) -> bool {
        self.status(id) == Status::Supported
    }

    /// What is wrong with a claim, or with evidence or a model itself, the worst first.
    fn reasons(&self, id: Id) -> &[Reason] {
        match self.state(id).map(|state| &state.result) {
            Some(Assessed::Claim(judgement)) => &judgement.reasons,
            Some(Assessed::Source(source)) => &source.reasons,
            _ => &[],
        }
    }

    /// The runs of an operational test.
    fn test(&self, id: Id) -> Option<&Test> {
        self.source(id)?.outcome.test.as_ref()
    }

    /// Why a number drawn from these entries would meet no target.
    fn doubt(&self, entries: &mut dyn Iterator<Item = Id>) -> Option<Reason> {
        self.reservations(entries).doubt
    }

    /// Why the value of a formula would meet no target, as a reader of it should be told.
    fn doubt_about(&self, formula: &Formula, value: &Value) -> Option<String> {
        let meaning = &value.meaning;
        let misuse = || meaning.breach(&formula.text, Use::Limit, value.safer);
        let doubt = self.doubt(&mut formula.entries()).map(|doubt| doubt.to_string());
        doubt.or_else(|| Some(misuse()?.to_string()))
    }

    /// What was computed of evidence, a quantity or a model.
    fn measures(&self, id: Id) -> &[Measure] {
        self.source(id).map_or(&[], |source| &source.outcome.measures)
    }

    fn result(&self, reference: &Reference) -> Option<&Measure> {
        self.measures(reference.entry).iter().find(|measure| measure.name == reference.measure)
    }

    fn measure(&self, reference: &Reference) -> Option<&Value> {
        Some(&self.result(reference)?.value)
    }

    /// The value of a formula whose references have been evaluated.
    fn value(&self, formula: &Formula) -> Result<Value, Finding> {
        let values: Option<Vec<_>> =
            formula.references.iter().map(|used| self.measure(used).cloned()).collect();
        let unavailable = || finding!(BadValue, "`{}` has no value in this case", formula.text);
        let values = values.ok_or_else(|| unavailable().at(&formula.at))?;
        let Err(finding) = counted_once(&values) else { return formula.evaluate(&values) };
        let sum = value::worst_sum(&formula.text, &formula.expr, &values);
        formula.check(sum.ok_or_else(|| finding.at(&formula.at))?)
    }

    /// What stands against the numbers of some entries.
    fn reservations(&self, entries: &mut dyn Iterator<Item = Id>) -> Reservations {
        let sources = entries.filter_map(|id| self.source(id));
        sources.fold(Reservations::default(), |all, source| all.and(&source.reservations))
    }
}

/// Refuses to combine values as independent when they are known not to be.
pub fn counted_once(values: &[Value]) -> Result<(), Finding> {
    let Some([one, other, shared]) = value::counted_twice(values) else { return Ok(()) };
    Err(finding!(
        DuplicateId,
        "`{one}` and `{other}` both rest on `{shared}`, which would count twice"
    )
    .hint("use one quantity for both, or give each its own evidence"))
}
