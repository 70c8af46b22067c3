//! Priors as they are written.

use super::{Expect, Field, Input, Key, Reader, Shape};
use crate::belief::Prior;
use crate::source::{Finding, Position};
use crate::units::{Amount, Unit};

const NAMED: &[&str] = &["uniform", "jeffreys"];
const KINDS: &[&str] = &["uniform", "jeffreys", "gamma", "beta", "lognormal"];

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
pub const SHAPE: Shape = Shape::Either(&[
    Shape::Choice(NAMED),
    Shape::Fields(&[KIND]),
    Shape::Fields(GAMMA),
    Shape::Fields(BETA),
    Shape::Fields(LOGNORMAL),
]);

pub enum Stated {
    Uniform,
    Jeffreys,
    Gamma { shape: Input, exposure: Input },
    Beta { a: Input, b: Input },
    Lognormal { median: Input, error_factor: Input },
}

/// An absent key is the uniform prior.
pub fn read(reader: &mut Reader, field: Field) -> Option<Stated> {
    let Some(node) = field.node else { return Some(Stated::Uniform) };
    let kind = match node.get("kind") {
        Some(kind) => KINDS[reader.choice(kind, KINDS)?],
        None if node.is_map() => {
            return reader.refuse(
                Finding::error("missing-key", "`kind` is missing")
                    .at(&node.at)
                    .hint(KINDS.join(", ")),
            );
        }
        None => {
            return Some(if reader.choice(field, NAMED)? == 0 {
                Stated::Uniform
            } else {
                Stated::Jeffreys
            });
        }
    };
    let number = Expect::NUMBER.positive().certain();
    let mut two = |keys: &[Key], expects: [Expect; 2]| {
        let fields = reader.fields(field, &[keys])?;
        let [first, second] =
            [0, 1].map(|place| reader.input(fields.get(keys[place + 1].name), expects[place]));
        first.zip(second)
    };
    match kind {
        "gamma" => two(GAMMA, [number, Expect::EXPOSURE])
            .map(|(shape, exposure)| Stated::Gamma { shape, exposure }),
        "beta" => two(BETA, [number, number]).map(|(a, b)| Stated::Beta { a, b }),
        "lognormal" => two(LOGNORMAL, [Expect::FAILURE.positive().certain(), number])
            .map(|(median, error_factor)| Stated::Lognormal { median, error_factor }),
        _ => reader
            .fields(field, &[&[KIND]])
            .map(|_| if kind == "uniform" { Stated::Uniform } else { Stated::Jeffreys }),
    }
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
                        "unit-mismatch",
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
                if factor.value <= 1.0 {
                    return Err(
                        Finding::error("bad-value", "`error_factor` must be above 1").at(&at)
                    );
                }
                (
                    Prior::Lognormal { median: median.value, error_factor: factor.value },
                    Some(median.unit),
                )
            }
        })
    }
}
