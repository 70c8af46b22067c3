//! The mean time to failure of a system that is never repaired.

use crate::solve::quadrature::integrate;

/// A Weibull life. A constant rate has shape 1 and scale 1/rate.
#[derive(Clone, Copy, Debug)]
pub struct Life {
    pub shape: f64,
    pub scale: f64,
}

/// The integral of `reliability` over all time, for a system whose parts have these `lives`.
///
/// It is taken over ln t, since the lives of one system may lie many decades apart.
pub fn mean_life(lives: &[Life], reliability: impl Fn(f64) -> f64) -> f64 {
    const WIDEST: f64 = 700.0;
    const PANEL: f64 = 2.0;
    if reliability(f64::INFINITY) > 0.0 {
        return f64::INFINITY;
    }
    let parts = lives.len() as f64;
    let (mut first, mut last, mut points) = (WIDEST, -WIDEST, Vec::new());
    for &Life { shape, scale } in
        lives.iter().filter(|life| life.scale > 0.0 && life.scale.is_finite())
    {
        first = first.min(scale.ln() + (1e-6 / parts).ln() / shape.min(1.0));
        last = last.max(scale.ln() + (60.0 + 3.0 / shape).ln() / shape);
        if shape > 4.0 {
            // Sharp wear-out is a step that could fall between the nodes of a panel.
            points.extend([-24.0, -6.0, 0.0, 4.0].map(|width| scale.ln() + width / shape));
        }
    }
    let (first, last) = (first.max(-WIDEST), last.min(WIDEST));
    if first >= last {
        return 0.0;
    }
    let edges = (0..).map(|panel| first + PANEL * f64::from(panel));
    points.extend(edges.take_while(|&point| point < last).chain([last]));
    points.retain(|point| (first..=last).contains(point));
    points.sort_by(f64::total_cmp);
    let strip = |ln_time: f64| ln_time.exp() * reliability(ln_time.exp());
    strip(first) + integrate(strip, &points, 1e-9).at_least()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::assert_close;
    use crate::solve::logic::Chance;
    use crate::solve::special::ln_gamma;

    #[test]
    fn a_weibull_life_has_its_gamma_function_mean() {
        for shape in [0.1, 0.5, 1.0, 3.0, 50.0, 5000.0] {
            let found = mean_life(&[Life { shape, scale: 1e7 }], |time| {
                Chance::weibull(shape, 1e7, time).working
            });
            assert_close(found, 1e7 * ln_gamma(1.0 + 1.0 / shape).exp(), 1e-8);
        }
    }
}
