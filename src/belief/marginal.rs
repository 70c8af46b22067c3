//! How well a gamma or beta law of units' values explains their records.

use super::{Observed, Scale};
use crate::solve::special::ln_rising_remainder;

/// One unit's record, in which either figure may be a fraction.
#[derive(Clone, Copy)]
pub(super) struct Record {
    pub failures: f64,
    pub survived: f64,
}

impl Record {
    pub fn of(scale: Scale, unit: Observed) -> Self {
        Self { failures: unit.failures as f64, survived: unit.survived(scale) }
    }
}

/// ln of the negative binomial (or beta-binomial) probability of the records under the shape `a`, as a
/// function of `b`, less what depends on the records alone.
pub(super) fn ln_marginal(scale: Scale, a: f64, records: &[Record]) -> impl Fn(f64) -> f64 {
    let failed = records.iter().map(|record| record.failures).filter(|&k| k > 0.0);
    let of_shape: f64 = failed.map(|k| ln_rising_remainder(a, k) + k).sum();
    move |b| {
        let (weight, of_prior) = match scale {
            Scale::Rate => (b, 0.0),
            Scale::Demands => (a + b, ln_rising_remainder(b, a)),
        };
        let of_record = |&Record { failures: k, survived }: &Record| {
            let (exposure, finite_count) = match scale {
                Scale::Rate => (survived, 0.0),
                Scale::Demands => {
                    (survived + k, of_prior - ln_rising_remainder(b + survived, a + k))
                }
            };
            let expected = (a + k) * exposure / (weight + exposure);
            let failed = if k > 0.0 { k * (expected / k).ln() } else { 0.0 };
            failed - a * (exposure / weight).ln_1p() + finite_count
        };
        of_shape + records.iter().map(of_record).sum::<f64>()
    }
}
