//! Demands whose failures the oracle may miss.
//!
//! A demand shows a failure with the chance d × p, so the likelihood is p^k (1 − dp)^(n − k). For a rate
//! that comes to shrinking the exposure, but for demands shrinking would flatter.

use std::sync::Arc;

use super::law::survival_by_quadrature;
use super::updated::{Likelihood, Shape};
use super::worse::Worse;
use super::{Law, Observed, Prior, Scale, lognormal};
use crate::solve::special::{ln_logistic, logit};
use crate::units::AT_THE_LIMIT;

/// The least and the greatest chance that the oracles of some tests see a failure.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detection(Option<[f64; 2]>);

impl Detection {
    /// One more test, whose `chance` is above 0.
    pub fn add(&mut self, chance: f64) {
        let [least, greatest] = self.0.unwrap_or([chance; 2]);
        self.0 = Some([least.min(chance), greatest.max(chance)]);
    }

    /// The two chances, if they change the form of the likelihood.
    pub fn imperfect(self, scale: Scale) -> Option<[f64; 2]> {
        self.0.filter(|&[least, _]| scale == Scale::Demands && least < 1.0)
    }

    /// The belief after `seen`, whose exposure is already multiplied by each test's detection.
    ///
    /// It is exact if all tests have one detection. Otherwise each is replaced by a longer test with the
    /// weakest oracle, which shows less, since (1 − dp)^(1/d) falls more slowly the smaller d is.
    pub fn posterior(self, prior: &Prior, scale: Scale, seen: Observed) -> Arc<dyn Law> {
        let Some([detection, greatest]) = self.imperfect(scale) else {
            return prior.posterior(scale, seen);
        };
        let failures = seen.failures as f64;
        let survived = ((seen.exposure - greatest * failures) / detection).clamp(0.0, f64::MAX);
        let shape: Arc<dyn Shape> = match *prior {
            Prior::Uniform => Arc::new(Textbook::Beta { a: 1.0, b: 1.0 }),
            Prior::Jeffreys => Arc::new(Textbook::Beta { a: 0.5, b: 0.5 }),
            Prior::Beta { a, b } => Arc::new(Textbook::Beta { a, b }),
            Prior::Lognormal { median, error_factor } => Arc::new(Textbook::Lognormal {
                median,
                variance: lognormal::variance(error_factor),
            }),
            Prior::Fleet(ref fleet) => fleet.clone(),
            Prior::Partial { goal, confidence, floor } => {
                let (goal, floor) = (detection * goal, detection * floor);
                let seen = Observed { exposure: survived + failures, ..seen };
                let shown = Prior::Partial { goal, confidence, floor }.posterior(scale, seen);
                return Arc::new(Behind { shown, detection });
            }
            Prior::OrUniform(ref stated) => {
                let both = [&**stated, &Prior::Uniform].map(|it| self.posterior(it, scale, seen));
                return Arc::new(Worse(both));
            }
            Prior::Gamma { .. } => return prior.posterior(scale, seen),
        };
        Likelihood { scale, failures, survived, detection }.update(shape)
    }
}

#[derive(Debug)]
enum Textbook {
    Beta { a: f64, b: f64 },
    Lognormal { median: f64, variance: f64 },
}

impl Shape for Textbook {
    fn ln(&self, log_odds: f64) -> f64 {
        let (failing, passing) = (ln_logistic(log_odds), ln_logistic(-log_odds));
        match *self {
            Self::Beta { a, b } => a * failing + b * passing,
            Self::Lognormal { median, variance } => {
                passing - 0.5 * (failing - median.ln()).powi(2) / variance
            }
        }
    }

    fn landmarks(&self) -> Vec<f64> {
        vec![match *self {
            Self::Beta { a, b } => (a / b).ln(),
            Self::Lognormal { median, .. } => logit(median),
        }]
    }
}

/// The worst case of a probability, from that of the chance that a demand shows a failure.
#[derive(Debug)]
struct Behind {
    shown: Arc<dyn Law>,
    detection: f64,
}

impl Law for Behind {
    fn mean(&self) -> f64 {
        (self.shown.mean() / self.detection).min(1.0)
    }

