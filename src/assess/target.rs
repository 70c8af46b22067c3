//! Whether a number meets its target, and by how much.

use super::evaluator::Evaluator;
use super::reservations::Reservations;
use super::{Need, Status};
use crate::belief::Aim;
use crate::case::prior::words;
use crate::case::{Case, Entry, Formula, Id, Input, Limit, Role, Target};
use crate::codes::Code;
use crate::source::{Finding, Findings};
use crate::units::{Round, Unit, figure, percent};
use crate::value::{AT_THE_LIMIT, Side, Value};
use std::sync::OnceLock;

/// A target with its numbers worked out, in hours and kilometres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Requirement {
    Mean { side: Side, limit: f64 },
    Confidence { side: Side, limit: f64, confidence: f64 },
    Survive { further: f64, confidence: f64 },
}

impl Requirement {
    pub fn side(self) -> Side {
        self.limit().map_or(Side::Below, |(side, _)| side)
    }

    pub fn limit(self) -> Option<(Side, f64)> {
        match self {
            Self::Mean { side, limit } | Self::Confidence { side, limit, .. } => {
                Some((side, limit))
            }
            Self::Survive { .. } => None,
        }
    }

    pub fn confidence(self) -> Option<f64> {
        match self {
            Self::Confidence { confidence, .. } | Self::Survive { confidence, .. } => {
                Some(confidence)
            }
            Self::Mean { .. } => None,
        }
    }

    /// The mean or the confidence that is judged, at the unfavourable end of any sampling error.
    pub fn achieved(self, value: &Value) -> f64 {
        match self {
            Self::Mean { side, .. } => value.worst_mean(side),
            Self::Confidence { side, limit, .. } => value.confidence(side, limit),
            Self::Survive { further, .. } => value.survival(further),
        }
    }

    pub fn is_met(self, achieved: f64) -> bool {
        match self {
            Self::Mean { side, limit } => side.holds(achieved, limit),
            Self::Confidence { confidence, .. } | Self::Survive { confidence, .. } => {
                achieved >= confidence
            }
        }
    }

    /// The same, as a stopping rule for a tested quantity. Testing cannot raise one above a limit.
    pub fn aim(self) -> Option<Aim> {
        match self {
            Self::Mean { side: Side::Below, limit } => {
                Some(Aim::Mean { limit: limit * (1.0 - 2.0 * AT_THE_LIMIT) })
            }
            Self::Confidence { side: Side::Below, limit, confidence } => {
                Some(Aim::Confidence { limit, confidence })
            }
            Self::Survive { further, confidence } => Some(Aim::Survive { further, confidence }),
            _ => None,
        }
    }
}

pub struct TargetResult {
    pub of: Formula,
    pub value: Value,
    pub requirement: Requirement,
    pub sil: Option<u8>,
    pub achieved: f64,
    /// By the numbers alone: see `reservations`.
    pub met: bool,
    pub reservations: Reservations,
    /// The quantities with a prior on which it rests.
    pub quantities: Vec<Id>,
    /// Why the evidence is against it.
    pub refutation: Option<String>,
    pub(super) needs: OnceLock<Vec<Need>>,
}

pub(super) fn judge(
    with: &Evaluator,
    entry: &Entry,
    target: &Target,
    inputs: &[Value],
    findings: &mut Findings,
) -> Option<TargetResult> {
    let (of, value) = (&entry[target.of], &inputs[target.of.place()]);
    let requirement = findings.take(requirement(with.case, entry, target, inputs))?;
    let achieved = requirement.achieved(value);
    let met = requirement.is_met(achieved);
    if let (false, Some(samples), Requirement::Confidence { side, confidence, .. }) =
        (met, value.samples(), requirement)
        && (samples.len() as f64) < -(100f64.ln()) / confidence.ln()
        && value.bound(side, confidence).is_infinite()
    {
        let message = format!(
            "{} samples cannot show a confidence of {}",
            samples.len(),
            percent(confidence)
        );
        findings.push(
            Finding::warning(Code::TooFewSamples, message)
                .at(&of.at)
                .hint("raise `samples` at the top of the case"),
        );
    }
    if let (Some(input), Some(asked @ ..0.5)) = (target.confidence, requirement.confidence()) {
        let message = format!(
            "a confidence of {} is met by what is more likely false than true",
            percent(asked)
        );
        let finding = Finding::warning(Code::LowConfidence, message).at(&entry[input].at);
        findings.push(finding.hint("write 99 % as `0.99` or `99 %`"));
    }
    let beneath = with.case.graph.beneath(of.entries(), Role::carries_numbers);
    let mut judged = TargetResult {
        of: of.clone(),
        value: value.clone(),
        requirement,
        sil: if let Limit::Sil(level) = target.limit { Some(level) } else { None },
        achieved,
        met,
        reservations: with.states.reservations(&mut entry.inputs.iter().flat_map(Formula::entries)),
        quantities: beneath.into_iter().filter(|&id| with.states.tested(id).is_some()).collect(),
        refutation: None,
        needs: OnceLock::new(),
    };
    judged.refutation = refutation(with, &judged);
    Some(judged)
}

