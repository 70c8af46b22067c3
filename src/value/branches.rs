//! What an expression could be if its uncertain tests went a way that no sample shows.

use super::{Exact, Value};
use crate::units::{Expr, Function, Operator};

/// The least and the greatest value over all answers to the tests, with the quantities at their means.
#[derive(Clone, Copy)]
pub struct Span {
    pub ends: [f64; 2],
    certain: bool,
}

impl Span {
    pub fn of(value: &Value) -> Self {
        match value.spread().map(|uncertain| uncertain.draws()) {
            Some(draws) => {
                Self { ends: draws.branches.unwrap_or([draws.centre; 2]), certain: false }
            }
            None => Self::certain(value.mean()),
        }
    }

    fn certain(value: f64) -> Self {
        Self { ends: [value; 2], certain: true }
    }

    /// An undefined value is left out: it is what a test usually guards against.
    fn over(values: impl IntoIterator<Item = f64>, certain: bool) -> Self {
        let widen = |[low, high]: [f64; 2], x: f64| [low.min(x), high.max(x)];
        Self { ends: values.into_iter().fold([f64::NAN; 2], widen), certain }
    }

    pub fn of_expr(expr: &Expr, span_of: &dyn Fn(&str) -> Self) -> Self {
        let of = |expr| Self::of_expr(expr, span_of);
        match expr {
            Expr::Number(value, _) => Self::certain(*value),
            Expr::Name(name) => span_of(name),
            Expr::Negate(a) => Self::certain(-1.0).binary(Operator::Multiply, of(a)),
            Expr::Not(a) => Self::certain(0.0).binary(Operator::Equal, of(a)),
            Expr::Binary(operator, a, b) => of(a).binary(*operator, of(b)),
            Expr::Call(function, arguments) => {
                match (function, &arguments.iter().map(of).collect::<Vec<_>>()[..]) {
                    (Function::If, [test, yes, no]) if !test.certain => {
                        Self::over([yes.ends, no.ends].concat(), false)
                    }
                    // Every other call rises with its arguments.
                    (_, spans) => Self::over(
                        [0, 1].map(|end| {
                            function.apply(&spans.iter().map(|s| s.ends[end]).collect::<Vec<_>>())
                        }),
                        spans.iter().all(|span| span.certain),
                    ),
                }
            }
        }
    }

    fn binary(self, operator: Operator, other: Self) -> Self {
        let certain = self.certain && other.certain;
        if operator.is_test() && !certain {
            return Self { ends: [0.0, 1.0], certain };
        }
        let corners = self.ends.map(|a| other.ends.map(|b| operator.apply(a, b)));
        Self::over(corners.concat(), certain)
    }
}

impl Value {
    /// The same value, whose error allows for branches that reach these ends.
    pub(super) fn with_branches(self, ends: [f64; 2]) -> Self {
        let envelope = self.envelope();
        self.amended(Exact { envelope, ..Exact::default() }, move |draws| {
            draws.branches = Some(ends)
        })
    }
}
