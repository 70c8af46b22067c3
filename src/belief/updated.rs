//! Bayes' theorem by quadrature, for a prior or a likelihood that has no conjugate.

use std::fmt::Debug;
use std::sync::Arc;

use super::numeric::{DEPTH, Density, Numeric};
use super::{Law, Scale};
use crate::solve::roots::lowest;

/// A peak is looked for this far beyond the outermost landmarks.
const REACH: f64 = 60.0;
/// Past these log-odds a probability rounds to 1.
const NEARLY_ONE: f64 = 30.0;

/// A prior over ln x for a rate, or logit x for demands.
pub(super) trait Shape: Send + Sync + Debug {
    /// ln of the density, up to a constant.
    fn ln(&self, variable: f64) -> f64;

    /// Points between any two of which the density has at most one peak.
    fn landmarks(&self) -> Vec<f64>;

    /// See [`Density::widest_panel`].
    fn widest_panel(&self, _variable: f64) -> f64 {
        f64::INFINITY
    }
}

/// x^failures × exp(−survived × x), or for demands x^failures × (1 − detection × x)^survived.
#[derive(Clone, Copy, Debug)]
pub(super) struct Likelihood {
    pub scale: Scale,
    pub failures: f64,
    pub survived: f64,
    pub detection: f64,
}

impl Likelihood {
    /// ln of its ratio between `offset` from a value and that value, which loses no digits to large counts.
    fn ln_ratio(self, value: f64, offset: f64) -> f64 {
        let growth = value * offset.min(DEPTH).exp_m1();
        if self.scale == Scale::Rate {
            return self.failures * offset - self.survived * growth;
        }
        let ln_growth = growth.ln_1p() + (offset - DEPTH).max(0.0);
        let (ln_ratio, seen) = (offset - ln_growth, self.detection * value);
        let ln_passing = if self.detection < 1.0 {
            (-seen * ln_ratio.exp_m1() / (1.0 - seen)).max(-1.0).ln_1p()
        } else {
            -ln_growth
        };
        self.failures * ln_ratio + self.survived * ln_passing
    }

    pub fn update(self, prior: Arc<dyn Shape>) -> Arc<dyn Law> {
        let highest = if self.scale == Scale::Rate { DEPTH } else { NEARLY_ONE };
        let mut marks = prior.landmarks();
        if self.survived > 0.0 {
            marks.push(((self.failures + 1.0) / (self.detection * self.survived)).ln());
        }
        marks.iter_mut().for_each(|mark| *mark = mark.clamp(-DEPTH, highest));
        let (origin, value) = marks.last().map_or((0.0, 0.0), |&u| (u, self.scale.at_logarithm(u)));
        let depth = |u: f64| -prior.ln(u) - self.ln_ratio(value, u - origin);
        marks.sort_by(f64::total_cmp);
        marks.dedup();
        let lower = |a: (f64, f64), b: (f64, f64)| if b.1 < a.1 { b } else { a };
        let mut best = marks.iter().map(|&u| (u, depth(u))).fold((origin, f64::INFINITY), lower);
        let low = marks.iter().rfind(|&&u| u < best.0).map_or(best.0 - REACH, |&u| u);
        let high = marks.iter().find(|&&u| u > best.0).map_or(best.0 + REACH, |&u| u);
        best = lower(best, lowest(depth, low, high.min(highest)));
        let (peak, _) = lower(best, lowest(depth, best.0 - 1e-3, best.0 + 1e-3));
        let (mode, at_peak) = (self.scale.at_logarithm(peak), prior.ln(peak));
        let density = Updated { prior, likelihood: self, peak, mode, at_peak };
        Arc::new(Numeric::new(self.scale, peak, density))
    }
}

#[derive(Debug)]
struct Updated {
    prior: Arc<dyn Shape>,
    likelihood: Likelihood,
    peak: f64,
    /// x at the peak.
    mode: f64,
    at_peak: f64,
}

impl Density for Updated {
    fn ln(&self, offset: f64) -> f64 {
        self.prior.ln(self.peak + offset) - self.at_peak
            + self.likelihood.ln_ratio(self.mode, offset)
    }

    fn widest_panel(&self, variable: f64) -> f64 {
        self.prior.widest_panel(variable)
    }
}
