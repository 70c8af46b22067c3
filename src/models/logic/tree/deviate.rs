//! The random deviates of Open-PSA, as uncertain values.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::belief::{Observed, Prior, Scale};
use crate::solve::special::normal_quantile;
use crate::units::Unit;
use crate::value::{Root, Sampling, Value};

pub struct Deviate {
    name: String,
    pub mean: f64,
    /// Its element and its arguments, as read.
    pub written: (String, Vec<f64>),
    law: Law,
}

enum Law {
    Known(Prior, Scale),
    /// The value at each level from 0 to 1.
    Quantile(Arc<dyn Fn(f64) -> f64 + Send + Sync>),
}

impl Deviate {
    /// How many elements a deviate of this kind holds. None if it is no deviate.
    pub fn arguments(kind: &str) -> Option<RangeInclusive<usize>> {
        match kind {
            "uniform-deviate" | "normal-deviate" | "gamma-deviate" | "beta-deviate" => Some(2..=2),
            "lognormal-deviate" => Some(2..=3),
            "histogram" => Some(2..=usize::MAX),
            _ => None,
        }
    }

    /// The error says what the arguments should have been.
    pub fn new(name: String, kind: &str, x: &[f64]) -> Result<Self, &'static str> {
        let require = |sound: bool, needs| if sound { Ok(()) } else { Err(needs) };
        let lognormal = |location: f64, spread: f64| -> Result<(f64, Law), &'static str> {
            let (median, error_factor) = (location.exp(), (spread * normal_quantile(0.95)).exp());
            let sound = median > 0.0 && error_factor > 1.0 && error_factor.is_finite();
            require(sound, "a spread above 0 and a median in range")?;
            let law = Law::Known(Prior::Lognormal { median, error_factor }, Scale::Rate);
            Ok(((location + spread * spread / 2.0).exp(), law))
        };
        require(x.iter().all(|x| x.is_finite()), "finite numbers")?;
        let (mean, law) = match (kind, x) {
            ("uniform-deviate", &[low, high]) => {
                require(low <= high, "its lower bound first")?;
                let quantile = move |level: f64| low + level * (high - low);
                ((low + high) / 2.0, Law::Quantile(Arc::new(quantile)))
            }
            ("normal-deviate", &[mean, spread]) => {
                require(spread > 0.0, "a mean, then a standard deviation above 0")?;
                (mean, Law::Quantile(Arc::new(move |level| mean + spread * normal_quantile(level))))
            }
            ("gamma-deviate", &[shape, scale]) => {
                let sound = shape > 0.0 && scale > 0.0 && scale.recip().is_finite();
                require(sound, "a shape and a scale above 0")?;
                let prior = Prior::Gamma { shape, exposure: 1.0 / scale };
                (shape * scale, Law::Known(prior, Scale::Rate))
            }
            ("beta-deviate", &[a, b]) => {
                require(a > 0.0 && b > 0.0, "two shapes above 0")?;
                (a / (a + b), Law::Known(Prior::Beta { a, b }, Scale::Demands))
            }
            ("lognormal-deviate", &[location, spread]) => lognormal(location, spread)?,
            ("lognormal-deviate", &[mean, factor, level]) => {
                let sound = mean > 0.0 && factor > 1.0 && level > 0.5 && level < 1.0;
                require(
                    sound,
                    "a mean above 0, an error factor above 1 and a level between 0.5 and 1",
                )?;
                let spread = factor.ln() / normal_quantile(level);
                (mean, lognormal(mean.ln() - spread * spread / 2.0, spread)?.1)
            }
            _ => histogram(x)
                .ok_or("rising bounds, and weights that are not negative and not all 0")?,
        };
        require(mean.is_finite(), "a finite mean")?;
        Ok(Self { name, mean, written: (kind.into(), x.into()), law })
    }

    pub fn value(&self, sampling: Sampling) -> Value {
        let drawn = |prior: &Prior, scale| {
            let law = prior.posterior(scale, Observed::default());
            Value::uncertain(Root::new(&self.name), law, Unit::NUMBER, sampling)
        };
        match &self.law {
            Law::Known(prior, scale) => drawn(prior, *scale),
            Law::Quantile(quantile) => {
                let (level, quantile) = (drawn(&Prior::Uniform, Scale::Demands), quantile.clone());
                Value::map(&[level], Unit::NUMBER, move |level| quantile(level[0]))
                    .with_mean(self.mean)
            }
        }
    }
}

/// From the lowest bound, then each bin's upper bound and weight. The density is level within a bin.
fn histogram(x: &[f64]) -> Option<(f64, Law)> {
    let (mut bins, mut low, mut total, mut moment) = (Vec::new(), x[0], 0.0, 0.0);
    for pair in x[1..].chunks_exact(2) {
        let (high, weight) = (pair[0], pair[1]);
        if high <= low || weight < 0.0 {
            return None;
        }
        bins.extend((weight > 0.0).then_some((total, weight, low, high)));
        (total, moment, low) = (total + weight, moment + weight * (low + high) / 2.0, high);
    }
    let quantile = move |level: f64| {
        let (before, weight, low, high) =
            bins[bins.partition_point(|bin| bin.0 <= level * total).max(1) - 1];
        low + (high - low) * (level * total - before) / weight
    };
    (total > 0.0).then(|| (moment / total, Law::Quantile(Arc::new(quantile))))
}
