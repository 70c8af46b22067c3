//! Empirical Bayes: the single best fit of the spread of the value over similar units, as the prior for one more.

use super::{Point, minimise};
use crate::belief::marginal::{Record, ln_marginal};
use crate::belief::{Observed, Prior, Scale};

/// The prior that a fleet gives.
#[derive(Clone, Debug, PartialEq)]
pub struct FleetFit {
    pub prior: Prior,
    /// Whether the units differ by more than chance. If not, the prior is worth one typical unit.
    pub spread: bool,
}

/// A gamma prior (beta for demands) by marginal maximum likelihood. None if the fit does not converge.
///
/// Every unit has a positive exposure. If the units show no spread, the fit would know the value of
/// a new unit better than all the records together know their own. The prior is then the flat one,
/// updated with the pooled record cut down to one typical unit: the mean or the median exposure,
/// whichever is less.
pub fn fit(scale: Scale, units: &[Observed]) -> Option<FleetFit> {
    let failures: f64 = units.iter().map(|unit| unit.failures as f64).sum();
    let survived: f64 = units.iter().map(|unit| unit.survived(scale)).sum();
    let prior = |a, b| match scale {
        Scale::Rate => Prior::Gamma { shape: a, exposure: b },
        Scale::Demands => Prior::Beta { a, b },
    };
    if failures > 0.0 && survived > 0.0 {
        // Past the fleet's own exposure the cost only rises, so that a fit with no spread comes to rest.
        let most = survived.ln() + 1.0;
        let records: Vec<_> = units.iter().map(|&unit| Record::of(scale, unit)).collect();
        let cost = |[ratio, weight]: Point| {
            let (a, b) = ((ratio + weight.min(most)).exp(), weight.min(most).exp());
            (weight - most).max(0.0) - ln_marginal(scale, a, &records)(b)
        };
        let starts = (0..30).map(|step| [(failures / survived).ln(), most - f64::from(step)]);
        let [ratio, weight] = minimise(&cost, starts)?;
        if weight < survived.ln() {
            return Some(FleetFit {
                prior: prior((ratio + weight).exp(), weight.exp()),
                spread: true,
            });
        }
    }
    // One long record beside a few short ones raises the average, and shows nothing of how units differ.
    let mut exposures: Vec<_> = units.iter().map(|unit| unit.exposure).collect();
    exposures.sort_by(f64::total_cmp);
    let median = exposures[(units.len() - 1) / 2];
    let count = (exposures.iter().sum::<f64>() / median).max(units.len() as f64);
    let flat = f64::from(scale == Scale::Demands);
    Some(FleetFit { prior: prior(1.0 + failures / count, flat + survived / count), spread: false })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::assert_close;

    fn fitted(scale: Scale, records: &[(u64, f64)]) -> FleetFit {
        let units: Vec<_> =
            records.iter().map(|&(failures, exposure)| Observed { failures, exposure }).collect();
        fit(scale, &units).expect("the fit converges")
    }

    const VARIED: [(u64, f64); 6] =
        [(0, 900.0), (1, 1500.0), (9, 1100.0), (2, 400.0), (14, 2500.0), (0, 2000.0)];

    /// The expected values are the roots of the score equations, from mpmath.
    #[test]
    fn finds_the_maximum_of_the_marginal_likelihood() {
        let Prior::Gamma { shape, exposure } = fitted(Scale::Rate, &VARIED).prior else {
            panic!("not gamma")
        };
        assert_close(shape, 0.557064322, 1e-6);
        assert_close(exposure, 175.116384, 1e-6);
        let Prior::Beta { a, b } = fitted(Scale::Demands, &VARIED).prior else {
            panic!("not beta")
        };
        assert!((a / 0.555737955 - 1.0).abs() < 1e-6 && (b / 174.387698 - 1.0).abs() < 1e-6);
    }

    #[test]
    fn token_units_do_not_make_one_long_record_a_fleet() {
        let fit = fitted(Scale::Rate, &[(1, 9_999_780.0), (0, 100.0), (0, 120.0)]);
        let Prior::Gamma { shape, exposure } = fit.prior else { panic!("not gamma") };
        assert!((shape - 1.000_012).abs() < 1e-9 && (exposure - 120.0).abs() < 1e-9);
    }

    #[test]
    fn a_fleet_with_no_spread_is_worth_one_unit() {
        for failures in [0, 3, 100_000] {
            let gamma = Prior::Gamma { shape: failures as f64 + 1.0, exposure: 1e6 };
            let beta = Prior::Beta { a: failures as f64 + 1.0, b: 1e6 + 1.0 - failures as f64 };
            for (scale, prior) in [(Scale::Rate, gamma), (Scale::Demands, beta)] {
                assert_eq!(fitted(scale, &[(failures, 1e6); 8]), FleetFit { prior, spread: false });
            }
        }
    }
}
