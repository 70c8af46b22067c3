//! A number with the method that found it and its error.

use std::fmt;

/// No result is returned whose relative error may be larger than this.
pub const ACCURACY: f64 = 1e-8;
/// Probabilities below this are not resolved: the error of a result may always be this much, absolutely.
pub(super) const FLOOR: f64 = 1e-100;
/// The relative error of one floating-point operation.
pub(super) const ROUNDING: f64 = f64::EPSILON / 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Solution {
    pub value: f64,
    /// Relative to the value, from truncation and rounding together.
    pub error: f64,
    pub method: Method,
    /// Roughly the number of multiplications that it took.
    pub work: f64,
}

impl Solution {
    /// A result that follows from which states lead to which, with no arithmetic.
    pub(super) fn structural(value: f64) -> Self {
        Self { value, error: 0.0, method: Method::Structure, work: 0.0 }
    }

    /// A probability, which rounding may have carried past 1, if its error is within [`ACCURACY`].
    pub(super) fn probability(value: f64, error: f64, method: Method, work: f64) -> Option<Self> {
        (error <= ACCURACY).then_some(Self { value: value.min(1.0), error, method, work })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Structure,
    Uniformisation {
        steps: usize,
    },
    /// If `repeated`, the error is an estimate from a second run and not a bound.
    Squaring {
        squarings: u32,
        repeated: bool,
    },
    /// Its error is an estimate.
    Implicit {
        steps: usize,
    },
    Elimination,
    Iteration {
        sweeps: usize,
    },
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Structure => write!(f, "the structure of the chain"),
            Self::Uniformisation { steps } => write!(f, "uniformisation, {steps} steps"),
            Self::Squaring { squarings, repeated } => {
                let check = if repeated { ", error estimated from a second run" } else { "" };
                write!(f, "scaling and squaring, {squarings} squarings{check}")
            }
            Self::Implicit { steps } => {
                write!(f, "extrapolated implicit Euler, {steps} steps, error estimated")
            }
            Self::Elimination => write!(f, "GTH elimination"),
            Self::Iteration { sweeps } => {
                write!(f, "Gauss-Seidel with two-sided bounds, {sweeps} sweeps")
            }
        }
    }
}

/// No method reached [`ACCURACY`] within its limit of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unsolved;
