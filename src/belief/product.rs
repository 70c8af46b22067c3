//! The product of two independent values.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Law;
use super::law::{at_score, corner_scores, over_scores, score_of};
use crate::solve::quadrature::Integral;
use crate::solve::roots::least;
use crate::solve::special::normal_quantile;

/// The product of two independent values.
pub fn independent_product(a: Arc<dyn Law>, b: Arc<dyn Law>) -> Arc<dyn Law> {
    Arc::new(Independent {
        factors: [a, b].map(|law| Factor { law, nodes: Mutex::default() }),
        narrower: OnceLock::new(),
    })
}

/// a·b, where a value that is surely zero cancels even an unbounded one.
pub fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

#[derive(Debug)]
struct Factor {
    law: Arc<dyn Law>,
    /// Its quantiles by score. Every integral asks for much the same ones.
    nodes: Mutex<FxHashMap<u64, f64>>,
}

impl Factor {
    const MOST_NODES: usize = 1 << 14;

    fn at(&self, z: f64) -> f64 {
        let nodes = || self.nodes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&x) = nodes().get(&z.to_bits()) {
            return x;
        }
        let x = at_score(&*self.law, z);
        let mut nodes = nodes();
        if nodes.len() < Self::MOST_NODES {
            nodes.insert(z.to_bits(), x);
        }
        x
    }
}

#[derive(Debug)]
struct Independent {
    factors: [Factor; 2],
    narrower: OnceLock<usize>,
}

impl Independent {
    fn laws(&self) -> [&dyn Law; 2] {
        self.factors.each_ref().map(|factor| &*factor.law)
    }

    /// The mean, over the narrower factor, of the wider one's `tail` at x over it, which changes slowly.
    fn tail(&self, x: f64, tail: impl Fn(&dyn Law, f64) -> f64) -> Integral {
        let first = *self.narrower.get_or_init(|| {
            let [a, b] = self.laws().map(|law| law.upper_quantile(0.05) / law.quantile(0.05));
            usize::from(b < a || a.is_nan())
        });
        let (narrow, wide) = (&self.factors[first], self.laws()[1 - first]);
        let mut corners = corner_scores(&*narrow.law);
        corners.extend(wide.corners().into_iter().map(|corner| score_of(&*narrow.law, x / corner)));
        over_scores(|z| tail(wide, x / narrow.at(z)), corners)
    }
}

impl Law for Independent {
    fn mean(&self) -> f64 {
        let [a, b] = self.laws();
        times(a.mean(), b.mean())
    }

    fn cdf(&self, x: f64) -> f64 {
        let above = self.sf(x);
        if above < 0.99 || x <= 0.0 {
            1.0 - above
        } else {
            self.tail(x, |law, x| law.cdf(x)).at_least().max(0.0)
        }
    }

    fn sf(&self, x: f64) -> f64 {
        if x <= 0.0 { 1.0 } else { self.tail(x, |law, x| law.sf(x)).at_most().min(1.0) }
    }

    fn point(&self, below: f64, above: f64) -> f64 {
        let [a, b] = self.laws();
        if below <= 0.0 || above <= 0.0 {
            return times(a.quantile(below), b.quantile(below));
        }
        let z = if below < above { normal_quantile(below) } else { -normal_quantile(above) };
        let short_by = |x| {
            if below < above {
                z - normal_quantile(self.cdf(x))
            } else {
                z + normal_quantile(self.sf(x))
            }
        };
        let x = least(short_by, at_score(a, 0.7 * z) * at_score(b, 0.7 * z), 1e-9);
        // A factor that may be exactly zero meets the condition at every positive x.
        if x > f64::MIN_POSITIVE { x } else { 0.0 }
    }

    fn mean_loss(&self, loss: &dyn Fn(f64) -> f64) -> f64 {
        let ([a, b], [of_a, of_b]) = (&self.factors, self.laws().map(corner_scores));
        let given = |x| over_scores(|z| loss(times(x, b.at(z))), of_b.clone()).at_most();
        over_scores(|z| given(a.at(z)), of_a).at_most()
    }

    fn corners(&self) -> Vec<f64> {
        let [a, b] = self.laws().map(|law| law.corners());
        a.iter().flat_map(|a| b.iter().map(move |b| a * b)).take(16).collect()
    }
}
