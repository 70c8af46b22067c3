//! Gamma, beta and normal distribution functions, with small relative error in both tails.
//!
//! statrs's beta function is off by 5e-3 at b = 1e12, and its gamma function slows down with the
//! shape. These use Loader's saddle-point form of the density (2000) and the continued fraction of
//! DiDonato & Morris (1992), neither of which subtracts large numbers.

use std::f64::consts::{SQRT_2, TAU};

pub use statrs::function::gamma::ln_gamma;

/// Beyond this shape, a normal law corrected for skew is as good as the rounding of x allows.
const NEARLY_NORMAL: f64 = 1e11;

/// A distribution at one point.
#[derive(Clone, Copy, Debug)]
pub struct Tails {
    pub below: f64,
    pub above: f64,
    /// The density of ln x, or of logit x where x is a probability.
    pub density: f64,
}

impl Tails {
    fn from_below(below: f64, density: f64) -> Self {
        let below = below.clamp(0.0, 1.0);
        Self { below, above: 1.0 - below, density }
    }

    fn mirrored(self) -> Self {
        Self { below: self.above, above: self.below, ..self }
    }

    fn nearly_normal(deviance: f64, excess: f64, skew: f64, density: f64) -> Self {
        let z = (2.0 * deviance).sqrt().copysign(excess) + skew / 6.0;
        Self { below: normal_cdf(z), above: normal_cdf(-z), density }
    }
}

/// The regularised lower incomplete gamma function P(a, x).
pub fn gamma_p(a: f64, x: f64) -> f64 {
    gamma_tails(a, x).below
}

/// 1 − P(a, x).
pub fn gamma_q(a: f64, x: f64) -> f64 {
    gamma_tails(a, x).above
}

/// The regularised incomplete beta function I_x(a, b).
pub fn beta_p(a: f64, b: f64, x: f64) -> f64 {
    beta_tails(a, b, x, 1.0 - x).below
}

/// 1 − I_x(a, b).
pub fn beta_q(a: f64, b: f64, x: f64) -> f64 {
    beta_tails(a, b, x, 1.0 - x).above
}

/// Φ(z).
pub fn normal_cdf(z: f64) -> f64 {
    let tail = 0.5 * gamma_q(0.5, 0.5 * z * z);
    if z < 0.0 { tail } else { 1.0 - tail }
}

/// The z at which Φ(z) = p.
pub fn normal_quantile(p: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p)
}

/// Gamma(a, 1) at x.
pub fn gamma_tails(a: f64, x: f64) -> Tails {
    if x <= 0.0 || x == f64::INFINITY {
        return Tails::from_below(f64::from(x > 0.0), 0.0);
    }
    let deviance = deviance(a, x, x - a);
    let density = (a / TAU).sqrt() * (-deviance - stirling_error(a)).exp();
    if density == 0.0 {
        Tails::from_below(f64::from(x > a), 0.0)
    } else if a > NEARLY_NORMAL {
        Tails::nearly_normal(deviance, x - a, 2.0 / a.sqrt(), density)
    } else if x < a + 0.5 {
        Tails::from_below(density / beta_fraction(a, 0.0, x, a - x), density)
    } else {
        let start = x - a + 1.0;
        Tails::from_below(density / fraction(start, |m| (m * (a - m), start + 2.0 * m)), density)
            .mirrored()
    }
}

/// Beta(a, b) at x. The caller gives y = 1 − x too, since it may know it to more digits.
pub fn beta_tails(a: f64, b: f64, x: f64, y: f64) -> Tails {
    if x <= 0.0 || y <= 0.0 {
        return Tails::from_below(f64::from(x > 0.0), 0.0);
    }
    let (n, excess) = (a + b, b * x - a * y);
    let deviance = deviance(a, n * x, excess) + deviance(b, n * y, -excess);
    let stirling = stirling_error(n) - stirling_error(a) - stirling_error(b);
    let variance = a * (b / n);
    let density = (variance / TAU).sqrt() * (stirling - deviance).exp();
    if density == 0.0 {
        Tails::from_below(f64::from(excess > 0.0), 0.0)
    } else if a.min(b) > NEARLY_NORMAL {
        Tails::nearly_normal(deviance, excess, 2.0 * (b - a) / n / variance.sqrt(), density)
    } else if excess < 0.5 * (y - x) {
        Tails::from_below(density / beta_fraction(a, x, b * x, -excess), density)
    } else {
        Tails::from_below(density / beta_fraction(b, y, a * y, excess), density).mirrored()
    }
}

/// ln Γ(x + a) − ln Γ(x) − a ln(x + a), which stays small where each term is huge.
pub fn ln_rising_remainder(x: f64, a: f64) -> f64 {
    stirling_error(x + a) - stirling_error(x) - deviance(x, x + a, a) - 0.5 * (a / x).ln_1p()
}

/// The probability with log-odds `logit`.
pub fn logistic(logit: f64) -> f64 {
    if logit < 0.0 { logit.exp() / (1.0 + logit.exp()) } else { 1.0 / (1.0 + (-logit).exp()) }
}

/// ln of that probability, which keeps its digits where the probability rounds to 0 or 1.
pub fn ln_logistic(logit: f64) -> f64 {
    logit.min(0.0) - (-logit.abs()).exp().ln_1p()
}

