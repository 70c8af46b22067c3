//! A table that stands for a smooth function which is slow to compute.

const MOST_KNOTS: usize = 4000;

/// Cubic pieces that match a function's value and slope at each knot, and straight lines beyond the ends.
#[derive(Debug, PartialEq)]
pub struct Spline(Vec<Knot>);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Knot {
    x: f64,
    value: f64,
    slope: f64,
}

impl Spline {
    /// Halves the spans between rising `points` until each piece is within `tolerance` at its middle.
    /// None if the function is not finite, or too rough.
    pub fn through(
        value_and_slope: impl Fn(f64) -> (f64, f64),
        points: &[f64],
        tolerance: f64,
    ) -> Option<Self> {
        let knot = |x| {
            let (value, slope) = value_and_slope(x);
            (value + slope).is_finite().then_some(Knot { x, value, slope })
        };
        let mut ahead: Vec<_> = points.iter().rev().map(|&x| knot(x)).collect::<Option<_>>()?;
        let mut knots = vec![ahead.pop()?];
        while let Some(&right) = ahead.last() {
            let left = *knots.last().filter(|_| knots.len() + ahead.len() < MOST_KNOTS)?;
            let middle = knot(0.5 * (left.x + right.x))?;
            // A steep piece is allowed the error that the same shift sideways would make.
            if (between(left, right, middle.x) - middle.value).abs()
                <= tolerance * middle.slope.abs().max(1.0)
            {
                knots.push(middle);
                knots.extend(ahead.pop());
            } else {
                ahead.push(middle);
            }
        }
        Some(Self(knots))
    }

    pub fn at(&self, x: f64) -> f64 {
        let next = self.0.partition_point(|knot| knot.x <= x);
        if next == 0 || next == self.0.len() {
            let end = self.0[next.saturating_sub(1)];
            return end.value + end.slope * (x - end.x);
        }
        between(self.0[next - 1], self.0[next], x)
    }

    pub fn knots(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|knot| knot.x)
    }
}

fn between(left: Knot, right: Knot, x: f64) -> f64 {
    let (width, rise) = (right.x - left.x, right.value - left.value);
    let t = (x - left.x) / width;
    let bulge = (1.0 - t) * (width * left.slope - rise) - t * (width * right.slope - rise);
    left.value + t * (rise + (1.0 - t) * bulge)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_a_function_to_the_tolerance_and_goes_straight_on() {
        let spline = Spline::through(f64::sin_cos, &[0.0, 2.0, 5.0], 1e-7).unwrap();
        for step in 0..500 {
            let x = f64::from(step) / 100.0;
            assert!((spline.at(x) - x.sin()).abs() < 1e-7, "{x}");
        }
        assert_eq!(spline.at(-2.0), -2.0);
    }
}
