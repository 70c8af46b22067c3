//! The expression tree: its units and its value.

use super::{Mistake, Unit};
use crate::codes::Code;

#[derive(Clone, Debug)]
pub enum Expr {
    /// In hours and kilometres.
    Number(f64, Unit),
    /// An id, `<model>.<measure>`, or a name of the model's own.
    Name(String),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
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

impl Operator {
    /// Whether it gives true or false.
    pub fn is_test(self) -> bool {
        !matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Power)
    }

    /// An undefined operand gives an undefined result: it must not pass for false.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        let truth =
            |holds: bool| if a.is_nan() || b.is_nan() { f64::NAN } else { f64::from(holds) };
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power => a.powf(b),
            Self::Less => truth(a < b),
            Self::AtMost => truth(a <= b),
            Self::Greater => truth(a > b),
            Self::AtLeast => truth(a >= b),
            Self::Equal => truth(a == b),
            Self::Unequal => truth(a != b),
            Self::And => truth(a != 0.0 && b != 0.0),
            Self::Or => truth(a != 0.0 || b != 0.0),
        }
    }
}

impl Function {
    /// The parser has checked the number of arguments.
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
}

impl Expr {
    /// The names used, in order of first use.
    pub fn names(&self) -> Vec<&str> {
        let (mut names, mut ahead) = (Vec::new(), vec![self]);
        while let Some(expr) = ahead.pop() {
            match expr {
                Self::Name(name) if !names.contains(&name.as_str()) => names.push(name.as_str()),
                Self::Number(..) | Self::Name(_) => {}
                Self::Negate(a) | Self::Not(a) => ahead.push(a),
                Self::Binary(_, a, b) => ahead.extend([&**b, a]),
                Self::Call(_, arguments) => ahead.extend(arguments.iter().rev()),
            }
        }
        names
    }

    pub fn evaluate(&self, value_of: &dyn Fn(&str) -> f64) -> f64 {
        match self {
            Self::Binary(Operator::Subtract, one, x) if one.is_one() => x.and_rest(value_of).1,
            Self::Call(Function::Ln, x) if x.len() == 1 => match x[0].and_rest(value_of) {
                (_, rest @ -0.5..0.5) => (-rest).ln_1p(),
                (x, _) => x.ln(),
            },
            Self::Number(value, _) => *value,
            Self::Name(name) => value_of(name),
            Self::Negate(a) => -a.evaluate(value_of),
            Self::Not(a) => Operator::Equal.apply(a.evaluate(value_of), 0.0),
            Self::Binary(operator, a, b) => {
                operator.apply(a.evaluate(value_of), b.evaluate(value_of))
            }
            Self::Call(function, arguments) => {
                function.apply(&arguments.iter().map(|a| a.evaluate(value_of)).collect::<Vec<_>>())
            }
        }
    }

    /// The value x, and 1 − x. Where x is a product or power of terms such as `1 - p`, subtracting it
    /// from 1 would turn a small probability of failure into 0.
    fn and_rest(&self, value_of: &dyn Fn(&str) -> f64) -> (f64, f64) {
        let plain = |x: f64| (x, 1.0 - x);
        match self {
            Self::Binary(Operator::Subtract, one, x) if one.is_one() => {
                let (x, rest) = x.and_rest(value_of);
                (rest, x)
            }
            Self::Binary(Operator::Multiply, a, b) => {
                match (a.and_rest(value_of), b.and_rest(value_of)) {
                    ((a, p @ -0.5..0.5), (b, q @ -0.5..0.5)) => (a * b, p + a * q),
                    ((a, _), (b, _)) => plain(a * b),
                }
            }
            Self::Binary(Operator::Power, base, power) => {
                match (base.and_rest(value_of), power.evaluate(value_of)) {
                    ((_, p @ -0.5..0.5), power) => {
                        let log = power * (-p).ln_1p();
                        (log.exp(), -log.exp_m1())
                    }
                    ((base, _), power) => plain(base.powf(power)),
                }
            }
            Self::Call(Function::Exp, x) if x.len() == 1 => {
                let x = x[0].evaluate(value_of);
                (x.exp(), -x.exp_m1())
            }
            _ => plain(self.evaluate(value_of)),
        }
    }

