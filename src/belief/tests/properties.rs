//! What must hold of every belief, over seeded random cases.

use rand::RngExt;

use super::{power, seen};
use crate::belief::*;
use crate::solve::random::{Stream, stream};

#[derive(Debug)]
struct Example {
    prior: Prior,
    scale: Scale,
    seen: Observed,
    limit: f64,
}

impl Example {
    /// A prior, data and a limit near enough to each other that the confidence is seldom 0 or 1.
    fn draw(random: &mut Stream) -> Self {
        let scale = if random.random() { Scale::Rate } else { Scale::Demands };
        let size = power(random, -15.0, -1.0);
        let (shape, weight) = (power(random, -1.0, 1.0), power(random, -1.0, 1.0) / size);
        let goal = size * power(random, -2.0, 0.0);
        let prior = match random.random_range(0..5) {
            0 => Prior::Uniform,
            1 => Prior::Jeffreys,
            2 if scale == Scale::Rate => Prior::Gamma { shape, exposure: weight },
            2 => Prior::Beta { a: shape, b: weight },
            3 => Prior::Lognormal { median: size, error_factor: power(random, 0.2, 2.0) },
            _ => Prior::Partial {
                goal,
                confidence: random.random_range(0.1..0.99),
                floor: goal / 20.0,
            },
        };
        let failures = if random.random() {
            random.random_range(0..3)
        } else {
            power(random, 0.0, 6.0) as u64
        };
        let count = failures as f64 + 1.0;
        let seen = seen(failures, count / size * power(random, -0.5, 0.5).powf(count.powf(-0.5)));
        Self { prior, scale, seen, limit: size }
    }

    fn law(&self) -> std::sync::Arc<dyn Law> {
        self.prior.posterior(self.scale, self.seen)
    }

    /// Three measures of doubt after `seen`; lower is better in each.
    fn doubts(&self, seen: Observed) -> [f64; 3] {
        let law = self.prior.posterior(self.scale, seen);
        [law.sf(self.limit), law.mean(), 1.0 - survival(&*law, self.scale, 1.0 / self.limit)]
    }
}

fn no_worse(better: [f64; 3], worse: [f64; 3]) -> bool {
    better.into_iter().zip(worse).all(|(better, worse)| better <= worse * (1.0 + 1e-10))
}

#[test]
fn a_failure_never_raises_confidence_and_exposure_never_lowers_it() {
    let mut random = stream(1, "monotone");
    for _ in 0..300 {
        let example = Example::draw(&mut random);
        let Observed { failures, exposure } = example.seen;
        let now = example.doubts(example.seen);
        assert!(no_worse(now, example.doubts(seen(failures + 1, exposure))), "{example:?}");
        let longer = exposure * (1.0 + power(&mut random, -4.0, 1.0));
        assert!(no_worse(example.doubts(seen(failures, longer)), now), "{example:?}");
    }
}

#[test]
fn a_quantile_is_where_the_tail_crosses_its_level() {
    let mut random = stream(1, "quantiles");
    for _ in 0..300 {
        let example = Example::draw(&mut random);
        let (law, q) = (example.law(), power(&mut random, -15.0, 0.0));
        let x = law.upper_quantile(q);
        assert!(law.sf(x * (1.0 + 1e-9)) <= q && q <= law.sf(x * (1.0 - 1e-9)), "{example:?} {q}");
    }
}

#[test]
fn the_required_exposure_is_the_least_that_gives_the_confidence() {
    let mut random = stream(1, "required");
    for _ in 0..100 {
        let example @ Example { scale, limit, .. } = Example::draw(&mut random);
        let (failures, confidence) = (example.seen.failures, 1.0 - power(&mut random, -6.0, -0.1));
        let required = required_exposure(
            &example.prior,
            scale,
            failures,
            Aim::Confidence { limit, confidence },
        );
        let after = |exposure| example.prior.posterior(scale, seen(failures, exposure)).cdf(limit);
        let less = required * (1.0 - 1e-7) - f64::from(scale == Scale::Demands);
        assert!(after(required) >= confidence, "{example:?} {confidence}");
        assert!(less <= failures as f64 || after(less) < confidence, "{example:?} {confidence}");
    }
}

#[test]
fn the_worst_dependence_never_beats_independence() {
    let mut random = stream(1, "dependence");
    for _ in 0..60 {
        let pair = [Example::draw(&mut random), Example::draw(&mut random)];
        let [a, b] = [pair[0].law(), pair[1].law()];
        let (independent, worst) = (independent_product(a.clone(), b.clone()), worst_product(a, b));
        let limit = independent.mean() * power(&mut random, -0.5, 1.0);
        assert!(worst.mean() >= independent.mean() * (1.0 - 1e-6), "{pair:?}");
        let further = 0.1 / independent.mean();
        let [riskier, safer] =
            [&worst, &independent].map(|law| 1.0 - survival(&**law, Scale::Rate, further));
        assert!(riskier >= safer * (1.0 - 1e-6), "{pair:?}");
        assert!(worst.sf(limit) >= independent.sf(limit) * (1.0 - 1e-6), "{pair:?} {limit}");
        assert!(worst.quantile(0.99) >= independent.quantile(0.99) * (1.0 - 1e-6), "{pair:?}");
    }
}
