//! Adaptive Gauss–Kronrod integration.

/// The 15-point Kronrod rule on [−1, 1]: node, weight, and weight in the embedded 7-point Gauss rule.
const RULE: [(f64, f64, f64); 8] = [
    (0.0, 0.209_482_141_084_727_82, 0.417_959_183_673_469_4),
    (0.207_784_955_007_898_48, 0.204_432_940_075_298_89, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_42, 0.381_830_050_505_118_9),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.741_531_185_599_394_5, 0.140_653_259_715_525_92, 0.279_705_391_489_276_64),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_19, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_56, 0.129_484_966_168_869_7),
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_224, 0.0),
];

const MOST_SPLITS: usize = 400;

/// An integral and how far to trust it.
#[derive(Clone, Copy, Debug)]
pub struct Integral {
    pub value: f64,
    /// An estimate of the absolute error, which is far too large for a smooth integrand.
    pub error: f64,
    /// Whether the error is within the tolerance.
    pub converged: bool,
}

impl Integral {
    /// The value, raised by its error if it did not converge.
    pub fn at_most(self) -> f64 {
        if self.converged { self.value } else { self.value + self.error }
    }

    /// The value, lowered by its error if it did not converge.
    pub fn at_least(self) -> f64 {
        if self.converged { self.value } else { self.value - self.error }
    }
}

/// Integrates `f` from the first to the last of `points`, to a relative `tolerance`.
///
/// The points are finite and rise. Put one at every jump, kink or narrow peak: no rule sees a
/// feature that falls between its nodes. `f` is never called at a point itself.
pub fn integrate(mut f: impl FnMut(f64) -> f64, points: &[f64], tolerance: f64) -> Integral {
    let spans = points.windows(2).filter(|span| span[0] < span[1]);
    let mut panels: Vec<Panel> = spans.map(|span| Panel::new(&mut f, span[0], span[1])).collect();
    let most = panels.len() + MOST_SPLITS;
    loop {
        let (value, error) =
            panels.iter().fold((0.0, 0.0), |sum, panel| (sum.0 + panel.value, sum.1 + panel.error));
        let converged = error <= tolerance * value.abs() + f64::MIN_POSITIVE;
        let worst = (0..panels.len()).max_by(|&i, &j| panels[i].error.total_cmp(&panels[j].error));
        let Some(worst) = worst.filter(|_| !converged && value.is_finite() && panels.len() < most)
        else {
            return Integral { value, error, converged };
        };
        let Panel { from, to, .. } = panels[worst];
        let middle = 0.5 * (from + to);
        panels[worst] = Panel::new(&mut f, from, middle);
        panels.push(Panel::new(&mut f, middle, to));
    }
}

/// One application of the rule, for a span over which `f` is known to be smooth.
pub fn integrate_smooth(mut f: impl FnMut(f64) -> f64, from: f64, to: f64) -> f64 {
    Panel::new(&mut f, from, to).value
}

#[derive(Clone, Copy)]
struct Panel {
    from: f64,
    to: f64,
    value: f64,
    error: f64,
}

impl Panel {
    fn new(f: &mut impl FnMut(f64) -> f64, from: f64, to: f64) -> Self {
        let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
        let (mut kronrod, mut gauss) = (0.0, 0.0);
        for (node, fine, coarse) in RULE {
            let sum = if node == 0.0 {
                f(middle)
            } else {
                f(middle - half * node) + f(middle + half * node)
            };
            kronrod += fine * sum;
            gauss += coarse * sum;
        }
        let value = kronrod * half;
        Self {
            from,
            to,
            value,
            error: if value.is_finite() { ((kronrod - gauss) * half).abs() } else { 0.0 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_rule_is_exact_to_degree_22() {
        assert!((integrate_smooth(|x| 23.0 * x.powi(22), -1.0, 1.0) - 2.0).abs() < 1e-14);
    }

    #[test]
    fn the_tolerance_is_relative_even_at_a_singular_end() {
        let integral = integrate(|x| 1e-20 / x.sqrt(), &[0.0, 1.0], 1e-9);
        assert!(integral.converged && (integral.value / 2e-20 - 1.0).abs() < 2e-9, "{integral:?}");
    }

    #[test]
    fn a_divergent_integral_says_so() {
        let integral = integrate(|x| 1.0 / x, &[0.0, 1.0], 1e-9);
        assert!(
            !integral.converged
                && integral.at_least() < integral.value
                && integral.value < integral.at_most()
        );
    }
}
