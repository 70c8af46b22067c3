//! Values from papers, closed forms and mpmath.

use super::{assert_close, seen};
use crate::belief::Scale::{Demands, Rate};
use crate::belief::*;
use crate::solve::special::normal_quantile;

fn sure(limit: f64, confidence: f64) -> Aim {
    Aim::Confidence { limit, confidence }
}

fn flat_needs(scale: Scale, failures: u64, aim: Aim) -> f64 {
    required_exposure(&Prior::Uniform, scale, failures, aim)
}

#[test]
fn the_stopping_rule_of_burns_and_littlewood() {
    for (failures, hours, demands) in [(0, 4605.170185988, 4602.0), (1, 6638.352067994, 6635.0)] {
        assert_close(flat_needs(Rate, failures, sure(1e-3, 0.99)), hours, 1e-12);
        assert_eq!(flat_needs(Demands, failures, sure(1e-3, 0.99)), demands);
    }
    assert_eq!(flat_needs(Demands, 1, sure(1e-9, 0.99)), 6_638_352_065.0);
}

#[test]
fn a_mean_on_its_limit_is_not_below_it_but_a_confidence_on_its_level_is_enough() {
    // The mean is 1/(n + 2), and the chance of surviving one more demand (n + 1)/(n + 2).
    assert_eq!(flat_needs(Demands, 0, Aim::Mean { limit: 0.01 }), 99.0);
    assert_eq!(flat_needs(Demands, 0, Aim::Survive { further: 1.0, confidence: 0.99 }), 98.0);
}

#[test]
fn quantiles_are_right_down_to_the_smallest_rates() {
    for exposure in [1.0, 1e9, 1e15] {
        let flat = Prior::Uniform.posterior(Rate, seen(0, exposure));
        assert_close(flat.quantile(0.99), 100_f64.ln() / exposure, 1e-12);
        assert_close(flat.upper_quantile(1e-15), 1e15_f64.ln() / exposure, 1e-12);
        let demands = Prior::Uniform.posterior(Demands, seen(0, exposure));
        assert_close(demands.quantile(0.99), -(0.01_f64.ln() / (exposure + 1.0)).exp_m1(), 1e-12);
        let jeffreys = Prior::Jeffreys.posterior(Rate, seen(0, exposure));
        assert_close(
            jeffreys.quantile(0.05),
            normal_quantile(0.525).powi(2) / 2.0 / exposure,
            1e-12,
        );
    }
}

#[test]
fn lognormal_posteriors_agree_with_mpmath() {
    for (scale, [median, error_factor], seen, mean, x, above) in [
        (Rate, [1e-06, 10.0], seen(0, 20000.0), 2.176929295e-06, 1e-05, 3.572109517e-02),
        (Rate, [1e-15, 3.0], seen(3, 1e15), 1.868414290e-15, 1e-14, 1.110676964e-05),
        (Rate, [0.0001, 1000.0], seen(1000000, 1e9), 9.999998694e-04, 0.001003, 1.361157432e-03),
        (Demands, [0.3, 30.0], seen(2, 3.5), 4.431054932e-01, 0.9, 9.304478057e-03),
        (Demands, [0.0001, 10.0], seen(1, 1e12), 9.289038192e-12, 2e-11, 2.278873826e-03),
    ] {
        let law = Prior::Lognormal { median, error_factor }.posterior(scale, seen);
        assert_close(law.mean(), mean, 1e-8);
        assert_close(law.sf(x), above, 1e-8);
        assert_close(law.upper_quantile(above), x, 1e-8);
    }
}

#[test]
fn survival_has_its_closed_forms() {
    let rate = Prior::Uniform.posterior(Rate, seen(1, 25_000.0));
    let ten_hours = (25_000.0_f64 / 25_010.0).powi(2);
    assert_close(survival(&*rate, Rate, 10.0), ten_hours, 1e-14);
    let offset = scaled(rate, 2.0, 1e-3);
    assert_close(survival(&*offset, Rate, 5.0), ten_hours * (-5e-3_f64).exp(), 1e-14);
    for n in [10.0, 1e14] {
        let demands = Prior::Uniform.posterior(Demands, seen(1, n));
        let as_many_again = n / (2.0 * n) * (n + 1.0) / (2.0 * n + 1.0);
        assert_close(survival(&*demands, Demands, n), as_many_again, 1e-12);
        let halved = scaled(demands, 0.5, 0.0);
        assert_close(survival(&*halved, Demands, 1.0), 1.0 - 1.0 / (n + 2.0), 1e-8);
    }
}

#[test]
fn no_exposure_gives_no_confidence() {
    let untested = Prior::Uniform.posterior(Rate, Observed::default());
    let other = Prior::Uniform.posterior(Demands, seen(0, 1e4));
    for law in [
        untested.clone(),
        independent_product(untested.clone(), other.clone()),
        worst_product(untested, other),
    ] {
        assert_eq!((law.mean(), law.quantile(0.5)), (f64::INFINITY, f64::INFINITY), "{law:?}");
        assert!(law.cdf(1e9) == 0.0 && survival(&*law, Rate, 1.0) < 1e-12, "{law:?}");
    }
}

#[test]
fn products_of_lognormals_have_their_closed_forms() {
    let sigma = 30_f64.ln() / normal_quantile(0.95);
    let [a, b] = [1e-3, 1e-4].map(|median| {
        Prior::Lognormal { median, error_factor: 30.0 }.posterior(Rate, seen(0, 0.0))
    });
    let (independent, worst) = (independent_product(a.clone(), b.clone()), worst_product(a, b));
    assert_close(independent.mean(), 1e-7 * (sigma * sigma).exp(), 1e-9);
    assert_close(worst.mean(), 1e-7 * (2.0 * sigma * sigma).exp(), 1e-7);
    for q in [0.9, 0.01, 1e-15] {
        let bounds = [2_f64.sqrt() * normal_quantile(q), 2.0 * normal_quantile(q / 2.0)];
        for (law, z) in [&independent, &worst].into_iter().zip(bounds) {
            assert_close(law.sf(1e-7 * (-sigma * z).exp()), q, 1e-7);
            assert_close(law.upper_quantile(q), 1e-7 * (-sigma * z).exp(), 1e-7);
        }
    }
}

#[test]
fn products_of_uniform_probabilities_cross_their_kinks() {
    let flat = Prior::Uniform.posterior(Demands, Observed::default());
    let independent = independent_product(flat.clone(), flat.clone());
    // The mean of (1 − uv)² is 1 − 2/4 + 1/9.
    assert_close(survival(&*independent, Demands, 2.0), 11.0 / 18.0, 1e-8);
    for x in [1e-9, 0.3, 0.99] {
        assert_close(independent.cdf(x), x - x * x.ln(), 1e-7);
        // The best split of x is 1 × x.
        assert_close(worst_product(flat.clone(), flat.clone()).cdf(x), x, 1e-7);
    }
}

#[test]
fn the_chance_of_a_count_is_the_poisson_or_binomial_tail() {
    assert_close(chance_of_at_least(Rate, 1e-3, seen(2, 1000.0)), 1.0 - 2.0 / 1_f64.exp(), 1e-13);
    assert_close(chance_of_at_least(Demands, 0.5, seen(2, 3.0)), 0.5, 1e-13);
}
