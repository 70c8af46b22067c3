//! How much testing an aim takes.

use super::{Law, Observed, Prior, Scale, survival};
use crate::solve::roots::least;

/// Values this close, relatively, are equal: neither is below the other.
pub(super) const SAME: f64 = 1e-12;

/// What a belief must show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    /// The mean is strictly below the limit.
    Mean { limit: f64 },
    /// The value is below the limit with at least this confidence.
    Confidence { limit: f64, confidence: f64 },
    /// A further exposure passes without failure with at least this probability.
    Survive { further: f64, confidence: f64 },
}

impl Aim {
    /// How far `law` is from the aim, on a logarithmic scale. It is met at zero and below.
    pub fn short_by(self, law: &dyn Law, scale: Scale) -> f64 {
        match self {
            Self::Mean { limit } => (law.mean() / (limit * (1.0 - 1.01 * SAME))).ln(),
            Self::Confidence { limit, confidence } if confidence < 0.5 => {
                (confidence / law.cdf(limit)).ln()
            }
            Self::Confidence { limit, confidence } => (law.sf(limit) / (1.0 - confidence)).ln(),
            Self::Survive { further, confidence } => {
                ((1.0 - survival(law, scale, further)) / (1.0 - confidence)).ln()
            }
        }
    }

    /// The value at which a system is exactly as good as the aim asks.
    pub fn limit(self, scale: Scale) -> f64 {
        match self {
            Self::Mean { limit } | Self::Confidence { limit, .. } => limit,
            Self::Survive { further, confidence } => scale.value(-confidence.ln() / further),
        }
    }
}

/// The total exposure after which `failures` failures still meet `aim`; infinite if none does.
///
/// For a rate, the flat prior makes this the classical chi-squared bound (Littlewood & Wright 1997).
/// Demands are whole, and include those that failed.
pub fn required_exposure(prior: &Prior, scale: Scale, failures: u64, aim: Aim) -> f64 {
    let short_by =
        |exposure| aim.short_by(&*prior.posterior(scale, Observed { failures, exposure }), scale);
    let exposure = least(short_by, 2.0 * (failures as f64 + 1.0) / aim.limit(scale), 1e-14);
    if scale == Scale::Rate || exposure.is_infinite() {
        return exposure;
    }
    let whole = exposure.ceil();
    let fewer = whole >= 1.0 && short_by(whole - 1.0) <= 0.0;
    (whole - f64::from(fewer)).max(failures as f64)
}
