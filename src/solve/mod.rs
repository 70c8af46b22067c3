//! Numerics that know nothing of cases.

pub mod logic;
pub mod markov;
pub mod patterns;
pub mod quadrature;
pub mod random;
pub mod roots;
pub mod special;
pub mod spline;
pub mod timing;

/// The tolerance is relative, so zero and infinity must be met exactly.
#[cfg(test)]
#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let close = found == expected || (found / expected - 1.0).abs() < tolerance;
    assert!(close, "{found:e} is not {expected:e}");
}
