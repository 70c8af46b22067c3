//! Priors as they are written.

mod elicited;
mod fleet;
pub mod record;
pub mod words;

use super::{Expect, Field, Fields, Input, Key, Reader, Shape};
use crate::belief::Prior;
use crate::codes::Code;
use crate::exhibit::Exhibit;
use crate::source::{Finding, Position};
use crate::units::{Amount, Unit};
use elicited::Elicited;
use fleet::Fleet;

const NAMED: &[&str] = &["uniform", "jeffreys"];
const KINDS: &[&str] =
    &["uniform", "jeffreys", "gamma", "beta", "lognormal", "elicited", "partial", "fleet"];

const KIND: Key = Key::required("kind", Shape::Choice(KINDS), "The family of the prior.");
const GAMMA: &[Key] = &[
    KIND,
    Key::required("shape", Shape::Value, "As if this many failures had been seen."),
    Key::required("exposure", Shape::Value, "As if in this much time or distance."),
];
const BETA: &[Key] = &[
    KIND,
    Key::required("a", Shape::Value, "As if this many demands had failed."),
    Key::required("b", Shape::Value, "As if this many demands had succeeded."),
];
const LOGNORMAL: &[Key] = &[
    KIND,
    Key::required(
        "median",
        Shape::Value,
        "The rate or probability that is as likely too high as too low.",
    ),
    Key::required("error_factor", Shape::Value, "The 95th percentile over the median."),
];
const PARTIAL: &[Key] = &[
    KIND,
    Key::required(
        "goal",
        Shape::Value,
        "The rate or probability that the design aimed at; 0 for perfection.",
    ),
    Key::required(
        "confidence",
        Shape::Value,
        "The probability, before testing, that the goal was reached.",
    ),
    Key::optional("floor", Shape::Value, "The least that the value can be. 0 by default."),
];
pub const SHAPE: Shape = Shape::Either(&[
    Shape::Choice(NAMED),
    Shape::Fields(&[KIND]),
    Shape::Fields(GAMMA),
    Shape::Fields(BETA),
    Shape::Fields(LOGNORMAL),
    Shape::Fields(elicited::KEYS),
    Shape::Fields(PARTIAL),
    Shape::Fields(fleet::KEYS),
]);

/// Beyond this, the mean of a lognormal prior lies further out than its quadrature reaches.
const LARGEST_ERROR_FACTOR: f64 = 1e12;

pub enum Stated {
    Uniform,
    Jeffreys,
    Gamma { shape: Input, exposure: Input },
    Beta { a: Input, b: Input },
    Lognormal { median: Input, error_factor: Input },
    Partial { goal: Input, confidence: Input, floor: Option<Input> },
    // These two are fitted as they are read, and not again for each "what if".
    Elicited(Box<Elicited>),
    Fleet(Box<Fleet>),
}

/// An absent key is the uniform prior.
pub fn read(reader: &mut Reader, field: Field) -> Option<Stated> {
    let Some(node) = field.node else { return Some(Stated::Uniform) };
    if !node.is_map() {
        return match KINDS[reader.choice(field, KINDS)?] {
            "uniform" => Some(Stated::Uniform),
            "jeffreys" => Some(Stated::Jeffreys),
            kind => {
                let keys = keys_of(kind).iter().skip(1).filter(|key| key.required);
                let keys: String = keys.map(|key| format!(", {}: …", key.name)).collect();
                let finding = Finding::error(
                    Code::BadValue,
                    format!("the prior `{kind}` needs its parameters"),
                );
                reader.refuse(finding.at(&node.at).hint(format!("write `{{kind: {kind}{keys}}}`")))
            }
        };
    }
    let Some(kind) = node.get("kind") else {
        let finding = Finding::error(Code::MissingKey, "`kind` is missing");
        return reader.refuse(finding.at(&node.at).hint(KINDS.join(", ")));
    };
    let kind = KINDS[reader.choice(kind, KINDS)?];
    let fields = reader.fields(field, &[keys_of(kind)])?;
    read_parameters(reader, kind, &fields)
}

fn keys_of(kind: &str) -> &'static [Key] {
    match kind {
        "gamma" => GAMMA,
        "beta" => BETA,
        "lognormal" => LOGNORMAL,
        "elicited" => elicited::KEYS,
        "partial" => PARTIAL,
        "fleet" => fleet::KEYS,
        _ => &[KIND],
    }
}

