//! Tasks on one processor, and what the analyses of them share.

use super::ticks::Ticks;

/// Busy periods are followed no further than this, so that sums cannot overflow.
pub(super) const HORIZON: Ticks = 1 << 61;
/// Covers the rounding error of a float sum over all tasks.
pub(super) const MARGIN: f64 = 1e-11;

/// A periodic or sporadic task. Its jobs run in the order of their arrival.
#[derive(Clone, Debug)]
pub struct Task {
    /// Positive.
    pub wcet: Ticks,
    /// The least time between arrivals. Positive.
    pub period: Ticks,
    /// From arrival. EDF orders jobs by it.
    pub deadline: Ticks,
    /// The longest response that is safe: the deadline, or an extended one.
    pub limit: Ticks,
    /// The longest delay from arrival to release.
    pub jitter: Ticks,
    /// The longest time for which less urgent work can hold up a job.
    pub blocking: Ticks,
    /// Smaller is more urgent. Each of two equal tasks is analysed as the less urgent.
    pub priority: i64,
}

impl Task {
    pub fn utilisation(&self) -> f64 {
        self.wcet as f64 / self.period as f64
    }

    /// The most work that can be released in the first `window` ticks of a busy period.
    pub(super) fn released(&self, window: Ticks) -> Ticks {
        let span = window + self.jitter;
        if span <= self.period { self.wcet } else { ((span - 1) / self.period + 1) * self.wcet }
    }
}

/// The worst-case time from a job's arrival to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    /// Every job of the busy period was accounted for.
    Exact(Ticks),
    /// The busy period was too long to follow, so this comes from a closed form.
    AtMost(Ticks),
    /// The processor is overloaded.
    Unbounded,
}

impl Response {
    pub fn ticks(self) -> Option<Ticks> {
        match self {
            Self::Exact(ticks) | Self::AtMost(ticks) => Some(ticks),
            Self::Unbounded => None,
        }
    }

    pub fn within(self, limit: Ticks) -> bool {
        self.ticks().is_some_and(|ticks| ticks <= limit)
    }
}

/// The steps that an analysis may still take. Counting steps, not seconds, keeps results repeatable.
pub(super) struct Effort(pub u64);

impl Effort {
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.0.checked_sub(steps as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }

    /// Gives `work` half of what is left, so that one hard task cannot starve the others.
    pub fn share<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut half = Self(self.0 / 2);
        self.0 -= half.0;
        let result = work(&mut half);
        self.0 += half.0;
        result
    }
}

/// A sum of utilisations that is compared with 1 exactly.
#[derive(Clone, Copy)]
pub(super) struct Load {
    /// Numerator and denominator, for as long as they fit.
    fraction: Option<(u128, u128)>,
    /// Rounded up, in units of 2^-64.
    ceiling: u128,
    /// The least common multiple of the periods, if it is within the horizon.
    pub hyperperiod: Option<Ticks>,
}

impl Load {
    pub const IDLE: Self = Self { fraction: Some((0, 1)), ceiling: 0, hyperperiod: Some(1) };

    pub fn with(self, task: &Task) -> Self {
        let (wcet, period) = (task.wcet as u128, task.period as u128);
        let fraction = self.fraction.and_then(|(above, below)| {
            let common = gcd(wcet, period);
            let (wcet, period) = (wcet / common, period / common);
            let multiple = lcm(below, period)?;
            let sum = above
                .checked_mul(multiple / below)?
                .checked_add(wcet.checked_mul(multiple / period)?)?;
            Some((sum, multiple))
        });
        let hyperperiod = self.hyperperiod.and_then(|ticks| lcm(ticks as u128, period));
        Self {
            fraction,
            ceiling: self.ceiling.saturating_add((wcet << 64).div_ceil(period)),
            hyperperiod: hyperperiod
                .filter(|&ticks| ticks <= HORIZON as u128)
                .map(|ticks| ticks as Ticks),
        }
    }

    pub fn is_overload(self) -> bool {
        self.fraction.map_or(self.ceiling > 1 << 64, |(above, below)| above > below)
    }

    /// The share of the processor that is left, rounded down.
    pub fn spare(self) -> f64 {
        (1u128 << 64).saturating_sub(self.ceiling) as f64 / 2f64.powi(64) * (1.0 - MARGIN)
    }
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn lcm(a: u128, b: u128) -> Option<u128> {
    (a / gcd(a, b)).checked_mul(b)
}
