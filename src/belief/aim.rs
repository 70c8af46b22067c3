//! What a belief must show.

use super::{Law, Scale, survival};
use crate::units::AT_THE_LIMIT;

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
            Self::Mean { limit } => (law.mean() / (limit * (1.0 - 1.01 * AT_THE_LIMIT))).ln(),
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
