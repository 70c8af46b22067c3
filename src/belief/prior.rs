//! Priors, and the data that update them.

use std::sync::Arc;

use super::conjugate::{Beta, Gamma, Unbounded};
use super::lognormal::Lognormal;
use super::partial::{Mass, Partial};
use super::{Aim, Law};
use crate::solve::special::{beta_p, gamma_p};

/// What the unknown value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Failures per time or distance, in a Poisson process.
    Rate,
    /// The probability of failure of each of some independent demands.
    Demands,
}

impl Scale {
    /// The h for which an exposure t passes without failure with probability exp(−ht).
    pub(super) fn hazard(self, value: f64) -> f64 {
        match self {
            Self::Rate => value.max(0.0),
            Self::Demands => -(-value.clamp(0.0, 1.0)).ln_1p(),
        }
    }

    /// The inverse of [`Self::hazard`].
    pub(super) fn value(self, hazard: f64) -> f64 {
        match self {
            Self::Rate => hazard,
            Self::Demands => -(-hazard).exp_m1(),
        }
    }
}

/// The outcome of testing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Observed {
    pub failures: u64,
    /// As credited, so demands may be fractional, or fewer than the failures.
    pub exposure: f64,
}

impl Observed {
    /// Adds more testing, of whose exposure a share is `credited`.
    pub fn add(&mut self, more: Self, credited: f64) {
        self.failures = self.failures.saturating_add(more.failures);
        self.exposure += credited * more.exposure;
    }

    /// The exposure that passed without failure. Doubt about a test can cancel its successes, but no more.
    pub(super) fn survived(self, scale: Scale) -> f64 {
        match scale {
            Scale::Rate => self.exposure,
            Scale::Demands => (self.exposure - self.failures as f64).max(0.0),
        }
    }
}

/// What is believed before testing. Elicited and fleet priors are fitted into these.
#[derive(Clone, Debug, PartialEq)]
pub enum Prior {
    Uniform,
    Jeffreys,
    /// For rates.
    Gamma {
        shape: f64,
        exposure: f64,
    },
    /// For demands.
    Beta {
        a: f64,
        b: f64,
    },
    /// The error factor is the 95th percentile over the median. Cut off at 1 for demands.
    Lognormal {
        median: f64,
        error_factor: f64,
    },
    /// Only P(x ≤ goal) = confidence and x ≥ floor are believed.
    Partial {
        goal: f64,
        confidence: f64,
        floor: f64,
    },
}

impl Prior {
    /// The belief after `seen`. An improper prior with no exposure gives no confidence in any limit.
    pub fn posterior(&self, scale: Scale, seen: Observed) -> Arc<dyn Law> {
        let (failures, survived) = (seen.failures as f64, seen.survived(scale));
        let gamma = |shape: f64, exposure: f64| -> Arc<dyn Law> {
            let exposure = exposure + seen.exposure;
            if exposure > 0.0 {
                Arc::new(Gamma { shape: shape + failures, exposure })
            } else {
                Arc::new(Unbounded)
            }
        };
        let beta = |a: f64, b: f64| -> Arc<dyn Law> {
            Arc::new(Beta { a: a + failures, b: b + survived })
        };
        match (self, scale) {
            (Self::Uniform, Scale::Rate) => gamma(1.0, 0.0),
            (Self::Uniform, Scale::Demands) => beta(1.0, 1.0),
            (Self::Jeffreys, Scale::Rate) => gamma(0.5, 0.0),
            (Self::Jeffreys, Scale::Demands) => beta(0.5, 0.5),
            (&Self::Gamma { shape, exposure }, _) => gamma(shape, exposure),
            (&Self::Beta { a, b }, _) => beta(a, b),
            (&Self::Lognormal { median, error_factor }, _) => {
                Arc::new(Lognormal::new(median, error_factor, scale, seen))
            }
            (&Self::Partial { goal, confidence, floor }, _) => {
                Arc::new(Partial::new(goal, confidence, floor, scale, seen))
            }
        }
    }

    /// For a partial belief, the prior that is worst for `aim`.
    pub fn worst_prior(&self, scale: Scale, seen: Observed, aim: Aim) -> Option<[Mass; 2]> {
        let Self::Partial { goal, confidence, floor } = *self else { return None };
        Some(Partial::new(goal, confidence, floor, scale, seen).worst_prior(aim))
    }
}

/// The chance of `seen.failures` or more, if the true value were `limit`.
pub fn chance_of_at_least(scale: Scale, limit: f64, seen: Observed) -> f64 {
    let failures = seen.failures as f64;
    match scale {
        _ if seen.failures == 0 => 1.0,
        Scale::Rate => gamma_p(failures, limit * seen.exposure),
        Scale::Demands => beta_p(failures, seen.survived(scale) + 1.0, limit),
    }
}