/// Whether a formula is one result of a model, by that name or by a quantity's.
fn is_a_result<'a>(case: &'a Case, mut formula: &'a Formula) -> bool {
    while let Some(used) = formula.alone() {
        let entry = &case[used.entry];
        match entry.quantity().and_then(|quantity| quantity.value) {
            Some(value) => formula = &entry[value],
            None => return !used.measure.is_empty(),
        }
    }
    false
}

fn requirement(
    case: &Case,
    entry: &Entry,
    target: &Target,
    inputs: &[Value],
) -> Result<Requirement, Finding> {
    let (of, value) = (&entry[target.of], &inputs[target.of.place()]);
    let confidence = target.confidence.map(|input| inputs[input.place()].mean());
    let refuse =
        |code, problem: &str| Finding::error(code, format!("`{}` {problem}", of.text)).at(&of.at);
    let alike = |input: Input, unit: Unit| {
        let (limit, own) = (&entry[input], &inputs[input.place()]);
        if own.unit.matches(unit) || limit.expr.is_zero() {
            return Ok(own.mean());
        }
        let message = format!(
            "`{}` is {}, but `{}` is {}",
            limit.key,
            own.unit.describe(),
            of.text,
            value.unit.describe()
        );
        let finding = Finding::error(Code::UnitMismatch, message).at(&limit.at);
        Err(if own.unit.is_number() && !unit.is_number() {
            finding.hint(format!("write `{}`", limit.with_unit(unit)))
        } else {
            finding
        })
    };
    let limited = |side, limit| match confidence {
        Some(confidence) => Requirement::Confidence { side, limit, confidence },
        None => Requirement::Mean { side, limit },
    };
    let requirement = match target.limit {
        Limit::Value(Side::Above, _) if confidence.is_none() && value.known().is_none() => {
            let finding = refuse(Code::MissingKey, "is uncertain, so `above` needs a `confidence`");
            return Err(finding
                .hint("a mean can be carried by a remote chance: that of 1/λ can be infinite"));
        }
        Limit::Value(side, limit) => limited(side, alike(limit, value.unit)?),
        _ if !value.unit.exposure().is_exposure() => {
            return Err(refuse(
                Code::UnitMismatch,
                &format!("is {}, not a rate or a probability", value.unit.describe()),
            ));
        }
        _ if value.safer == Side::Above && is_a_result(case, of) => {
            return Err(refuse(
                Code::BadValue,
                "is better the higher it is, and this target limits failures",
            ));
        }
        _ if value.strays(0.0, f64::INFINITY) => {
            return Err(refuse(Code::BadValue, "can be negative or undefined"));
        }
        Limit::Sil(_) if value.over_mission || value.unit.is_per_cycle() => {
            let finding = refuse(
                Code::BadValue,
                "is a probability per mission or per cycle, to which no SIL band applies",
            );
            return Err(
                finding.hint("judge a rate per hour or a probability per demand, or use `below`")
            );
        }
        Limit::Sil(level) if value.unit.is_per_time() => {
            limited(Side::Below, 10f64.powi(i32::from(level) + 4).recip())
        }
        Limit::Sil(level) if value.unit.is_number() => {
            limited(Side::Below, 10f64.powi(i32::from(level)).recip())
        }
        Limit::Sil(_) => {
            return Err(refuse(
                Code::UnitMismatch,
                "is per distance, and SIL bands are per hour or per demand",
            ));
        }
        Limit::Survives(further) => Requirement::Survive {
            further: alike(further, value.unit.exposure())?,
            confidence: confidence.unwrap_or(1.0),
        },
    };
    if value.averaged && confidence.is_some() {
        return Err(refuse(Code::BadValue, "rests on a mean, so no confidence can be put on it"));
    }
    match value.misused_bound(requirement.side()) {
        Some(root) => Err(root.misused().at(&of.at)),
        None => Ok(requirement),
    }
}

