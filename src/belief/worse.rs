//! The worse of two beliefs, question by question.

use super::{Law, Scale};
use std::sync::Arc;

#[derive(Debug)]
pub(super) struct Worse(pub [Arc<dyn Law>; 2]);

impl Worse {
    fn highest(&self, figure: impl Fn(&dyn Law) -> f64) -> f64 {
        figure(&*self.0[0]).max(figure(&*self.0[1]))
    }
}

impl Law for Worse {
    fn mean(&self) -> f64 {
        self.highest(|law| law.mean())
    }

    fn cdf(&self, x: f64) -> f64 {
        -self.highest(|law| -law.cdf(x))
    }

    fn sf(&self, x: f64) -> f64 {
        self.highest(|law| law.sf(x))
    }

    fn point(&self, below: f64, above: f64) -> f64 {
        self.highest(|law| law.point(below, above))
    }

    fn survival(&self, scale: Scale, further: f64) -> f64 {
        -self.highest(|law| -law.survival(scale, further))
    }

    fn mean_loss(&self, loss: &dyn Fn(f64) -> f64) -> f64 {
        self.highest(|law| law.mean_loss(loss))
    }

    fn corners(&self) -> Vec<f64> {
        self.0.iter().flat_map(|law| law.corners()).collect()
    }
}
