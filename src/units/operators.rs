//! What each operator and function means. Every evaluator calls these.

/// Within this relative distance of a limit, a value is neither below it nor above it.
pub const AT_THE_LIMIT: f64 = 1e-12;

/// Whether two numbers count as equal: they agree to 1e-12 relative. So 0.14 × 50 is 7, not just above it.
#[inline]
pub fn agree(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= AT_THE_LIMIT * a.abs().min(b.abs())
}

/// Comparisons and logic give 1 or 0, and take any number but 0 as true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Min,
    Max,
    Exp,
    Ln,
    If,
}

/// A number x, and 1 − x. Where x is a product or power of terms such as `1 - p`, subtracting it from 1
/// afterwards would turn a small probability of failure into 0.
pub type WithRest = (f64, f64);

pub fn with_rest(x: f64) -> WithRest {
    (x, 1.0 - x)
}

impl Operator {
    /// Whether it gives true or false.
    pub fn is_test(self) -> bool {
        !matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Power)
    }

    /// The result, if the left side settles it. The right may then be undefined: `n > 0 and k / n < 0.5`.
    #[inline]
    pub fn settled_by(self, left: f64) -> Option<f64> {
        match self {
            Self::And if left == 0.0 => Some(0.0),
            Self::Or if left.abs() > 0.0 => Some(1.0),
            _ => None,
        }
    }

    /// Any other undefined operand gives an undefined result: it must not pass for false.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            _ if a.is_nan() || b.is_nan() => self.settled_by(a).unwrap_or(f64::NAN),
            Self::Power => a.powf(b),
            Self::Less => f64::from(a < b && !agree(a, b)),
            Self::AtMost => f64::from(a < b || agree(a, b)),
            Self::Greater => f64::from(a > b && !agree(a, b)),
            Self::AtLeast => f64::from(a > b || agree(a, b)),
            Self::Equal => f64::from(agree(a, b)),
            Self::Unequal => f64::from(!agree(a, b)),
            Self::And => f64::from(a != 0.0 && b != 0.0),
            Self::Or => f64::from(a != 0.0 || b != 0.0),
        }
    }

    pub fn apply_with_rest(self, a: WithRest, b: WithRest) -> WithRest {
        match (self, a, b) {
            (Self::Subtract, (1.0, 0.0), (x, rest)) => (rest, x),
            (Self::Multiply, (a, p @ -0.5..0.5), (b, q @ -0.5..0.5)) => (a * b, p + a * q),
            (Self::Power, (_, p @ -0.5..0.5), (power, _)) if power.is_finite() => {
                Function::Exp.apply_with_rest(with_rest(power * (-p).ln_1p()))
            }
            _ => with_rest(self.apply(a.0, b.0)),
        }
    }
}

impl Function {
    /// The reader has checked the number of arguments. A branch not taken may be undefined.
    pub fn apply(self, arguments: &[f64]) -> f64 {
        let pick = |choose: fn(f64, f64) -> f64| {
            let defined =
                |a: f64, b: f64| if a.is_nan() || b.is_nan() { f64::NAN } else { choose(a, b) };
            arguments.iter().copied().reduce(defined).unwrap_or(f64::NAN)
        };
        match (self, arguments) {
            (Self::Min, _) => pick(f64::min),
            (Self::Max, _) => pick(f64::max),
            (Self::Exp, [x]) => x.exp(),
            (Self::Ln, [x]) => x.ln(),
            (Self::If, [test, _, no]) if *test == 0.0 => *no,
            (Self::If, [test, yes, _]) if !test.is_nan() => *yes,
            _ => f64::NAN,
        }
    }

    /// Of one argument.
    pub fn apply_with_rest(self, (x, rest): WithRest) -> WithRest {
        match (self, rest) {
            (Self::Exp, _) => (x.exp(), -x.exp_m1()),
            (Self::Ln, -0.5..0.5) => with_rest((-rest).ln_1p()),
            _ => with_rest(self.apply(&[x])),
        }
    }
}
