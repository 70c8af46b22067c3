//! A prior fitted to stated quantiles.

use super::{Point, minimise};
use crate::belief::lognormal::Z_95;
use crate::belief::{Observed, Prior, Scale};
use crate::solve::roots::least;
use crate::solve::special::{normal_cdf, normal_quantile};

/// The kind of distribution to fit. Gamma is for rates and beta for demands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Lognormal,
    Gamma,
    Beta,
}

/// "I am this sure that the value is below that."
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statement {
    pub probability: f64,
    pub value: f64,
}

/// The logarithm of the shape, or of 1/σ², beyond which a fit has run away.
const SHARPNESS: std::ops::RangeInclusive<i8> = -7..=20;

/// Fits two or more statements, which rise in both probability and value. None if the fit does not converge.
///
/// The fit is by least squares in the logarithms of the quantiles. Where it cannot meet every
/// statement, it is then moved up until it is nowhere more hopeful than the expert.
pub fn fit(family: Family, scale: Scale, statements: &[Statement]) -> Option<Prior> {
    let misses = |point| {
        statements
            .iter()
            .map(move |s| family.ln_quantile(scale, point, s.probability) - s.value.ln())
    };
    let centred = |sharpness: i8| {
        let centre = |at: Point| [at[0] - misses(at).sum::<f64>() / statements.len() as f64, at[1]];
        let start = [statements[0].value.ln(), sharpness.into()];
        [start, centre(centre(start))]
    };
    let cost = |point| misses(point).map(|miss| miss * miss).sum::<f64>().sqrt();
    let [location, sharpness] = minimise(&cost, SHARPNESS.flat_map(centred))?;
    let hope = |raise: f64| {
        misses([location + raise, sharpness]).fold(f64::MIN, |most, miss| most.max(-miss))
    };
    let location = location + least(hope, 1e-3, 1e-9);
    let sound = (f64::from(*SHARPNESS.start())..f64::from(*SHARPNESS.end())).contains(&sharpness);
    (sound && location.abs() < 200.0).then(|| family.prior([location, sharpness]))
}

impl Family {
    /// The location is ln of the median, the mean or the mean's odds.
    fn prior(self, [location, sharpness]: Point) -> Prior {
        let (shape, weight) = (sharpness.exp(), (sharpness - location).exp());
        match self {
            Self::Lognormal => Prior::Lognormal {
                median: location.exp(),
                error_factor: (Z_95 / shape.sqrt()).exp(),
            },
            Self::Gamma => Prior::Gamma { shape, exposure: weight },
            Self::Beta => Prior::Beta { a: shape, b: weight },
        }
    }

    fn ln_quantile(self, scale: Scale, point: Point, probability: f64) -> f64 {
        if self != Self::Lognormal {
            return self
                .prior(point)
                .posterior(scale, Observed::default())
                .quantile(probability)
                .ln();
        }
        // The statements must hold after the cut at 1, which would otherwise make the prior more hopeful.
        let sigma = (-0.5 * point[1]).exp();
        let kept = if scale == Scale::Demands { normal_cdf(-point[0] / sigma) } else { 1.0 };
        point[0] + sigma * normal_quantile(probability * kept)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::solve::random::stream;

    fn stated(pairs: &[(f64, f64)]) -> Vec<Statement> {
        pairs.iter().map(|&(probability, value)| Statement { probability, value }).collect()
    }

    /// Each fitted quantile over the stated one.
    fn ratios(family: Family, scale: Scale, statements: &[Statement]) -> Vec<f64> {
        let prior =
            fit(family, scale, statements).unwrap_or_else(|| panic!("{family:?} {statements:?}"));
        let law = prior.posterior(scale, Observed::default());
        statements
            .iter()
            .map(|statement| law.quantile(statement.probability) / statement.value)
            .collect()
    }

    const FAMILIES: [(Family, Scale); 4] = [
        (Family::Lognormal, Scale::Rate),
        (Family::Lognormal, Scale::Demands),
        (Family::Gamma, Scale::Rate),
        (Family::Beta, Scale::Demands),
    ];

    #[test]
    fn two_statements_are_met_exactly() {
        let mut random = stream(1, "statements");
        for _ in 0..25 {
            let (p, high) =
                (random.random_range(0.05..0.9), 10_f64.powf(random.random_range(-13.0..-2.0)));
            let low = high / 10_f64.powf(random.random_range(0.05..2.0));
            let statements =
                stated(&[(p, low), (1.0 - (1.0 - p) * random.random_range(0.02..0.3), high)]);
            for (family, scale) in FAMILIES {
                let ratios = ratios(family, scale, &statements);
                assert!(
                    ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-7),
                    "{family:?} {statements:?} {ratios:?}"
                );
            }
        }
    }

    #[test]
    fn statements_about_a_probability_hold_after_the_cut_at_one() {
        let ratios = ratios(Family::Lognormal, Scale::Demands, &stated(&[(0.5, 0.02), (0.9, 0.3)]));
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-7), "{ratios:?}");
    }

    #[test]
    fn a_fit_that_misses_is_never_more_hopeful_than_a_statement() {
        for (family, scale) in FAMILIES {
            let ratios = ratios(family, scale, &stated(&[(0.5, 1e-6), (0.9, 2e-6), (0.99, 1e-3)]));
            let least = ratios.iter().copied().fold(f64::MAX, f64::min);
            assert!((least - 1.0).abs() < 1e-7 && ratios[1] > 2.0, "{family:?} {ratios:?}");
        }
    }

    #[test]
    fn a_fit_that_runs_away_is_refused() {
        let statements = stated(&[(0.5, 1e-15), (0.500_001, 1e-1)]);
        assert!(FAMILIES.iter().all(|&(family, scale)| fit(family, scale, &statements).is_none()));
    }
}
