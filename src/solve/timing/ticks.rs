//! Integer time.

/// A whole number of ticks.
pub type Ticks = i64;

/// No time has more ticks than this, so float noise stays well under one tick and sums have room.
const MOST_TICKS: f64 = 1e14;
/// Relative error that unit conversion and a short expression can leave in a time.
const NOISE: f64 = 8.0 * f64::EPSILON;
const SECONDS_PER_HOUR: f64 = 3600.0;
/// 27 × 7: makes whole ticks of cycles at 72, 168 or 216 MHz, and of periods at 60 Hz.
const ODD_FACTORS: f64 = 189.0;

/// The length of a tick.
#[derive(Clone, Copy, Debug)]
pub struct Resolution {
    per_hour: f64,
}

impl Resolution {
    /// A tick that divides all these finite times if one is found, and a fine decimal one otherwise.
    pub fn fitting(hours: &[f64]) -> Self {
        let longest = hours.iter().copied().fold(1e-18, f64::max);
        let finest = |factor: f64| {
            let unit = SECONDS_PER_HOUR * factor;
            Self {
                per_hour: unit * 10f64.powi((MOST_TICKS / unit / longest).log10().floor() as i32),
            }
        };
        let candidates = [finest(1.0), finest(ODD_FACTORS)];
        let divides_all = |tick: &Self| hours.iter().all(|&time| tick.exact(time).is_some());
        candidates.into_iter().find(divides_all).unwrap_or(candidates[0])
    }

    fn exact(self, hours: f64) -> Option<f64> {
        let ticks = hours * self.per_hour;
        ((ticks - ticks.round()).abs() <= NOISE * ticks).then(|| ticks.round())
    }

    /// For work and delay.
    pub fn up(self, hours: f64) -> Ticks {
        self.exact(hours).unwrap_or((hours * self.per_hour).ceil().max(1.0)) as Ticks
    }

    /// For periods and deadlines.
    pub fn down(self, hours: f64) -> Ticks {
        self.exact(hours).unwrap_or((hours * self.per_hour).floor()) as Ticks
    }

    pub fn hours(self, ticks: Ticks) -> f64 {
        ticks as f64 / self.per_hour
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MS: f64 = 1e-3 / 3600.0;

    #[test]
    fn float_noise_does_not_tip_an_exact_fit() {
        for period in 1..2000 {
            for (part, whole) in [(0.1, 0.3), (1.0 / 3.0, 1.0), (1.0 / 72.0, 1.0 / 24.0)] {
                let (part, whole) = (part * f64::from(period) * MS, whole * f64::from(period) * MS);
                let tick = Resolution::fitting(&[part, whole]);
                assert_eq!(3 * tick.up(part), tick.down(whole), "{part} {whole}");
            }
        }
    }

    #[test]
    fn a_real_difference_rounds_to_the_safe_side() {
        let time = std::f64::consts::PI * MS;
        let tick = Resolution::fitting(&[time, 1000.0 * MS]);
        assert_eq!(tick.up(time), tick.down(time) + 1);
        assert!(tick.hours(tick.down(time)) < time && time < tick.hours(tick.up(time)));
        assert!(tick.up(MS * (1.0 + 1e-13)) > tick.down(MS));
        assert_eq!((tick.up(1e-300), tick.up(0.0)), (1, 0));
    }
}
