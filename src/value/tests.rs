use super::*;
use crate::belief::{Observed, Prior};
use crate::units::Expr;

/// Gamma(failures + 1, 1).
fn rate(name: &str, failures: u64, seed: u64) -> Value {
    let law = Prior::Uniform.posterior(Scale::Rate, Observed { failures, exposure: 1.0 });
    Value::uncertain(Root::new(name), law, Unit::NUMBER, Sampling { samples: 2000, seed })
}

fn of(text: &str, values: &[Value]) -> Value {
    evaluate(&Expr::parse(text, &|_| true).unwrap(), values).unwrap()
}

#[test]
fn means_of_sums_and_independent_products_are_exact() {
    let value = of("2 * a * b + a - 1", &[rate("a", 1, 0), rate("b", 2, 0)]);
    assert!((value.exact_mean().unwrap() - 13.0).abs() < 1e-12);
}

#[test]
fn a_quantity_used_twice_moves_together() {
    // E[x²] = 2 for a unit exponential, where independence would give 1.
    let square = of("a * a", &[rate("a", 0, 0)]);
    assert!((square.mean() - 2.0).abs() < 0.05 && square.worst_mean(Side::Below) > 2.0);
}

#[test]
fn sampled_results_are_judged_on_the_safe_side() {
    for seed in 0..10 {
        // The sum of two unit exponentials is Gamma(2, 1).
        let sum = of("a + b", &[rate("a", 0, seed), rate("b", 0, seed)]);
        let (truth, confidence) = (1.0 - 4.0 * (-3f64).exp(), sum.confidence(Side::Below, 3.0));
        assert!(confidence < truth && confidence > truth - 0.05, "{confidence}");
        assert!(sum.confidence(Side::Below, 1e9) < 1.0);
        assert!(sum.bound(Side::Below, truth) > 3.0);
    }
}

#[test]
fn an_infinite_mean_is_not_hidden_by_finite_samples() {
    assert_eq!(of("1 / a", &[rate("a", 0, 0)]).worst_mean(Side::Below), f64::INFINITY);
    // With three failures the mean of 1/λ is 1/3.
    let finite = of("1 / a", &[rate("a", 3, 0)]).worst_mean(Side::Below);
    assert!(finite > 1.0 / 3.0 && finite < 0.36, "{finite}");
}

#[test]
fn dividing_by_what_passes_through_zero_has_no_finite_mean() {
    for text in ["1 / (a - 1)^2", "2 + (a - 1)^-2", "1 / (2 * (1 - a))"] {
        assert_eq!(of(text, &[rate("a", 0, 0)]).worst_mean(Side::Below), f64::INFINITY, "{text}");
    }
    for text in ["1 / (1 + (a - 1)^2)", "min(1 / (a - 1)^2, 1)", "(a - 1) / (a + 1)"] {
        assert!(of(text, &[rate("a", 0, 0)]).worst_mean(Side::Below) < 1.0, "{text}");
    }
}

#[test]
fn a_cliff_beyond_the_samples_counts() {
    // P(a > 15) = e^−15, so the mean is 1e9 × 3.06e-7.
    assert!(of("if(a > 15, 1e9, 0)", &[rate("a", 0, 0)]).worst_mean(Side::Below) > 305.9);
}

#[test]
fn an_upper_bound_is_caught_where_larger_would_help() {
    let bound = worst_product("w", &rate("a", 0, 0), &Value::certain(0.5, Unit::NUMBER));
    let misused = |text: &str, side| {
        of(text, &[bound.clone(), rate("b", 0, 0)]).misused_bound(side).is_some()
    };
    assert!(!misused("w + b", Side::Below) && misused("w + b", Side::Above));
    assert!(misused("1 / w + b", Side::Below) && !misused("1 / w + b", Side::Above));
    assert!(misused("w * (b - 0.5)", Side::Below));
}

#[test]
fn worst_dependence_on_a_sampled_value_covers_the_exact_one() {
    // Two unit exponentials: the comonotonic mean is 2, and Makarov's bound at x² is 1 − 2e^−x.
    let product = worst_product("w", &of("max(a, 0)", &[rate("a", 0, 0)]), &rate("b", 0, 0));
    assert!(product.mean() > 2.0 && product.mean() < 2.6, "{}", product.mean());
    let (truth, confidence) = (1.0 - 2.0 * (-3f64).exp(), product.confidence(Side::Below, 9.0));
    assert!(confidence < truth && confidence > truth - 0.03, "{confidence}");
}

#[test]
fn worst_dependence_shows_no_more_confidence_than_its_samples() {
    let square = of("b * b", &[rate("b", 0, 0)]);
    let confidence = worst_product("w", &rate("a", 0, 0), &square).confidence(Side::Below, 1e9);
    // 2000 samples out of 2000 show 0.01^(1/2000).
    assert!((0.997..0.99771).contains(&confidence), "{confidence}");
}

#[test]
fn a_branch_that_no_sample_takes_counts() {
    let (a, b) = (rate("a", 0, 0), rate("b", 0, 0));
    let corner = of("if(a > 5 and b > 5, 1, 0)", &[a.clone(), b.clone()]);
    assert!(corner.worst_mean(Side::Below) > (-10f64).exp());
    assert!(of("1e9 * c + b", &[corner, b]).worst_mean(Side::Below) > 1e9 * (-10f64).exp());
    let window = of("(a > 10) * (a < 10.5)", std::slice::from_ref(&a));
    assert!(window.worst_mean(Side::Below) > (-10f64).exp() - (-10.5f64).exp());
    // A test that is certain takes one branch only.
    assert!(of("if(2 > 1, a, 1e9)", &[a]).worst_mean(Side::Below) < 1.1);
}

#[test]
fn small_probabilities_in_series_keep_their_exact_mean() {
    let value = of("1 - (1 - 1e-20 * a) * (1 - 1e-20 * b)", &[rate("a", 0, 0), rate("b", 1, 0)]);
    assert!((value.exact_mean().unwrap() / 3e-20 - 1.0).abs() < 1e-12);
    let scaled = of("a * (1 - (1 - 1e-20)^3)", &[rate("a", 0, 0)]);
    assert!((scaled.quantile(0.5) / (3e-20 * 2f64.ln()) - 1.0).abs() < 1e-9);
}

#[test]
fn the_inverse_of_a_stated_rate_is_rounded_down() {
    let inverse = Expr::parse("1 / (1.00001e-3/h)", &|_| false).unwrap();
    assert_eq!(evaluate(&inverse, &[]).unwrap().show(), "999 h");
}

#[test]
fn a_lifetime_with_a_heavy_tail_is_not_shown_as_negative() {
    // The median of 1/λ² is 1/ln²2 = 2.08.
    let least = of("1 / a^2", &[rate("a", 0, 0)]).worst_mean(Side::Above);
    assert!(least > 0.8, "{least}");
}
