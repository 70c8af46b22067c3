//! A probability estimated from simulated demands.

use crate::belief::{Observed, Prior, Scale};
use crate::solve::patterns::Design;

/// The share of demands on which something happened, with its two-sided confidence interval.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    /// The interval is Clopper and Pearson's, which stays honest when few events or none are seen.
    pub fn new(count: u64, demands: u64, confidence: f64) -> Self {
        // Its ends are quantiles of Beta(k, n − k + 1) and Beta(k + 1, n − k).
        let beta = |failures| {
            Prior::Uniform
                .posterior(Scale::Demands, Observed { failures, exposure: (demands - 1) as f64 })
        };
        let tail = (1.0 - confidence) / 2.0;
        Self {
            value: count as f64 / demands as f64,
            low: if count == 0 { 0.0 } else { beta(count - 1).quantile(tail) },
            high: if count == demands { 1.0 } else { beta(count).upper_quantile(tail) },
        }
    }

    /// The RRI or RSI that goes with this probability of failure.
    pub fn improvement(self, design: &Design) -> Self {
        let [value, low, high] =
            [self.value, self.high, self.low].map(|remaining| design.improvement(remaining));
        Self { value, low, high }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_end_leaves_its_tail_of_the_binomial_distribution() {
        let Estimate { low, high, .. } = Estimate::new(1, 10, 0.95);
        assert!((1.0 - (1.0 - low).powi(10) - 0.025).abs() < 1e-10);
        assert!(((1.0 - high).powi(10) + 10.0 * high * (1.0 - high).powi(9) - 0.025).abs() < 1e-10);
    }

    #[test]
    fn no_failure_seen_is_not_a_probability_of_zero() {
        let Estimate { low, high, .. } = Estimate::new(0, 10_000_000, 0.99);
        assert_eq!(low, 0.0);
        assert!((high / -(0.005f64.ln() / 1e7).exp_m1() - 1.0).abs() < 1e-9);
        assert_eq!(Estimate::new(1, 1, 0.99).high, 1.0);
    }
}
