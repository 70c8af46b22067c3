//! Maps values to an axis and chooses its ticks.

use super::canvas::{Canvas, Font, Point, Px};
use crate::exhibit::Axis;

/// Values beyond this are drawn at it, so that differences stay finite.
const LARGEST: f64 = 1e300;

pub struct Scale {
    logarithmic: bool,
    /// The ends, as exponents of ten if logarithmic.
    low: f64,
    high: f64,
    pub ticks: Vec<Tick>,
}

pub struct Tick {
    /// From 0 to 1 along the axis.
    pub share: f64,
    /// Minor ticks have none.
    pub label: Option<TickLabel>,
}

/// Digits, and the exponent that is raised after them.
#[derive(Debug, PartialEq)]
pub struct TickLabel(String, Option<i32>);

impl TickLabel {
    /// `value` to the decimal place of 10^`place`.
    fn new(value: f64, place: i32, scientific: bool) -> Self {
        if value == 0.0 {
            return Self("0".into(), None);
        }
        if !scientific {
            return Self(format!("{value:.*}", (-place).max(0) as usize).replace('-', "−"), None);
        }
        let exponent = (value.abs().log10() + 1e-12).floor() as i32;
        let digits =
            format!("{:.*}", (exponent - place).max(0) as usize, value / 10f64.powi(exponent));
        let digits = if digits.contains('.') {
            digits.trim_end_matches('0').trim_end_matches('.')
        } else {
            &digits
        };
        Self(
            if digits == "1" { "10".into() } else { format!("{}×10", digits.replace('-', "−")) },
            Some(exponent),
        )
    }

    pub fn width(&self) -> f64 {
        Font::SMALL.width(&self.0)
            + self.1.map_or(0.0, |exponent| 4.6 * exponent.to_string().len() as f64)
    }