fn read_parameters(reader: &mut Reader, kind: &str, fields: &Fields) -> Option<Stated> {
    let (number, failure) = (Expect::NUMBER.positive().certain(), Expect::FAILURE.certain());
    let mut input = |key, expect| reader.input(fields.get(key), expect);
    Some(match kind {
        "gamma" => {
            let (shape, exposure) =
                input("shape", number).zip(input("exposure", Expect::EXPOSURE))?;
            Stated::Gamma { shape, exposure }
        }
        "beta" => input("a", number).zip(input("b", number)).map(|(a, b)| Stated::Beta { a, b })?,
        "lognormal" => {
            let (median, error_factor) =
                input("median", failure.positive()).zip(input("error_factor", number))?;
            Stated::Lognormal { median, error_factor }
        }
        "partial" => {
            let (goal, confidence) =
                (input("goal", failure), input("confidence", Expect::CONFIDENCE));
            let floor = input("floor", failure);
            Stated::Partial { goal: goal?, confidence: confidence?, floor }
        }
        "elicited" => Stated::Elicited(Elicited::read(reader, fields)?.into()),
        "fleet" => Stated::Fleet(Fleet::read(reader, fields)?.into()),
        "jeffreys" => Stated::Jeffreys,
        _ => Stated::Uniform,
    })
}

impl Stated {
    /// The prior, with the unit of the rate or probability if it implies one.
    pub fn resolve(
        &self,
        input: &dyn Fn(Input) -> (Amount, Position),
    ) -> Result<(Prior, Option<Unit>), Finding> {
        let number = |of: &Input| input(*of).0.value;
        Ok(match self {
            Self::Uniform => (Prior::Uniform, None),
            Self::Jeffreys => (Prior::Jeffreys, None),
            Self::Beta { a, b } => (Prior::Beta { a: number(a), b: number(b) }, Some(Unit::NUMBER)),
            Self::Gamma { shape, exposure } => {
                let (exposure, at) = input(*exposure);
                if exposure.unit.is_count() {
                    let finding = Finding::error(
                        Code::UnitMismatch,
                        "a gamma prior is for a rate, not for demands",
                    );
                    return Err(finding.at(&at).hint("use `{kind: beta, a, b}`"));
                }
                (
                    Prior::Gamma { shape: number(shape), exposure: exposure.value },
                    Some(exposure.unit.inverse()),
                )
            }
            Self::Lognormal { median, error_factor } => {
                let ((median, _), (factor, at)) = (input(*median), input(*error_factor));
                if factor.value <= 1.0 || factor.value > LARGEST_ERROR_FACTOR {
                    let finding = Finding::error(
                        Code::BadValue,
                        "`error_factor` must be above 1, and at most 1e12",
                    );
                    return Err(finding
                        .at(&at)
                        .hint("it is the 95th percentile divided by the median"));
                }
                (
                    Prior::Lognormal { median: median.value, error_factor: factor.value },
                    Some(median.unit),
                )
            }
            Self::Partial { goal, confidence, floor } => {
                partial(input(*goal), number(confidence), floor.map(input))?
            }
            Self::Elicited(elicited) => (elicited.prior.clone(), Some(elicited.unit)),
            Self::Fleet(fleet) => (fleet.fit.prior.clone(), Some(fleet.unit)),
        })
    }

    /// The records that it was fitted to.
    pub fn fleet(&self) -> Option<&Fleet> {
        if let Self::Fleet(fleet) = self { Some(fleet) } else { None }
    }

    /// Where a fitted prior came from, as a clause.
    pub fn origin(&self) -> Option<String> {
        match self {
            Self::Elicited(elicited) => Some(elicited.origin()),
            Self::Fleet(fleet) => Some(fleet.origin()),
            _ => None,
        }
    }

    /// A fitted prior beside what it was fitted to, for the quantity called `name`.
    pub fn exhibits(&self, name: &str) -> Vec<Exhibit> {
        match self {
            Self::Elicited(elicited) => elicited.exhibits(name),
            Self::Fleet(fleet) => fleet.exhibits(name),
            _ => Vec::new(),
        }
    }
}

fn partial(
    (goal, goal_at): (Amount, Position),
    confidence: f64,
    floor: Option<(Amount, Position)>,
) -> Result<(Prior, Option<Unit>), Finding> {
    // A bare 0 is as good a rate as it is a probability.
    let unit_of =
        |amount: Amount| Some(amount.unit).filter(|unit| amount.value > 0.0 || !unit.is_number());
    let (floor, floor_at) = floor.unwrap_or((Amount::new(0.0, Unit::NUMBER), goal_at.clone()));
    if unit_of(goal).zip(unit_of(floor)).is_some_and(|(goal, floor)| !goal.matches(floor)) {
        let message =
            format!("`floor` is {}, but `goal` is {}", floor.unit.describe(), goal.unit.describe());
        return Err(Finding::error(Code::UnitMismatch, message)
            .at(&floor_at)
            .hint("give both the same unit"));
    }
    if floor.value > goal.value {
        let finding = Finding::error(Code::BadValue, "`floor` is above `goal`").at(&floor_at);
        return Err(finding
            .hint("the floor is the least that the value can be: lower it, or raise the goal"));
    }
    if goal.unit.is_number() && goal.value >= 1.0 {
        let finding =
            Finding::error(Code::BadValue, "every probability meets a `goal` of 1").at(&goal_at);
        return Err(finding.hint("lower it, or add a unit if it is a rate"));
    }
    Ok((
        Prior::Partial { goal: goal.value, confidence, floor: floor.value },
        unit_of(goal).or(unit_of(floor)),
    ))
}
