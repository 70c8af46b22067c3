//! Ways in which the truth may differ from a figure, followed through every calculation.
//!
//! A caveat holds a few other readings of the figure. Each expression and model is worked out again
//! on them, so at the end they show whether the truth could be worse, whatever lay between.

use crate::value::Side;
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

/// What is wrong with a use of a number, and what to do about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Breach {
    pub why: Arc<str>,
    pub remedy: Arc<str>,
}

impl Breach {
    pub fn new(why: impl AsRef<str>, remedy: impl AsRef<str>) -> Self {
        Self { why: why.as_ref().into(), remedy: remedy.as_ref().into() }
    }
}

/// As a clause.
impl Display for Breach {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}; {}", self.why, self.remedy)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The readings take each upper bound behind the figure lower.
    Bound,
    /// The readings take every time average behind it to a good moment, and to a bad one.
    Phases,
    /// The reading lets two factors with a part in common fail together a little more often.
    SharedPart,
    /// The readings are the ends of an assumption that a target must be met without.
    Assumed,
    /// As `Assumed`, once a rate is made from the figure.
    AsRate,
    /// The same, unless its logarithm was taken.
    Saturation,
    /// As `Assumed`, once a mission's probability meets a demand, an average or a longer time.
    InService,
    /// The reading is what the author claimed, where a safeguard has put something worse.
    Withheld,
}

#[derive(Clone)]
pub(super) struct Caveat {
    pub kind: Kind,
    pub breach: Breach,
    pub readings: Vec<f64>,
}

/// The share by which an input is moved to see how a result bends.
const NUDGE: f64 = 0.1;
/// Smaller differences are rounding.
const NOISE: f64 = 1e-12;

/// A step that keeps a probability within 0 and 1.
pub(super) fn nudge(value: f64) -> f64 {
    NUDGE * if value <= 1.0 { value.min(1.0 - value) } else { value }
}

/// Whether a second difference is more than the error of a solver whose result moved so far.
pub(super) fn is_bent(bend: f64, moved: f64, centre: f64) -> bool {
    bend.is_nan() || bend.abs() > 1e-6 * moved.abs() + NOISE * centre.abs()
}

impl Caveat {
    /// Whether the two are moved together.
    pub fn is_like(&self, other: &Self) -> bool {
        self.kind == other.kind
            && (matches!(self.kind, Kind::Bound | Kind::Phases | Kind::Withheld)
                || self.breach == other.breach)
    }

    /// The reading that is worst for being on `side` of a limit, if it is worse than the figure.
    pub fn worse(&self, centre: f64, side: Side) -> Option<f64> {
        let is_worse = |&reading: &f64| {
            let excess = if side == Side::Below { reading - centre } else { centre - reading };
            if centre.is_finite() {
                excess.is_nan() || excess > NOISE * centre.abs()
            } else {
                excess > 0.0
            }
        };
        match (self.kind, &self.readings[..]) {
            (Kind::Withheld | Kind::AsRate | Kind::Saturation | Kind::InService, _) => None,
            (Kind::Phases, &[good, bad]) => {
                // A lifetime or a risk reduction is one over what is averaged.
                let average = match side == Side::Above && centre > 1.0 {
                    true => 2.0 / (good.recip() + bad.recip()),
                    false => (good + bad) / 2.0,
                };
                Some(average)
                    .filter(is_worse)
                    .filter(|_| is_bent(average - centre, bad - good, centre))
            }
            (_, readings) => {
                let worse = readings.iter().copied().filter(is_worse);
                worse.max_by(|a, b| (a - centre).abs().total_cmp(&(b - centre).abs()))
            }
        }
    }
}
