//! The arithmetic of Open-PSA expressions. Parts written in YAML are built from the same operations.

use std::ops::RangeInclusive;

use crate::solve::logic::Chance;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    /// Rate, time.
    Exponential,
    /// Probability at the start, rate, repair rate, time.
    Repairable,
    /// Scale, shape, delay, time.
    Weibull,
    /// Rate, repair rate unless repair is instant, interval, first test, time.
    Tested,
    Plain(&'static Plain),
}

pub(super) struct Plain(&'static str, RangeInclusive<usize>, fn(&[f64]) -> f64);

const ONE: RangeInclusive<usize> = 1..=1;
const TWO: RangeInclusive<usize> = 2..=2;
const MANY: RangeInclusive<usize> = 1..=usize::MAX;

static SUBTRACT: Plain = Plain("sub", MANY, |x| x[1..].iter().fold(x[0], |a, b| a - b));
static MULTIPLY: Plain =
    Plain("mul", MANY, |x| if x.contains(&0.0) { 0.0 } else { x.iter().product() });
static DIVIDE: Plain = Plain("div", MANY, |x| x[1..].iter().fold(x[0], |a, b| a / b));
static POWER: Plain = Plain("pow", TWO, |x| x[0].powf(x[1]));
static CHOOSE: Plain = Plain("ite", 3..=3, |x| if x[0] != 0.0 { x[1] } else { x[2] });
static OTHERS: [Plain; 32] = [
    Plain("neg", ONE, |x| -x[0]),
    Plain("add", MANY, |x| x.iter().sum()),
    Plain("pi", 0..=0, |_| std::f64::consts::PI),
    Plain("abs", ONE, |x| x[0].abs()),
    Plain("acos", ONE, |x| x[0].acos()),
    Plain("asin", ONE, |x| x[0].asin()),
    Plain("atan", ONE, |x| x[0].atan()),
    Plain("cos", ONE, |x| x[0].cos()),
    Plain("cosh", ONE, |x| x[0].cosh()),
    Plain("exp", ONE, |x| x[0].exp()),
    Plain("log", ONE, |x| x[0].ln()),
    Plain("log10", ONE, |x| x[0].log10()),
    Plain("mod", TWO, |x| x[0] % x[1]),
    Plain("sin", ONE, |x| x[0].sin()),
    Plain("sinh", ONE, |x| x[0].sinh()),
    Plain("tan", ONE, |x| x[0].tan()),
    Plain("tanh", ONE, |x| x[0].tanh()),
    Plain("sqrt", ONE, |x| x[0].sqrt()),
    Plain("ceil", ONE, |x| x[0].ceil()),
    Plain("floor", ONE, |x| x[0].floor()),
    Plain("min", MANY, |x| x.iter().copied().fold(x[0], f64::min)),
    Plain("max", MANY, |x| x.iter().copied().fold(x[0], f64::max)),
    Plain("mean", MANY, |x| x.iter().sum::<f64>() / x.len() as f64),
    Plain("not", ONE, |x| f64::from(x[0] == 0.0)),
    Plain("and", MANY, |x| f64::from(!x.contains(&0.0))),
    Plain("or", MANY, |x| f64::from(x.iter().any(|&x| x != 0.0))),
    Plain("eq", TWO, |x| f64::from(x[0] == x[1])),
    Plain("df", TWO, |x| f64::from(x[0] != x[1])),
    Plain("lt", TWO, |x| f64::from(x[0] < x[1])),
    Plain("gt", TWO, |x| f64::from(x[0] > x[1])),
    Plain("leq", TWO, |x| f64::from(x[0] <= x[1])),
    Plain("geq", TWO, |x| f64::from(x[0] >= x[1])),
];

impl Operation {
    pub const SUBTRACT: Self = Self::Plain(&SUBTRACT);
    pub const MULTIPLY: Self = Self::Plain(&MULTIPLY);
    pub const DIVIDE: Self = Self::Plain(&DIVIDE);
    pub const POWER: Self = Self::Plain(&POWER);
    pub const CHOOSE: Self = Self::Plain(&CHOOSE);

    pub fn named(name: &str) -> Option<Self> {
        let laws = [Self::Exponential, Self::Repairable, Self::Weibull, Self::Tested];
        let plain = [Self::SUBTRACT, Self::MULTIPLY, Self::DIVIDE, Self::POWER, Self::CHOOSE];
        laws.into_iter()
            .chain(plain)
            .chain(OTHERS.iter().map(Self::Plain))
            .find(|operation| operation.name() == name)
    }

    /// Its element in Open-PSA.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exponential => "exponential",
            Self::Repairable => "GLM",
            Self::Weibull => "Weibull",
            Self::Tested => "periodic-test",
            Self::Plain(plain) => plain.0,
        }
    }

    pub fn chooses(self) -> bool {
        self.name() == CHOOSE.0
    }

    pub fn arguments(self) -> RangeInclusive<usize> {
        match self {
            Self::Exponential => TWO,
            Self::Repairable | Self::Weibull => 4..=4,
            Self::Tested => 4..=5,
            Self::Plain(plain) => plain.1.clone(),
        }
    }

    /// How a reader works out the probability of such a part.
    pub fn formula(self) -> Option<&'static str> {
        Some(match self {
            Self::Exponential => {
                "A part with rate λ has failed by time t with probability 1 − exp(−λt)."
            }
            Self::Repairable => {
                "A part with rate λ and repair rate μ that starts as new is down at time t with probability \
                 λ/(λ + μ) × (1 − exp(−(λ + μ)t))."
            }
            Self::Weibull => {
                "A Weibull part has failed by time t with probability 1 − exp(−(t/scale)^shape)."
            }
            Self::Tested => {
                "A proof-tested part is down with probability 1 − exp(−λs), where s is the time since its last \
                 test, and also during any repair that the test began."
            }
            Self::Plain(_) => return None,
        })
    }

    /// The result, with its complement. Without `repairs`, a part that fails stays failed.
    pub fn apply(self, x: &[f64], repairs: bool) -> Chance {
        // An undefined number must not pass for false or be dropped by `min`. A branch not taken may be one.
        if x.iter().any(|x| x.is_nan()) && (!self.chooses() || x[0].is_nan()) {
            return Chance::of(f64::NAN);
        }
        // The far tail of a normal deviate may be negative.
        let at = |place: usize| x[place].max(0.0);
        match self {
            Self::Plain(plain) => Chance::of(plain.2(x)),
            Self::Exponential => Chance::exponential(at(0), at(1)),
            Self::Weibull => Chance::weibull(at(1), at(0), (x[3] - x[2]).max(0.0)),
            Self::Repairable => {
                Chance::repairable(at(0).min(1.0), at(1), if repairs { at(2) } else { 0.0 }, at(3))
            }
            Self::Tested if !repairs => Chance::exponential(at(0), at(x.len() - 1)),
            Self::Tested if x.len() == 4 => {
                Chance::tested(at(0), f64::INFINITY, (at(2), at(1)), at(3))
            }
            Self::Tested => Chance::tested(at(0), at(1), (at(3), at(2)), at(4)),
        }
    }

    /// What is wrong with the arguments of a part's law.
    pub fn fault(self, x: &[f64]) -> Option<&'static str> {
        match self {
            Self::Plain(_) => None,
            _ if x.iter().any(|&x| x < 0.0) => Some("has a negative argument"),
            Self::Repairable if x[0] > 1.0 => Some("has a probability on demand above 1"),
            Self::Weibull if x[..2].contains(&0.0) => Some("needs a scale and a shape above 0"),
            Self::Tested if x[x.len() - 3] == 0.0 => Some("needs an interval above 0"),
            _ => None,
        }
    }
}
