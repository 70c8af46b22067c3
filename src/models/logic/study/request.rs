//! A measure that is wanted, and how to get it.

use std::sync::Arc;

use super::sample::Sample;
use crate::models::logic::tree::TermId;
use crate::solve::logic::Structure;
use crate::source::Finding;
use crate::units::Unit;
use crate::value::Side;

pub const DIAGRAM_SOURCE: &str = "Rauzy 1993";
type Compute<'a> = Box<dyn Fn(&Sample) -> Result<f64, Finding> + Sync + 'a>;

/// Which times a measure of parts under repair and test looks at.
#[derive(Clone, Copy, PartialEq)]
pub enum Span {
    /// The mission time alone.
    Moment,
    /// All from 0 to the mission time.
    Average,
    Other,
}

/// One measure, and how to get it from a sample.
pub struct Request<'a> {
    pub name: String,
    pub formula: String,
    pub source: &'static str,
    pub unit: Unit,
    pub safer: Side,
    pub span: Span,
    /// Some for a measure at the mission time that is linear in each event's probability and in each of these terms.
    pub linear_in: Option<Vec<TermId>>,
    pub compute: Compute<'a>,
}

impl<'a> Request<'a> {
    pub fn new(
        name: &str,
        formula: impl Into<String>,
        compute: impl Fn(&Sample) -> Result<f64, Finding> + Sync + 'a,
    ) -> Self {
        let (name, formula, compute) = (name.into(), formula.into(), Box::new(compute));
        Self {
            name,
            formula,
            source: "",
            unit: Unit::NUMBER,
            safer: Side::Below,
            span: Span::Other,
            linear_in: None,
            compute,
        }
    }

    /// The probability that `top` has occurred at the mission time.
    pub fn probability(name: &str, formula: impl Into<String>, top: Arc<Structure>) -> Self {
        let request =
            Self::new(name, formula, move |sample| Ok(top.chance(&sample.at_end().events).failed));
        Self { source: DIAGRAM_SOURCE, span: Span::Moment, linear_in: Some(Vec::new()), ..request }
    }

    /// Its mean over the mission.
    pub fn average(name: &str, of: &str, top: Arc<Structure>) -> Self {
        let formula = format!("(1/time) ∫ {of}(t) dt from 0 to time");
        Self::new(name, formula, move |sample| {
            sample.average(|state| top.chance(&state.events).failed)
        })
        .over(Span::Average)
    }

    pub fn over(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn safer_above(self) -> Self {
        Self { safer: Side::Above, ..self }
    }

    pub fn in_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }
}
