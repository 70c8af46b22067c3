//! The worst case of a partial belief, against Bayes' rule applied to priors that fit it.

use rand::RngExt;

use super::{assert_close, power, seen};
use crate::belief::*;
use crate::solve::random::{Stream, stream};

/// An aim, its worst case, and the function of the value whose posterior mean that bounds.
type Question<'a> = (Aim, f64, &'a dyn Fn(f64) -> f64);

/// The posterior mean of `f` under a prior given as values with their probabilities.
fn expected(prior: &[(f64, f64)], scale: Scale, seen: Observed, f: impl Fn(f64) -> f64) -> f64 {
    let weight = |&(x, p): &(f64, f64)| {
        p * x.powi(seen.failures as i32) * survives(scale, x, seen.survived(scale))
    };
    prior.iter().map(|point| weight(point) * f(point.0)).sum::<f64>()
        / prior.iter().map(weight).sum::<f64>()
}

fn survives(scale: Scale, x: f64, exposure: f64) -> f64 {
    (exposure * if scale == Scale::Rate { -x } else { (-x).ln_1p() }).exp()
}

/// One to three values from `value`, which share `mass` at random.
fn scatter(random: &mut Stream, mass: f64, value: impl Fn(&mut Stream) -> f64) -> Vec<(f64, f64)> {
    let shares: Vec<f64> =
        (0..random.random_range(1..4)).map(|_| power(random, -2.0, 0.0)).collect();
    shares.iter().map(|share| (value(random), mass * share / shares.iter().sum::<f64>())).collect()
}

#[test]
fn no_prior_that_fits_is_worse_than_the_worst_case_and_one_is_as_bad() {
    let mut random = stream(1, "partial");
    for _ in 0..400 {
        let scale = if random.random() { Scale::Rate } else { Scale::Demands };
        let (size, confidence) = (power(&mut random, -10.0, -2.0), random.random_range(0.05..0.99));
        let seen = seen(random.random_range(0..5), 5.0 + power(&mut random, -2.0, 1.5) / size);
        let goal = if seen.failures == 0 && random.random_bool(0.3) { 0.0 } else { size };
        let floor = goal * power(&mut random, -3.0, 0.0);
        let (limit, further) =
            (size * power(&mut random, 0.0, 1.5), (power(&mut random, -2.0, 0.0) / size).ceil());
        let belief = Prior::Partial { goal, confidence, floor };
        let law = belief.posterior(scale, seen);
        let (doubt, mean, risk) =
            (law.sf(limit), law.mean(), 1.0 - survival(&*law, scale, further));
        let questions: [Question; 3] = [
            (Aim::Confidence { limit, confidence }, doubt, &|x| {
                f64::from(x >= limit * (1.0 - 1e-14))
            }),
            (Aim::Mean { limit }, mean, &|x| x),
            (Aim::Survive { further, confidence }, risk, &|x| 1.0 - survives(scale, x, further)),
        ];
        for (aim, worst, f) in questions {
            let masses = belief.worst_prior(scale, seen, aim).expect("the belief is partial");
            assert_close(
                masses.iter().map(|mass| mass.posterior * f(mass.value)).sum(),
                worst,
                1e-8,
            );
            let worst_prior = masses.map(|mass| (mass.value, mass.prior));
            assert!((floor..=goal).contains(&worst_prior[0].0) && worst_prior[1].0 > goal);
            assert_close(expected(&worst_prior, scale, seen, f), worst, 1e-8);
            for _ in 0..30 {
                let within = |random: &mut Stream| {
                    floor + (goal - floor) * random.random_range(-1.0..2.0_f64).clamp(0.0, 1.0)
                };
                let beyond = |random: &mut Stream| {
                    let gap = (worst_prior[1].0 - goal)
                        * 10_f64.powf(random.random_range(-1.4..1.4_f64).powi(3));
                    (goal + gap).min(if scale == Scale::Rate { f64::MAX } else { 1.0 })
                };
                let prior = [
                    scatter(&mut random, confidence, within),
                    scatter(&mut random, 1.0 - confidence, beyond),
                ]
                .concat();
                assert!(
                    expected(&prior, scale, seen, f) <= worst * (1.0 + 1e-8),
                    "{aim:?} {seen:?} {prior:?}"
                );
            }
        }
    }
}

/// Zhao et al. (2019) give 69 million, 476 million, 3.88e9 and 7.89e10 miles.
#[test]
fn the_miles_that_a_driverless_car_needs() {
    for (confidence, limit, failures, miles) in [
        (0.9, 1.09e-8, 0, 69e6),
        (0.1, 1.09e-8, 0, 476e6),
        (0.9, 4.12e-9, 1, 3.88e9),
        (0.9, 8.72e-9, 43, 7.89e10),
    ] {
        let prior = Prior::Partial { goal: 1.09e-10, confidence, floor: 1e-15 };
        let aim = Aim::Confidence { limit, confidence: 0.95 };
        assert_close(required_exposure(&prior, Scale::Rate, failures, aim), miles, 4e-3);
    }
}

#[test]
fn no_testing_supports_the_goal_itself() {
    let prior = Prior::Partial { goal: 1e-6, confidence: 0.9, floor: 0.0 };
    for aim in [Aim::Confidence { limit: 1e-6, confidence: 0.5 }, Aim::Mean { limit: 1e-6 }] {
        assert_eq!(required_exposure(&prior, Scale::Rate, 0, aim), f64::INFINITY);
    }
}

#[test]
fn one_failure_ends_all_confidence_if_the_floor_is_zero() {
    for goal in [0.0, 1e-6] {
        for (scale, most) in [(Scale::Rate, f64::INFINITY), (Scale::Demands, 1.0)] {
            let law = Prior::Partial { goal, confidence: 0.99, floor: 0.0 }
                .posterior(scale, seen(1, 1e9));
            assert_eq!([law.cdf(0.5), law.mean(), law.quantile(0.05)], [0.0, most, most]);
            assert_eq!(survival(&*law, scale, 1.0), 0.0);
        }
    }
}

#[test]
fn before_testing_the_doubt_may_lie_anywhere() {
    let prior = Prior::Partial { goal: 1e-3, confidence: 0.9, floor: 1e-6 };
    let [rate, demands] =
        [Scale::Rate, Scale::Demands].map(|scale| prior.posterior(scale, Observed::default()));
    assert_eq!(
        (rate.mean(), rate.quantile(0.5), rate.quantile(0.95)),
        (f64::INFINITY, 1e-3, f64::INFINITY)
    );
    assert_close(rate.cdf(1.0), 0.9, 1e-14);
    assert_close(survival(&*rate, Scale::Rate, 100.0), 0.9 * (-0.1_f64).exp(), 1e-12);
    assert_close(demands.mean(), 0.9 * 1e-3 + 0.1, 1e-12);
}
