//! The product of two values under the worst dependence between them.

use std::sync::{Arc, OnceLock};

use super::Law;
use super::law::{at_score, corner_scores, over_scores};
use super::product::times;
use crate::solve::roots::lowest;
use crate::solve::special::{logistic, normal_cdf, normal_quantile};

/// Sampling asks for thousands of quantiles. The best share of the tail is searched for only at
/// scores this far apart, out to `REACH` steps each way, and polished from there.
const STEP: f64 = 1.0 / 32.0;
const REACH: usize = 160;

/// The worst case of a product over every dependence between its factors.
pub fn worst_product(a: Arc<dyn Law>, b: Arc<dyn Law>) -> Arc<dyn Law> {
    let shares = vec![OnceLock::new(); 2 * REACH + 1];
    Arc::new(Worst { a, b, mean: OnceLock::new(), splits: OnceLock::new(), shares })
}

/// Makarov's bound (1981): ab exceeds st only if a exceeds s or b exceeds t. Every split of a limit
/// into s and t gives a true bound, so a search that misses the best split errs on the safe side.
#[derive(Debug)]
struct Worst {
    a: Arc<dyn Law>,
    b: Arc<dyn Law>,
    mean: OnceLock<f64>,
    /// Values of each factor from which the search starts.
    splits: OnceLock<[Vec<f64>; 2]>,
    shares: Vec<OnceLock<f64>>,
}

impl Worst {
    /// A value that is passed with at most the probability q, which the factors share with these log-odds.
    fn bound(&self, q: f64, share: f64) -> f64 {
        self.a.upper_quantile(q * logistic(share)) * self.b.upper_quantile(q * logistic(-share))
    }

    /// The best share, and its bound.
    fn search(&self, q: f64) -> (f64, f64) {
        const SHARES: [f64; 11] = [-36.0, -16.0, -8.0, -4.0, -2.0, 0.0, 2.0, 4.0, 8.0, 16.0, 36.0];
        lowest_near(|share| self.bound(q, share), &SHARES)
    }

    /// The bound at the foot of a parabola round a nearby tail's best share. None unless the parabola fits.
    fn polish(&self, q: f64) -> Option<f64> {
        const WIDTH: f64 = 0.03;
        let steps = (normal_quantile(q) / STEP).round();
        let known = self.shares.get(usize::try_from((steps + REACH as f64) as i64).ok()?)?;
        let share = *known.get_or_init(|| self.search(normal_cdf(steps * STEP)).0);
        let [left, middle, right] =
            [-WIDTH, 0.0, WIDTH].map(|offset| self.bound(q, share + offset));
        let (slope, curvature) = (0.5 * (right - left), left + right - 2.0 * middle);
        let foot =
            (slope.abs() < curvature).then(|| self.bound(q, share - WIDTH * slope / curvature))?;
        ((middle - 0.5 * slope * slope / curvature - foot).abs() < 1e-6 * foot).then_some(foot)
    }
}

/// The lowest point of `f`, and its value, among the rising `points` and on either side of the best of them.
fn lowest_near(f: impl Fn(f64) -> f64, points: &[f64]) -> (f64, f64) {
    let values = points.iter().map(|&x| f(x)).enumerate().filter(|(_, value)| !value.is_nan());
    let Some((best, value)) = values.min_by(|a, b| a.1.total_cmp(&b.1)) else {
        return (0.0, f64::INFINITY);
    };
    let between =
        lowest(f, points[best.saturating_sub(1)], points[(best + 1).min(points.len() - 1)]);
    if between.1 < value { between } else { (points[best], value) }
}

impl Law for Worst {
    /// The mean is greatest when the two factors rise together.
    fn mean(&self) -> f64 {
        *self.mean.get_or_init(|| {
            let (a, b) = (&*self.a, &*self.b);
            let corners = [corner_scores(a), corner_scores(b)].concat();
            over_scores(|z| times(at_score(a, z), at_score(b, z)), corners).at_most()
        })
    }

    /// Jensen's inequality holds under every dependence, and is tight where the loss is small.
    fn mean_loss(&self, loss: &dyn Fn(f64) -> f64) -> f64 {
        loss(self.mean())
    }

    fn sf(&self, x: f64) -> f64 {
        if x <= 0.0 {
            return 1.0;
        }
        let [of_a, of_b] = self.splits.get_or_init(|| {
            [&*self.a, &*self.b]
                .map(|law| (-6..=9).map(|z| at_score(law, z.into())).chain(law.corners()).collect())
        });
        let mut splits: Vec<f64> =
            of_a.iter().map(|s| s.ln()).chain(of_b.iter().map(|t| (x / t).ln())).collect();
        splits.retain(|split| split.is_finite());
        splits.sort_by(f64::total_cmp);
        splits.dedup_by(|a, b| *a - *b < SAME_SPLIT);
        lowest_near(|split| self.a.sf(split.exp()) + self.b.sf(x / split.exp()), &splits).1.min(1.0)
    }

    fn point(&self, _: f64, q: f64) -> f64 {
        self.polish(q).unwrap_or_else(|| self.search(q).1)
    }
}

/// Splits closer than this in ln x are one, so that the best has a neighbour on each side.
const SAME_SPLIT: f64 = 1e-13;