    /// Whether it is a difference from 1 or a logarithm, which only [`Self::evaluate`] gets right.
    pub fn may_cancel(&self) -> bool {
        matches!(self, Self::Binary(Operator::Subtract, one, _) if one.is_one())
            || matches!(self, Self::Call(Function::Ln, _))
    }

    fn is_one(&self) -> bool {
        matches!(self, Self::Number(1.0, _))
    }

    /// The unit of the result, or the first place where unlike dimensions meet.
    pub fn unit(&self, unit_of: &dyn Fn(&str) -> Unit) -> Result<Unit, Mistake> {
        use Operator::*;
        match self {
            Self::Number(_, unit) => Ok(*unit),
            Self::Name(name) => Ok(unit_of(name)),
            Self::Negate(a) => a.unit(unit_of),
            Self::Not(a) => pure([&**a], "`not`", unit_of),
            Self::Binary(Add | Subtract, a, b) => alike([&**a, b], "add or subtract", unit_of),
            Self::Binary(Multiply, a, b) => Ok(a.unit(unit_of)?.times(b.unit(unit_of)?)),
            Self::Binary(Divide, a, b) => Ok(a.unit(unit_of)?.times(b.unit(unit_of)?.inverse())),
            Self::Binary(And | Or, a, b) => pure([&**a, b], "`and` or `or`", unit_of),
            Self::Binary(Power, a, b) => {
                pure([&**b], "an exponent", unit_of)?;
                let (base, exponent) = (a.unit(unit_of)?, b.evaluate(&|_| f64::NAN));
                let raised = base.power(exponent).or(base.is_number().then_some(Unit::NUMBER));
                raised.ok_or_else(|| {
                    Mistake::new(
                        Code::UnitMismatch,
                        format!("{} cannot be raised to this power", base.describe()),
                    )
                    .hint("write the exponent as a small whole number")
                })
            }
            Self::Binary(_, a, b) => alike([&**a, b], "compare", unit_of).map(|_| Unit::NUMBER),
            Self::Call(Function::Min | Function::Max, all) => alike(all, "compare", unit_of),
            Self::Call(Function::Exp | Function::Ln, all) => pure(all, "`exp` or `ln`", unit_of),
            Self::Call(Function::If, all) => {
                pure(all.first(), "the test of an `if`", unit_of)?;
                alike(all.iter().skip(1), "choose between", unit_of)
            }
        }
    }

    /// A bare 0, which is the same in every unit.
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Number(0.0, unit) if unit.is_number() && !unit.is_count())
    }
}

fn pure<'a>(
    all: impl IntoIterator<Item = &'a Expr>,
    place: &str,
    unit_of: &dyn Fn(&str) -> Unit,
) -> Result<Unit, Mistake> {
    for expr in all {
        let unit = expr.unit(unit_of)?;
        if !unit.is_number() {
            return Err(Mistake::new(
                Code::UnitMismatch,
                format!("{place} needs a pure number, not {}", unit.describe()),
            ));
        }
    }
    Ok(Unit::NUMBER)
}

fn alike<'a>(
    all: impl IntoIterator<Item = &'a Expr>,
    verb: &str,
    unit_of: &dyn Fn(&str) -> Unit,
) -> Result<Unit, Mistake> {
    let mut common: Option<Unit> = None;
    for expr in all.into_iter().filter(|expr| !expr.is_zero()) {
        let unit = expr.unit(unit_of)?;
        if let Some(first) = common.filter(|first| !first.matches(unit)) {
            let message = format!("cannot {verb} {} and {}", first.describe(), unit.describe());
            return Err(
                Mistake::new(Code::UnitMismatch, message).hint("give both the same kind of unit")
            );
        }
        common = Some(common.map_or(unit, |first| first.or(unit)));
    }
    Ok(common.unwrap_or(Unit::NUMBER))
}