    pub fn draw(&self, canvas: &mut Canvas, (x, y): Point, font: Font) {
        let Some(exponent) = self.1 else { return canvas.text((x, y), &self.0, font) };
        let (x, y, digits, power) =
            (Px(x), Px(y + 3.5), &self.0, exponent.to_string().replace('-', "−"));
        let raised = format_args!(r#"<tspan dy="-4" font-size="80%">{power}</tspan>"#);
        canvas.raw(format_args!(r#"<text x="{x}" y="{y}"{font}>{digits}{raised}</text>"#));
    }
}

pub fn shows(axis: &Axis, value: f64) -> bool {
    value.is_finite() && (!axis.logarithmic || value > 0.0)
}

impl Scale {
    /// An axis that holds the values, with about `labels` labelled ticks.
    pub fn new(axis: &Axis, values: impl IntoIterator<Item = f64>, labels: f64) -> Self {
        let mut scale =
            Self { logarithmic: axis.logarithmic, low: 0.0, high: 1.0, ticks: Vec::new() };
        let fixed =
            axis.range.filter(|&(low, high)| shows(axis, low) && shows(axis, high) && low < high);
        let values: Vec<f64> = match fixed {
            Some((low, high)) => vec![low, high],
            None => values.into_iter().filter(|&value| shows(axis, value)).collect(),
        };
        let whole = values.iter().all(|value| value.fract() == 0.0) && fixed.is_none();
        let along = || values.iter().map(|&value| scale.along(value));
        if let (Some(low), Some(high)) = (along().reduce(f64::min), along().reduce(f64::max)) {
            (scale.low, scale.high) = (low, high);
        }
        if scale.high - scale.low <= (1e-12 * scale.high.abs()).max(1.0 / LARGEST) {
            let middle = scale.high;
            (scale.low, scale.high) = match middle {
                _ if axis.logarithmic => (middle - 0.5, middle + 0.5),
                _ if middle.abs() < 1.0 / LARGEST => (0.0, 1.0),
                _ => (f64::min(0.0, 2.0 * middle), f64::max(0.0, 2.0 * middle)),
            };
        }
        if !axis.ticks.is_empty() {
            for (value, label) in &axis.ticks {
                scale.tick(*value, Some(TickLabel(label.clone(), None)));
            }
        } else if !axis.logarithmic {
            scale.even_ticks(labels, whole, fixed.is_none());
        } else if scale.high - scale.low < 0.7 {
            scale.even_ticks(labels, false, false);
        } else {
            scale.decade_ticks(labels, fixed.is_none());
        }
        scale
    }

    fn along(&self, value: f64) -> f64 {
        let value = value.clamp(-LARGEST, LARGEST);
        if self.logarithmic { value.max(1.0 / LARGEST).log10() } else { value }
    }

    /// Where the value lies: 0 at the start of the axis and 1 at its end.
    pub fn share(&self, value: f64) -> f64 {
        ((self.along(value) - self.low) / (self.high - self.low)).clamp(-1e6, 1e6)
    }

    fn tick(&mut self, value: f64, label: Option<TickLabel>) {
        let share = self.share(value);
        if within(share) {
            self.ticks.push(Tick { share, label });
        }
    }

    /// Steps of 1, 2 or 5 times a power of ten; counts get no fractions.
    fn even_ticks(&mut self, labels: f64, whole: bool, widen: bool) {
        let value = |along: f64| if self.logarithmic { 10f64.powf(along) } else { along };
        let (low, high) = (value(self.low), value(self.high));
        let rough = ((high - low) / labels).max(if whole { 1.0 } else { 1e-305 });
        let place = rough.log10().floor() as i32;
        let factor =
            [1.0, 2.0, 5.0].into_iter().find(|factor| factor * 10f64.powi(place) >= rough * 0.999);
        let (factor, place) = factor.map_or((1.0, place + 1), |factor| (factor, place));
        let step = factor * 10f64.powi(place);
        let (first, last) = ((low / step + 1e-9).floor(), (high / step - 1e-9).ceil());
        if widen {
            (self.low, self.high) = (first * step, last * step);
        }
        let scientific = !(2e-3..1e6).contains(&low.abs().max(high.abs()));
        for index in 0..=(last - first).min(50.0) as u32 {
            let value = (first + f64::from(index)) * step;
            self.tick(value, Some(TickLabel::new(value, place, scientific)));
        }
    }

    fn decade_ticks(&mut self, labels: f64, widen: bool) {
        let (first, last) = ((self.low + 1e-9).floor() as i32, (self.high - 1e-9).ceil() as i32);
        if widen {
            (self.low, self.high) = (f64::from(first), f64::from(last));
        }
        let span = self.high - self.low;
        let stride = (span / (labels * 1.4)).ceil().max(1.0) as i32;
        let scientific = first < -2 || last > 4;
        for exponent in (first..=last).filter(|exponent| stride <= 3 || exponent % stride == 0) {
            for digit in 1..=if span <= 7.0 { 9 } else { 1 } {
                let value = f64::from(digit) * 10f64.powi(exponent);
                let labelled = if digit == 1 {
                    exponent % stride == 0
                } else {
                    span < 2.1 && matches!(digit, 2 | 5)
                };
                self.tick(value, labelled.then(|| TickLabel::new(value, exponent, scientific)));
            }
        }
    }
}

/// Whether a share lies on the axis, give or take rounding.
pub fn within(share: f64) -> bool {
    (-1e-6..=1.0 + 1e-6).contains(&share)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: [f64; 2]) -> Vec<String> {
        let written = |TickLabel(digits, power)| {
            digits + &power.map_or(String::new(), |power| format!("^{power}"))
        };
        let ticks = Scale::new(axis, values, 6.0).ticks;
        ticks.into_iter().filter_map(|tick| tick.label).map(written).collect()
    }

    #[test]
    fn ticks_are_round_numbers() {
        let (linear, logarithmic) = (&Axis::linear(""), &Axis::logarithmic(""));
        assert_eq!(labels(linear, [0.0, 4605.2]), ["0", "1000", "2000", "3000", "4000", "5000"]);
        assert_eq!(labels(linear, [0.0, 2.0]), ["0", "1", "2"]);
        assert_eq!(labels(linear, [0.0, 1.4e-8]), ["0", "5×10^-9", "10^-8", "1.5×10^-8"]);
        assert_eq!(labels(logarithmic, [2e-9, 1e-6]), ["10^-9", "10^-8", "10^-7", "10^-6"]);
        assert_eq!(labels(logarithmic, [1.0, 10.0]), ["1", "2", "5", "10"]);
    }

    #[test]
    fn extreme_ranges_keep_a_finite_axis() {
        let values = [
            0.0,
            5e-324,
            1e-300,
            1.0,
            1.0 + 1e-15,
            -1.0,
            f64::MAX,
            f64::MIN,
            f64::NAN,
            f64::INFINITY,
        ];
        for axis in [Axis::linear(""), Axis::logarithmic("")] {
            for pair in values.iter().flat_map(|&a| values.map(|b| [a, b])) {
                let scale = Scale::new(&axis, pair, 6.0);
                assert!(scale.share(1.0).is_finite() && scale.ticks.len() < 100, "{pair:?}");
            }
        }
    }
}
