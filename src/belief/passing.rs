//! The chance that a test plan passes a system whose true value is known.

use super::{Aim, Observed, Prior, Scale, required_exposure};
use crate::solve::roots::least;
use crate::solve::special::{ln_gamma, ln_rising_remainder};

/// The chances of having passed with at most 0, 1, 2… failures, when testing goes on after each.
///
/// The test passes as soon as it reaches the exposure `boundary[j]` with only j failures. The
/// boundary never falls. The first chance is that of the test of fixed length.
pub fn pass_chances(scale: Scale, value: f64, boundary: &[f64]) -> Vec<f64> {
    let mut first_passes: Vec<f64> = Vec::new();
    let mut total = 0.0;
    let mut chances = Vec::new();
    for (j, &exposure) in boundary.iter().enumerate() {
        // A path on the boundary at j meets it for the first time there, or met it first at some i < j.
        let earlier = first_passes.iter().zip(boundary).enumerate();
        let again: f64 = earlier
            .map(|(i, (first, at))| first * exactly(scale, value, j - i, exposure - at))
            .sum();
        let first = (exactly(scale, value, j, exposure) - again).max(0.0);
        first_passes.push(first);
        total += first;
        chances.push(total.min(1.0));
    }
    chances
}

/// The confidence to ask with each of 0 to `most` failures, under the uniform prior, so that a
/// system at `limit` passes with a chance of no more than 1 − `confidence` in all.
pub fn confidence_per_look(scale: Scale, limit: f64, confidence: f64, most: u64) -> f64 {
    let risk = 1.0 - confidence;
    let belief =
        |failures, exposure| Prior::Uniform.posterior(scale, Observed { failures, exposure });
    let boundary = |each: f64| {
        let exposure = |failures| match scale {
            Scale::Rate => belief(failures, 1.0).upper_quantile(each) / limit,
            Scale::Demands => {
                let aim = Aim::Confidence { limit, confidence: 1.0 - each };
                required_exposure(&Prior::Uniform, scale, failures, aim)
            }
        };
        Vec::from_iter((0..=most).map(exposure))
    };
    // One look at a rate is exact as it stands, and every probability is within a limit of 1.
    if matches!((scale, most, limit), (Scale::Rate, 0, _) | (Scale::Demands, _, 1.0..)) {
        return confidence;
    }
    let excess = |shares: f64| match pass_chances(scale, limit, &boundary(risk / shares)).last() {
        Some(chance) if shares >= 1.0 => (chance / risk).ln(),
        _ => f64::INFINITY,
    };
    let each = risk / least(excess, most as f64 + 1.0, 1e-12);
    if scale == Scale::Rate || each == 0.0 {
        return 1.0 - each;
    }
    // Demands are whole, so a range of confidences has this boundary. Its middle is safe from rounding.
    let reached = (0..).zip(boundary(each)).map(|(failures, n)| belief(failures, n).sf(limit));
    1.0 - (each + reached.fold(0.0, f64::max).min(each)) / 2.0
}

/// The Poisson or binomial probability of exactly `failures` in `exposure`.
fn exactly(scale: Scale, value: f64, failures: usize, exposure: f64) -> f64 {
    let k = failures as f64;
    let survived = if scale == Scale::Rate { exposure } else { exposure - k };
    if !(0.0..f64::INFINITY).contains(&survived) {
        return 0.0;
    }
    let ln_failed = match scale {
        _ if failures == 0 => 0.0,
        Scale::Rate => k * (value * exposure).ln() - ln_gamma(k + 1.0),
        Scale::Demands => {
            k * (value * (exposure + 1.0)).ln() + ln_rising_remainder(survived + 1.0, k)
                - ln_gamma(k + 1.0)
        }
    };
    (ln_failed - if survived > 0.0 { scale.hazard(value) * survived } else { 0.0 }).exp()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::solve::random::stream;

    const LIMIT: f64 = 1e-3;

    fn boundary(scale: Scale, most_failures: u64) -> Vec<f64> {
        let aim = Aim::Confidence { limit: LIMIT, confidence: 0.99 };
        (0..=most_failures)
            .map(|failures| required_exposure(&Prior::Uniform, scale, failures, aim))
            .collect()
    }

    /// The share of simulated systems, each exactly at the limit, that pass.
    fn simulated(scale: Scale, boundary: &[f64]) -> f64 {
        const RUNS: u32 = 100_000;
        let mut random = stream(3, "systems at the limit");
        let passes = (0..RUNS).filter(|_| {
            let mut next_failure = 0.0;
            boundary.iter().any(|&enough| {
                let wait = -random.random::<f64>().ln() / scale.hazard(LIMIT);
                next_failure += if scale == Scale::Demands { wait.ceil() } else { wait };
                next_failure > enough
            })
        });
        passes.count() as f64 / f64::from(RUNS)
    }

    #[test]
    fn a_system_at_its_limit_passes_a_fixed_test_once_in_a_hundred() {
        for scale in [Scale::Rate, Scale::Demands] {
            let boundary = boundary(scale, 0);
            assert!((simulated(scale, &boundary) - 0.01).abs() < 1e-3);
            assert!((pass_chances(scale, LIMIT, &boundary)[0] - 0.01).abs() < 1e-5);
        }
    }

    #[test]
    fn testing_on_after_failures_passes_it_more_often() {
        for scale in [Scale::Rate, Scale::Demands] {
            let boundary = boundary(scale, 10);
            let chance = pass_chances(scale, LIMIT, &boundary)[10];
            assert!(
                (simulated(scale, &boundary) - chance).abs() < 2e-3 && chance > 0.035,
                "{chance}"
            );
        }
    }

    /// The figures of docs/planning.md, from stepping the Poisson distribution along the boundary in scipy.
    #[test]
    fn the_risk_grows_with_the_failures_allowed() {
        let chances = pass_chances(Scale::Rate, LIMIT, &boundary(Scale::Rate, 100));
        for (failures, expected) in [
            (1, 0.0160290101),
            (2, 0.0204923017),
            (5, 0.0297063926),
            (10, 0.0392745637),
            (100, 0.0826883241),
        ] {
            assert!(
                (chances[failures] - expected).abs() < 1e-9,
                "{failures}: {}",
                chances[failures]
            );
        }
    }

    #[test]
    fn with_the_failures_agreed_a_system_at_its_limit_passes_no_more_often_than_promised() {
        for (scale, most) in [(Scale::Rate, 5), (Scale::Rate, 20), (Scale::Demands, 5)] {
            let confidence = confidence_per_look(scale, LIMIT, 0.99, most);
            let aim = Aim::Confidence { limit: LIMIT, confidence };
            let needed = |failures| required_exposure(&Prior::Uniform, scale, failures, aim);
            let share = simulated(scale, &Vec::from_iter((0..=most).map(needed)));
            // Three standard errors of the simulation.
            assert!((share - 0.01).abs() < 9.5e-4, "{scale:?}, {most}: {share}");
        }
    }

    #[test]
    fn a_boundary_out_of_reach_adds_nothing() {
        let chances = pass_chances(Scale::Rate, 1.0, &[1.0, f64::INFINITY, f64::INFINITY]);
        assert_eq!(chances, [(-1.0_f64).exp(); 3]);
    }
}
