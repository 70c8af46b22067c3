//! The part of a mean that lies where several roots are far out at once, which samples seldom reach.

use super::draws::{Draws, SCORES};
use crate::solve::special::{normal_cdf, normal_quantile};
use std::f64::consts::TAU;

fn bell(score: f64) -> f64 {
    (-0.5 * score * score).exp() / TAU.sqrt()
}

/// The mean, if the result is a sum of products in which no root stands twice: its value at the roots' means.
/// Each root over which the result averages to less than that lowers it in proportion.
///
/// This sees a product that is too rare to leave any mark on the samples.
pub fn least_mean(draws: &Draws) -> f64 {
    // An average over so few nodes cannot place a jump.
    if draws.centre <= 0.0 || draws.branches.is_some() {
        return f64::NEG_INFINITY;
    }
    let share = |body: &[f64]| {
        let changes =
            SCORES.iter().zip(body).map(|(&z, value)| bell(z) * (value / draws.centre - 1.0));
        let share = 1.0 + changes.sum::<f64>();
        // An undefined share lowers nothing.
        if share < 1.0 { share.max(0.0) } else { 1.0 }
    };
    draws.centre * draws.bodies().map(share).product::<f64>()
}

/// What the tail beyond the `sorted` samples may add to the mean, if it goes on as a lognormal one.
///
/// This sees powers and shared roots. The slope is the lower of the upper limits from two stretches of the
/// tail, so that a jump in one of them is not taken for growth.
pub fn beyond_the_samples(sorted: &[f64], deviations: f64) -> f64 {
    let count = sorted.len() as f64;
    // For the sample of each of three ranks: its logarithm, its normal score, and the variance of that score.
    let [near, middle, far] = [0.75, 0.5, 0.25].map(|power| {
        let rank = count.powf(power).ceil();
        let score = -normal_quantile(rank / (count + 1.0));
        (sorted[sorted.len() - rank as usize].ln(), score, rank / (count * bell(score)).powi(2))
    });
    let slopes = [(near, middle), (middle, far)].map(|(low, high)| {
        let span = high.1 - low.1;
        (high.0 - low.0) / span * (1.0 + deviations * high.2.sqrt() / span)
    });
    if !slopes.iter().all(|slope| slope.is_finite()) {
        return 0.0;
    }
    let (slope, last) = (slopes[0].min(slopes[1]), -normal_quantile(count.recip()));
    let whole = (middle.0 - slope * middle.1 + 0.5 * slope * slope).exp();
    // The greatest sample stands for some of it already.
    whole * normal_cdf(slope - last) - sorted[sorted.len() - 1] / count
}
