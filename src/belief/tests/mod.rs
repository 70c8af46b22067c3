mod conservative;
mod properties;
mod reference;

use rand::RngExt;

use super::Observed;
use crate::solve::random::Stream;

fn seen(failures: u64, exposure: f64) -> Observed {
    Observed { failures, exposure }
}

/// Ten to a power drawn evenly from a range.
fn power(random: &mut Stream, from: f64, to: f64) -> f64 {
    10_f64.powf(random.random_range(from..to))
}

#[track_caller]
fn assert_close(got: f64, expected: f64, tolerance: f64) {
    assert!((got - expected).abs() <= tolerance * expected.abs(), "{got:e} is not {expected:e}");
}