/// The log-odds of `p`.
pub fn logit(p: f64) -> f64 {
    p.ln() - (-p).ln_1p()
}

/// ln Γ(a + 1) less Stirling's approximation to it.
fn stirling_error(a: f64) -> f64 {
    if a < 15.0 {
        return ln_gamma(a + 1.0) - (a + 0.5) * a.ln() + a - 0.5 * TAU.ln();
    }
    let s = 1.0 / (a * a);
    (1.0 / 12.0 - s * (1.0 / 360.0 - s * (1.0 / 1260.0 - s * (1.0 / 1680.0 - s / 1188.0)))) / a
}

/// a ln(a / x) + x − a, given `excess` = x − a.
fn deviance(a: f64, x: f64, excess: f64) -> f64 {
    let v = excess / (a + x);
    if v.abs() >= 0.1 {
        let ratio = a / x;
        return a * if ratio.is_normal() { ratio.ln() } else { a.ln() - x.ln() } + excess;
    }
    let series = (1..=8).rev().fold(0.0, |sum, j| (sum + 1.0 / f64::from(2 * j + 1)) * v * v);
    v * (excess - 2.0 * a * series)
}

/// The density of logit x over I_x(a, b), given bx = b·x and lambda = a − (a + b)x.
/// With x = 0 it is the limit for large b, which serves the gamma function.
fn beta_fraction(a: f64, x: f64, bx: f64, lambda: f64) -> f64 {
    fraction(a / (a + 1.0) * (lambda + 1.0), |m| {
        let (before, span) = (a + (m - 1.0), a + (2.0 * m - 1.0));
        let shared = m * (bx - m * x) / span;
        let last = (a + m) / (span + 2.0) * (lambda + 1.0 + m * (2.0 - x));
        (before / span * (before * x + bx) * shared, m + shared + last)
    })
}

/// start + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, for a positive `start`.
fn fraction(start: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let (mut value, mut c, mut d) = (start, start, 0.0);
    for m in 1..200_000 {
        let (a, b) = term(f64::from(m));
        d = 1.0 / (b + a * d);
        c = b + a / c;
        value *= c * d;
        if (c * d - 1.0).abs() <= 2.0 * f64::EPSILON || value.is_nan() {
            break;
        }
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::assert_close;

    /// The expected values here and below are from mpmath at 50 digits.
    #[test]
    fn gamma_keeps_its_digits_in_both_tails() {
        for (a, x, p, q) in [
            (0.01, 1e-09, 8.174689566625e-01, 1.825310433375e-01),
            (0.5, 1e-15, 3.568248232306e-08, 9.999999643175e-01),
            (0.5, 30.0, 1.000000000000e+00, 9.485737571074e-15),
            (1.39, 2.0, 7.685687202408e-01, 2.314312797592e-01),
            (16.0, 3.0, 1.240801708400e-07, 9.999998759198e-01),
            (401.0, 600.0, 1.000000000000e+00, 2.240361310031e-18),
            (1000001.0, 995000.0, 2.735322140587e-07, 9.999997264678e-01),
            (1000001.0, 1008000.0, 1.000000000000e+00, 7.430142383579e-16),
        ] {
            assert_close(gamma_p(a, x), p, 1e-10);
            assert_close(gamma_q(a, x), q, 1e-10);
        }
    }

    #[test]
    fn beta_keeps_its_digits_for_a_huge_count_of_demands() {
        for (a, b, x, p, q) in [
            (0.5, 0.5, 0.25, 3.333333333333e-01, 6.666666666667e-01),
            (30.0, 2.5, 0.4, 7.270410805352e-11, 9.999999999273e-01),
            (2.0, 1e9, 6.6e-09, 9.896612031398e-01, 1.033879686018e-02),
            (0.5, 1e12, 2e-15, 5.042902884889e-02, 9.495709711511e-01),
            (1.5, 1e15, 3.5e-14, 1.000000000000e+00, 4.268336335490e-15),
            (1000001.0, 1e15, 1.004e-09, 9.999675179830e-01, 3.248201699429e-05),
            (1000001.0, 1000000.0, 0.498, 7.675903369751e-09, 9.999999923241e-01),
        ] {
            assert_close(beta_p(a, b, x), p, 1e-10);
            assert_close(beta_q(a, b, x), q, 1e-10);
        }
    }

    #[test]
    fn the_normal_quantile_inverts_the_normal_tail() {
        for (z, p) in [
            (-30.0, 4.906713927148e-198),
            (-8.0, 6.220960574272e-16),
            (-1.0, 1.586552539315e-01),
            (0.5, 6.914624612740e-01),
        ] {
            assert_close(normal_cdf(z), p, 1e-10);
            assert_close(normal_quantile(p), z, 1e-10);
        }
    }

    #[test]
    fn the_normal_limit_joins_the_continued_fraction() {
        let [before, after] = [NEARLY_NORMAL, NEARLY_NORMAL + 1.0].map(|a| gamma_q(a, a + 1e6));
        assert!((before / after - 1.0).abs() < 1e-9, "{before} {after}");
    }
}
