//! The posterior of a lognormal prior.

use super::numeric::{DEPTH, Density, Numeric};
use super::{Family, Observed, Scale};
use crate::solve::roots::newton;
use crate::solve::special::normal_cdf;

/// The 95th percentile of the standard normal law, which defines the error factor.
pub(super) const Z_95: f64 = 1.644_853_626_951_472_7;

#[derive(Debug)]
pub(super) struct Lognormal {
    scale: Scale,
    variance: f64,
    failures: f64,
    survived: f64,
    /// x at the peak.
    mode: f64,
    /// ln(mode / median).
    shift: f64,
}

pub(super) fn variance(error_factor: f64) -> f64 {
    (error_factor.ln() / Z_95).powi(2).max(1e-24)
}

impl Lognormal {
    pub fn posterior(
        median: f64,
        error_factor: f64,
        scale: Scale,
        seen: Observed,
    ) -> Numeric<Self> {
        let variance = variance(error_factor);
        let (failures, survived) = (seen.failures as f64, seen.survived(scale));
        let weight = survived + f64::from(scale == Scale::Demands);
        let descent = |u: f64| {
            let (x, pull) = (scale.at_logarithm(u), weight * u.exp());
            let stretch = if scale == Scale::Rate { 1.0 } else { 1.0 - x };
            ((x.ln() - median.ln()) / variance - failures + pull, stretch / variance + pull)
        };
        let peak = newton(descent, median.ln(), -DEPTH, DEPTH);
        let mode = scale.at_logarithm(peak);
        let shift = mode.ln() - median.ln();
        Numeric::new(scale, peak, Self { scale, variance, failures, survived, mode, shift })
    }
}

impl Density for Lognormal {
    fn ln(&self, offset: f64) -> f64 {
        let growth = self.mode * offset.min(DEPTH).exp_m1();
        let (ln_ratio, survival) = match self.scale {
            Scale::Rate => (offset, -self.survived * growth),
            Scale::Demands => {
                let ln_growth = growth.ln_1p() + (offset - DEPTH).max(0.0);
                (offset - ln_growth, -(self.survived + 1.0) * ln_growth)
            }
        };
        ln_ratio * (self.failures - (self.shift + 0.5 * ln_ratio) / self.variance) + survival
    }

    fn family(&self) -> Option<Family> {
        let (ln_median, sigma) = (self.mode.ln() - self.shift, self.variance.sqrt());
        let uncut = self.scale == Scale::Rate || normal_cdf(ln_median / sigma) < 1e-6;
        (uncut && self.failures == 0.0 && self.survived == 0.0).then(|| Family::Lognormal {
            median: ln_median.exp(),
            error_factor: (Z_95 * sigma).exp(),
        })
    }
}
