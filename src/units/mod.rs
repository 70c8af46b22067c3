//! Values with dimensions, the expressions that combine them, and figures rounded to the safe side.

use crate::codes::Code;

/// A [`Mistake`] with this code, and a message as for `format!`.
macro_rules! mistake {
    ($code:ident, $($message:tt)+) => {
        Mistake { code: crate::codes::Code::$code, message: format!($($message)+), hint: None }
    };
}

mod expr;
mod figure;
mod lex;
mod operators;
mod parse;
mod unit;

pub use expr::Expr;
pub use figure::{Round, figure, percent};
pub use operators::{AT_THE_LIMIT, Function, Operator, WithRest, agree, with_rest};
pub use unit::{Amount, Unit};

/// What is wrong with a value's text. The caller knows where the text stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    pub code: Code,
    pub message: String,
    pub hint: Option<String>,
}

impl Mistake {
    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

#[cfg(test)]
mod tests;
