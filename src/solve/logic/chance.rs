//! A probability together with its complement.

/// Both sides are kept, because `1 - x` has no correct digit left once x is within 1e-16 of 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chance {
    pub failed: f64,
    pub working: f64,
}

impl Chance {
    /// From a stated probability of failure.
    pub fn of(failed: f64) -> Self {
        Self { failed, working: 1.0 - failed }
    }

    /// From the cumulative hazard, such as rate × time.
    pub fn from_hazard(hazard: f64) -> Self {
        Self { failed: -(-hazard).exp_m1(), working: (-hazard).exp() }
    }
}