fn refutation(with: &Evaluator, target: &TargetResult) -> Option<String> {
    if target.value.known().is_some() {
        return (!target.met && !target.reservations.planned && !target.value.averaged)
            .then(|| target.shortfall());
    }
    let tested = with.states.tested(target.direct()?)?;
    words::too_many(tested.unit, target.requirement.aim()?.limit(tested.scale), tested.as_run)
}

impl TargetResult {
    /// The tested quantity that `of` itself is, if it is one.
    pub fn direct(&self) -> Option<Id> {
        Some(self.of.alone()?.entry).filter(|id| self.quantities.contains(id))
    }

    pub(super) fn obstacle(&self) -> Option<(Status, String)> {
        match (&self.refutation, &self.reservations.doubt) {
            (Some(refutation), _) => Some((Status::Refuted, refutation.clone())),
            (_, Some(doubt)) => Some((Status::Open, doubt.clone())),
            _ if !self.met => Some((Status::Open, self.shortfall())),
            _ => self.reservations.changed.clone().map(|change| (Status::Stale, change)),
        }
    }

    fn shortfall(&self) -> String {
        format!(
            "`{}` achieves {}, and needs {}",
            self.of.text,
            self.achieved_text(),
            self.required_text()
        )
    }

    /// The probability of meeting the limit, even where it is the mean that is judged.
    pub fn confidence(&self) -> f64 {
        match self.requirement {
            Requirement::Mean { side, limit } => self.value.confidence(side, limit),
            _ => self.achieved,
        }
    }

    /// `< 1e-3/h at 99 %`, `mean < 1e-7/h (SIL 3)`.
    pub fn required_text(&self) -> String {
        let unit = self.unit();
        let what = match self.requirement {
            Requirement::Survive { further, .. } => {
                format!("no failure in {}", unit.exposure().show(further, Round::Exact))
            }
            Requirement::Mean { side, limit } | Requirement::Confidence { side, limit, .. } => {
                let of_mean =
                    self.requirement.confidence().is_none() && self.value.known().is_none();
                let sign = if side == Side::Below { '<' } else { '>' };
                format!(
                    "{}{sign} {}",
                    if of_mean { "mean " } else { "" },
                    unit.show(limit, Round::Exact)
                )
            }
        };
        let sil = self.sil.map(|level| format!(" (SIL {level})")).unwrap_or_default();
        let at = self
            .requirement
            .confidence()
            .map(|confidence| format!(" at {} %", figure(100.0 * confidence, Round::Exact)));
        format!("{what}{sil}{}", at.unwrap_or_default())
    }

    pub fn achieved_text(&self) -> String {
        let (side, limit, reached) = match (self.requirement, self.value.known()) {
            (Requirement::Mean { side, limit }, _) => (side, limit, self.achieved),
            (Requirement::Confidence { side, limit, .. }, Some(known)) => (side, limit, known),
            _ => return percent(self.achieved),
        };
        match self.met {
            true => self.unit().show_short_of(reached, limit, side.round()),
            false => self.unit().show(reached, side.round()),
        }
    }

    /// A SIL band reads best in the hours in which the standard gives it.
    fn unit(&self) -> Unit {
        let unit = self.value.unit;
        if self.sil.is_some() && unit.is_per_time() { Unit::PER_HOUR } else { unit }
    }

    /// The factor by which the limit could be tightened and still be met. Below 1 if it is missed.
    pub fn margin(&self) -> Option<f64> {
        let (side, limit, reached) = match self.requirement {
            Requirement::Mean { side, limit } => (side, limit, self.achieved),
            Requirement::Confidence { side, limit, confidence } => {
                (side, limit, self.value.bound(side, confidence))
            }
            Requirement::Survive { confidence, .. } => {
                (Side::Below, 1.0 - confidence, 1.0 - self.achieved)
            }
        };
        let margin = if side == Side::Below { limit / reached } else { reached / limit };
        (limit > 0.0 && reached >= 0.0).then_some(if self.met { margin } else { margin.min(1.0) })
    }

    pub fn margin_text(&self) -> String {
        match self.margin() {
            // Rounding must not show a missed target as just met.
            Some(margin) => format!(
                "×{}",
                figure(if self.met { margin } else { margin.min(0.999) }, Round::Down)
            ),
            None => "–".into(),
        }
    }
}
