//! Roots and minima of functions of one variable.

/// A point and the function's value there.
type Probe = (f64, f64);

/// The least x ≥ 0 at which the falling function `short_by` is ≤ 0, to a relative `tolerance`.
///
/// The answer always meets the condition. It is infinite if not even `guess` × 1e30 does.
/// The function may be flat, stepped or infinite; NaN counts as not met.
pub fn least(mut short_by: impl FnMut(f64) -> f64, guess: f64, tolerance: f64) -> f64 {
    let guess = if guess.is_normal() && guess > 0.0 { guess } else { 1.0 };
    let mut probe = |x: f64| (x, short_by(x));
    let mut near = probe(guess);
    let met = meets(near);
    if met && meets(probe(0.0)) {
        return 0.0;
    }
    let end = if met { f64::MIN_POSITIVE } else { (guess * 1e30).min(f64::MAX) };
    let mut stride = 3.0_f64;
    while near.0 != end {
        let far = probe(if met { (near.0 / stride).max(end) } else { (near.0 * stride).min(end) });
        if meets(far) != met {
            return narrow(probe, far, near, tolerance.max(4.0 * f64::EPSILON));
        }
        near = far;
        stride = (stride * stride).min(1e30);
    }
    if met { end } else { f64::INFINITY }
}

fn meets(probe: Probe) -> bool {
    probe.1 <= 0.0
}

/// Chandrupatla's method (1997) in ln x: inverse quadratic steps where they are safe, else bisection.
fn narrow(
    mut probe: impl FnMut(f64) -> Probe,
    mut new: Probe,
    mut other: Probe,
    tolerance: f64,
) -> f64 {
    let mut share = 0.5_f64;
    for _ in 0..200 {
        let width = (other.0 / new.0).ln();
        if width.abs() <= tolerance {
            break;
        }
        let margin = 0.5 * tolerance / width.abs();
        let next = probe(new.0 * (share.clamp(margin, 1.0 - margin) * width).exp());
        let old = if meets(next) == meets(new) { new } else { std::mem::replace(&mut other, new) };
        new = next;
        let (a, b, c) = (new.1, other.1, old.1);
        let reach = (old.0 / new.0).ln() / (other.0 / new.0).ln();
        let (xi, phi) = (1.0 / (1.0 - reach), (a - b) / (c - b));
        let smooth = phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi;
        share = if smooth {
            a / (b - a) * c / (b - c) + reach * a / (c - a) * b / (c - b)
        } else {
            0.5
        };
    }
    if meets(new) { new.0 } else { other.0 }
}

/// The root of a rising function between `low` and `high`, or the nearer end if it has none there.
///
/// `value_and_slope` drives Newton's method from `start`; a step that leaves the bracket is bisected.
pub fn newton(
    mut value_and_slope: impl FnMut(f64) -> (f64, f64),
    start: f64,
    mut low: f64,
    mut high: f64,
) -> f64 {
    let mut x = if start > low && start < high { start } else { 0.5 * (low + high) };
    let mut last_step = f64::INFINITY;
    for _ in 0..200 {
        let (value, slope) = value_and_slope(x);
        let step = -value / slope;
        // Convergence is quadratic, so what remains after this step is below rounding.
        if value.abs() < 1e-8 && step.abs() < 1e-7 {
            return x + step;
        }
        *(if value > 0.0 { &mut high } else { &mut low }) = x;
        let useful = x + step > low && x + step < high && step.abs() < 0.9 * last_step;
        let next = if useful || x + step == x { x + step } else { 0.5 * (low + high) };
        if next == x {
            break;
        }
        (last_step, x) = ((next - x).abs(), next);
    }
    x
}

/// The lowest point, and its value, that a golden-section search finds between `low` and `high`.
pub fn lowest(mut f: impl FnMut(f64) -> f64, mut low: f64, mut high: f64) -> (f64, f64) {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    let mut probe = |x: f64| (x, f(x));
    let mut left = probe(high - GOLDEN * (high - low));
    let mut right = probe(low + GOLDEN * (high - low));
    for _ in 0..28 {
        if left.1 < right.1 {
            (high, right) = (right.0, left);
            left = probe(high - GOLDEN * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = probe(low + GOLDEN * (high - low));
        }
    }
    if left.1 < right.1 { left } else { right }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_smooth_root_takes_few_evaluations_and_is_met() {
        for guess in [1e-3, 1.0, 1e4] {
            let mut calls = 0;
            let root = least(
                |x| {
                    calls += 1;
                    2.0 - x * x
                },
                guess,
                1e-13,
            );
            assert!(
                root * root >= 2.0 && root * root < 2.0 + 1e-12 && calls < 22,
                "{root} after {calls}"
            );
        }
    }

    #[test]
    fn steps_flats_and_infinities_are_bisected() {
        for (before, after) in [(1.0, 0.0), (f64::INFINITY, f64::NEG_INFINITY), (f64::NAN, -1.0)] {
            for step in [1e-200, 7.0, 1e25] {
                let root = least(|x| if x < step { before } else { after }, 1.0, 1e-9);
                assert!((step..step * (1.0 + 2e-9)).contains(&root), "{root} for {step}");
            }
        }
    }

    #[test]
    fn a_condition_may_hold_always_or_never() {
        assert_eq!(least(|_| -1.0, 5.0, 1e-9), 0.0);
        assert_eq!(least(|x| 1.0 / (1.0 + x), 5.0, 1e-9), f64::INFINITY);
    }

    #[test]
    fn newton_recovers_from_a_start_where_it_would_diverge() {
        let root =
            newton(|x| ((x - 1.0).atan(), 1.0 / (1.0 + (x - 1.0).powi(2))), 30.0, -100.0, 100.0);
        assert!((root - 1.0).abs() < 1e-14);
    }

    #[test]
    fn golden_section_finds_the_minimum() {
        assert!((lowest(|x| x + 4.0 / x, 0.5, 5.0).1 - 4.0).abs() < 1e-10);
    }
}
