//! Poisson probabilities, far into both tails.

/// All the counts whose probability is above about 1e-120.
pub(super) struct Poisson {
    first: usize,
    weights: Vec<f64>,
}

impl Poisson {
    /// Works outwards from the mode and normalises at the end, so nothing underflows (Fox & Glynn 1988).
    pub fn new(mean: f64) -> Self {
        const NEGLIGIBLE: f64 = 1e-120;
        let mode = mean as usize;
        let (mut weights, mut weight, mut first) = (vec![1.0], 1.0, mode);
        while first > 0 && weight > NEGLIGIBLE {
            weight *= first as f64 / mean;
            weights.push(weight);
            first -= 1;
        }
        weights.reverse();
        weight = 1.0;
        while weight > NEGLIGIBLE {
            weight *= mean / (first + weights.len()) as f64;
            weights.push(weight);
        }
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        Self { first, weights }
    }

    /// Whether every count that matters is above `count`.
    pub fn lies_above(mean: f64, count: usize) -> bool {
        (count as f64) < mean - 24.0 * mean.sqrt()
    }

    /// Each count with its probability.
    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.first..).zip(self.weights.iter().copied())
    }
}
