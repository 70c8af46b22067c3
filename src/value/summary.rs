//! What draws show, each figure with a one-sided 99 % allowance for sampling error.

use super::draws::{Draws, TAILS};
use super::{Side, joint};
use crate::belief::{Observed, Prior, Scale};

const RISK: f64 = 0.01;
/// The point that a standard normal variable passes with probability [`RISK`].
const DEVIATIONS: f64 = 2.326_347_874_040_841;

pub struct Summary {
    /// Undefined draws come last.
    pub sorted: Vec<f64>,
    mean: f64,
    /// The value at the stated means, if the samples were cut off short of them.
    stated: Option<f64>,
    may_be_higher_by: f64,
    may_be_lower_by: f64,
}

impl Summary {
    pub fn of(draws: &Draws) -> Self {
        let mut sorted: Vec<_> =
            draws.random.iter().map(|&draw| if draw.is_nan() { f64::NAN } else { draw }).collect();
        sorted.sort_by(f64::total_cmp);
        let count = sorted.len() as f64;
        let mean = sorted.iter().sum::<f64>() / count;
        // Scaled first, or the squares of very small probabilities would vanish.
        let scale = sorted.iter().fold(f64::MIN_POSITIVE, |scale, draw| scale.max(draw.abs()));
        let squares = sorted.iter().map(|draw| ((draw - mean) / scale).powi(2)).sum::<f64>();
        // Latin hypercube sampling has at most n/(n−1) times the variance of plain sampling (Owen 1997).
        let scatter = DEVIATIONS * scale * squares.sqrt() / (count - 1.0);
        let error = |sign: f64| {
            let alone: f64 =
                draws.tails().map(|tail| unreached(&tail, draws.centre, sign, count)).sum();
            let mut error = scatter + unseen(draws, sign, count) + alone;
            if sign > 0.0 && draws.probes.len() > 1 && error.is_finite() {
                let together = scatter + joint::beyond_the_samples(&sorted, DEVIATIONS);
                error = error.max(together).max(joint::least_mean(draws) - mean);
            }
            if error.is_nan() { f64::INFINITY } else { error }
        };
        let stated = Some(draws.centre).filter(|centre| draws.cut_off && !centre.is_nan());
        let mut summary = Self {
            mean,
            stated,
            may_be_higher_by: error(1.0),
            may_be_lower_by: error(-1.0),
            sorted,
        };
        let probed = draws.tails().flatten().chain(draws.branches.into_iter().flatten());
        if mean.is_finite() && probed.chain(draws.random.iter().copied()).all(|draw| draw >= 0.0) {
            // However wide the scatter, Markov's inequality puts such a mean above half the median.
            let floor = summary.bound(Side::Above, 0.5) / 2.0;
            summary.may_be_lower_by = summary.may_be_lower_by.min((mean - floor).max(0.0));
        }
        summary
    }

    /// That of the samples, unless the stated means give one that is worse for being on `side` of a limit.
    pub fn mean(&self, side: Side) -> f64 {
        self.stated.filter(|&stated| side.holds(self.mean, stated)).unwrap_or(self.mean)
    }

    /// How much worse than that the mean may be.
    pub fn error(&self, side: Side) -> f64 {
        let error = if side == Side::Below { self.may_be_higher_by } else { self.may_be_lower_by };
        // An infinite mean has moved by an undefined amount, which `max` takes for none.
        error - (self.mean(side) - self.mean).abs().max(0.0).min(error).min(f64::MAX)
    }

    /// An undefined mean is infinite.
    pub fn worst_mean(&self, side: Side) -> f64 {
        let mean = Some(self.mean(side)).filter(|mean| !mean.is_nan()).unwrap_or(f64::INFINITY);
        match (side, self.error(side)) {
            (Side::Below, error) => mean + error,
            (Side::Above, f64::INFINITY) => f64::NEG_INFINITY,
            (Side::Above, error) => mean - error,
        }
    }

    pub fn quantile(&self, level: f64) -> f64 {
        let draw =
            self.sorted[((level * self.sorted.len() as f64) as usize).min(self.sorted.len() - 1)];
        if draw.is_nan() { f64::INFINITY } else { draw }
    }

    pub fn confidence(&self, side: Side, limit: f64) -> f64 {
        least_share(
            self.sorted.iter().filter(|&&draw| side.holds(draw, limit)).count(),
            self.sorted.len(),
        )
    }

    pub fn bound(&self, side: Side, confidence: f64) -> f64 {
        let count = self.sorted.len();
        let (mut low, mut high) = (0, count + 1);
        while high - low > 1 {
            let middle = (low + high) / 2;
            *(if least_share(middle, count) >= confidence { &mut high } else { &mut low }) = middle;
        }
        let mut defined = self.sorted.iter().copied().filter(|draw| !draw.is_nan());
        match side {
            Side::Below => defined.nth(high - 1).unwrap_or(f64::INFINITY),
            Side::Above => defined.nth_back(high - 1).unwrap_or(f64::NEG_INFINITY),
        }
    }
}

/// The Clopper–Pearson lower bound on a probability that showed in `hits` of `count` samples.
fn least_share(hits: usize, count: usize) -> f64 {
    if hits == 0 {
        return 0.0;
    }
    let law = Prior::Beta { a: hits as f64, b: (count - hits + 1) as f64 };
    law.posterior(Scale::Demands, Observed::default()).quantile(RISK)
}

/// What a branch may add to the mean if it is just too rare to show in `count` samples.
fn unseen(draws: &Draws, sign: f64, count: f64) -> f64 {
    let rises = draws.branches.into_iter().flatten().map(|end| sign * (end - draws.centre));
    let rise =
        rises.map(|rise| if rise.is_nan() { f64::INFINITY } else { rise }).fold(0.0, f64::max);
    rise * -RISK.ln() / count
}

/// What one tail of one root may add to the mean from beyond the reach of `count` samples.
fn unreached(tail: &[f64; TAILS.len()], centre: f64, sign: f64, count: f64) -> f64 {
    if tail.iter().any(|value| value.is_nan()) {
        return f64::INFINITY;
    }
    let decades = TAILS.windows(2).zip(&tail[1..]).filter(|(span, _)| span[1] * count < 0.999);
    let parts: Vec<_> =
        decades.map(|(span, far)| (span[0] - span[1]) * (sign * (far - centre)).max(0.0)).collect();
    match parts[..] {
        // Decades that add as much as the one before never stop adding: the mean of 1/λ can be infinite.
        [.., before, last] if last > 0.9 * before && last > 1e-9 * centre.abs() => f64::INFINITY,
        [.., last] => parts.iter().sum::<f64>() + 9.0 * last,
        [] => 0.0,
    }
}
