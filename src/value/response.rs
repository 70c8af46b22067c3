//! How each sample of a result responds to one of its roots, learnt from runs of the model.
//!
//! A sample keeps its place in every root's law from run to run. So another belief about one root
//! only moves each sample along a curve of its own, and a few runs give those curves.

use super::draws::{Draws, levels};
use super::{Spread, Value};
use crate::solve::special::{normal_cdf, normal_quantile};
use std::sync::Arc;

/// A root's quantiles are interpolated between so many normal scores, this far apart.
const SCORES: usize = 97;
const STEP: f64 = 0.125;
/// A point replaces those this near it in ln x, whose slope would be mostly error.
const NEAR: f64 = 0.02;
/// The curves take some hundreds of bytes for each sample.
const MOST_SAMPLES: usize = 300_000;

pub struct Response {
    /// Where each sample's draw of the root lies among the scores.
    places: Vec<f64>,
    /// For each sample, ln of the result against ln of the root, from left to right.
    curves: Vec<Vec<(f64, f64)>>,
    /// The last run, whose probes of the far tails stand for those of an estimate.
    latest: Value,
}

impl Response {
    /// None unless the result is sampled from a root of that name. A worst case has steps, and gets none.
    pub fn new(result: &Value, root: &str) -> Option<Self> {
        let sampled =
            result.sampled().filter(|sampled| sampled.sampling.samples <= MOST_SAMPLES)?;
        let root = sampled.roots.iter().find(|own| own.name == root && !own.bound_only)?;
        let place = |&level: &f64| {
            (normal_quantile(level) / STEP + (SCORES / 2) as f64).clamp(0.0, SCORES as f64 - 1.001)
        };
        let places: Vec<_> = levels(root, sampled.sampling).0.iter().map(place).collect();
        Some(Self { curves: vec![Vec::new(); places.len()], places, latest: result.clone() })
    }

    /// ln of the root in each sample. None if nothing bounds it.
    fn draws(&self, root: &Value) -> Option<Vec<f64>> {
        let level = |score| normal_cdf((score as f64 - (SCORES / 2) as f64) * STEP);
        let known: [f64; SCORES] = std::array::from_fn(|score| ln(root.quantile(level(score))));
        let draw = |&place: &f64| {
            let below = place as usize;
            known[below] + (place - below as f64) * (known[below + 1] - known[below])
        };
        known.iter().all(|x| x.is_finite()).then(|| self.places.iter().map(draw).collect())
    }

    /// Adds a run of the model, unless the root is unbounded.
    pub fn learn(&mut self, root: &Value, result: &Value) {
        let Some(inputs) = self.draws(root) else { return };
        let results = result.spread().map(|uncertain| uncertain.draws());
        for (sample, (curve, x)) in self.curves.iter_mut().zip(inputs).enumerate() {
            let y = results.as_ref().map_or_else(|| result.mean(), |draws| draws.random[sample]);
            curve.retain(|point| (point.0 - x).abs() > NEAR);
            curve.insert(curve.partition_point(|point| point.0 < x), (x, ln(y)));
        }
        if result.is_sampled() {
            self.latest = result.clone();
        }
    }

    /// The result as a run would about give it. None before two runs that differ, or if it is ever negative.
    pub fn estimate(&self, root: &Value) -> Option<Value> {
        self.curves.iter().find(|curve| curve.len() > 1)?;
        let along = |(curve, x): (&Vec<(f64, f64)>, f64)| {
            let left =
                curve.partition_point(|point| point.0 < x).min(curve.len() - 1).saturating_sub(1);
            let (a, b) = (curve[left], curve.get(left + 1));
            let slope = b.map_or(0.0, |b| (b.1 - a.1) / (b.0 - a.0));
            Some((a.1 + slope * (x - a.0)).exp()).filter(|y| !y.is_nan())
        };
        let random = self.curves.iter().zip(self.draws(root)?).map(along).collect::<Option<_>>()?;
        let latest = self.latest.spread()?;
        let draws = Draws { random, ..Arc::unwrap_or_clone(latest.draws()) };
        Some(Value {
            spread: Spread::drawn(latest.sampling, latest.roots.clone(), draws),
            ..self.latest.clone()
        })
    }
}

/// Finite at zero, and undefined below it.
fn ln(x: f64) -> f64 {
    (x + f64::MIN_POSITIVE).ln()
}