    fn sf(&self, x: f64) -> f64 {
        if x > 1.0 { 0.0 } else { self.shown.sf(self.detection * x) }
    }

    fn point(&self, below: f64, above: f64) -> f64 {
        (self.shown.point(below, above) / self.detection).min(1.0)
    }

    /// 1 − (1 − p)^n is at most (1 − (1 − dp)^n) / d, and at most (1 + 1/n) (1 − (1 − dp)^(n/d)).
    fn survival(&self, scale: Scale, further: f64) -> f64 {
        if scale == Scale::Rate {
            return survival_by_quadrature(self, scale, further);
        }
        let (further, shows) = (further.max(1.0), |n| 1.0 - self.shown.survival(scale, n));
        let long = (1.0 + further.recip()) * shows(further / self.detection);
        1.0 - long.min(shows(further) / self.detection)
    }

    fn corners(&self) -> Vec<f64> {
        let corners = self.shown.corners().into_iter().map(|x| x / self.detection);
        corners.filter(|&x| x < 1.0).chain([1.0 + AT_THE_LIMIT]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::assert_close;
    use crate::solve::special::beta_p;

    fn after(prior: &Prior, tests: &[(u64, f64, f64)]) -> Arc<dyn Law> {
        let (mut detection, mut seen) = (Detection::default(), Observed::default());
        for &(failures, exposure, chance) in tests {
            detection.add(chance);
            seen.add(Observed { failures, exposure }, chance);
        }
        detection.posterior(prior, Scale::Demands, seen)
    }

    #[test]
    fn under_the_uniform_prior_what_is_shown_has_a_truncated_beta_law() {
        for (k, n, d, limit) in [
            (0, 86.0, 0.5, 0.1),
            (0, 3.0, 0.2, 0.5),
            (3, 40.0, 0.9, 0.2),
            (5, 5.0, 0.5, 0.9),
            (1000, 1e12, 0.3, 3.4e-9),
        ] {
            let below = |x| beta_p(k as f64 + 1.0, n - k as f64 + 1.0, x);
            let law = after(&Prior::Uniform, &[(k, n, d)]);
            assert_close(law.cdf(limit), below(d * limit) / below(d), 1e-9);
            assert_close(law.quantile(law.cdf(limit)), limit, 1e-9);
        }
    }

    #[test]
    fn a_nearly_perfect_oracle_gives_nearly_the_usual_posterior() {
        for prior in [
            Prior::Jeffreys,
            Prior::Beta { a: 0.01, b: 300.0 },
            Prior::Lognormal { median: 1e-3, error_factor: 10.0 },
            Prior::Partial { goal: 1e-4, confidence: 0.9, floor: 1e-6 },
        ] {
            let [exact, near] = [1.0, 1.0 - 1e-9].map(|d| after(&prior, &[(1, 2000.0, d)]));
            assert_close(near.mean(), exact.mean(), 1e-7);
            assert_close(near.sf(5e-3), exact.sf(5e-3), 1e-7);
        }
    }

    #[test]
    fn a_belief_in_perfection_gains_only_what_the_oracle_could_have_seen() {
        let prior = Prior::Partial { goal: 0.0, confidence: 0.5, floor: 0.0 };
        let law = after(&prior, &[(0, 86.0, 0.5)]);
        assert_close(law.cdf(0.1), 1.0 / (1.0 + 0.95_f64.powi(86)), 1e-12);
    }

    #[test]
    fn tests_with_different_oracles_never_show_more_than_their_exact_likelihood() {
        let likelihood = |p: f64| p * p * (1.0 - p).powi(18) * (1.0 - 0.3 * p).powi(50);
        let mass = |to| crate::solve::quadrature::integrate(likelihood, &[0.0, to], 1e-10).value;
        let law = after(&Prior::Uniform, &[(2, 20.0, 1.0), (0, 50.0, 0.3)]);
        for limit in [0.02, 0.1, 0.3] {
            let exact = mass(limit) / mass(1.0);
            assert!((exact - 0.05..exact).contains(&law.cdf(limit)), "{limit}");
        }
    }
}
