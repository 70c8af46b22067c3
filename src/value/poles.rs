//! Division by something that passes through 0. Samples give it a finite mean, and it has none.

use super::Value;
use crate::units::{Expr, Operator};

/// Whether a divisor in `expr` takes both signs. `value_of` evaluates a part of the expression.
pub fn has_pole(expr: &Expr, value_of: &dyn Fn(&Expr) -> Option<Value>) -> bool {
    let changes_sign = |part: &Expr| {
        let value = value_of(part);
        matches!(value.as_ref().and_then(Value::samples), Some([low, .., high]) if *low < 0.0 && *high > 0.0)
    };
    // Each part, with whether the whole is infinite where that part is 0.
    let mut ahead = vec![(expr, false)];
    while let Some((part, divides)) = ahead.pop() {
        match part {
            Expr::Negate(a) => ahead.push((a, divides)),
            Expr::Binary(Operator::Multiply, a, b) => ahead.extend([(&**a, divides), (b, divides)]),
            Expr::Binary(Operator::Divide, a, b) => ahead.extend([(&**a, divides), (b, !divides)]),
            Expr::Binary(Operator::Power, a, b) => {
                ahead.push((a, divides != (b.evaluate(&|_| 1.0) < 0.0)))
            }
            Expr::Name(_) | Expr::Binary(Operator::Add | Operator::Subtract, ..)
                if divides && changes_sign(part) =>
            {
                return true;
            }
            Expr::Binary(Operator::Add | Operator::Subtract, a, b) if !divides => {
                ahead.extend([(&**a, false), (b, false)])
            }
            // A function may bound the result or guard the division.
            _ => {}
        }
    }
    false
}
