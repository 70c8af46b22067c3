//! Expressions over a marking, with everything that is constant worked out beforehand.

/// Truth is 1 or 0. NaN passes through comparisons, so a condition without a value is never taken as false.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Constant(f64),
    Place(usize),
    /// Whether a place has from `low` to `high` tokens: nearly every enabling condition.
    Within {
        place: usize,
        low: f64,
        high: f64,
    },
    /// The tokens of several places together.
    Total(Vec<usize>),
    Sum(Vec<Term>),
    Unary(Unary, Box<Term>),
    Binary(Binary, Box<[Term; 2]>),
    If(Box<[Term; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    Exp,
    Ln,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
    And,
    Or,
}

impl Term {
    pub fn unary(operator: Unary, operand: Self) -> Self {
        let constant = matches!(operand, Self::Constant(_));
        Self::Unary(operator, Box::new(operand)).folded(constant)
    }

    pub fn binary(operator: Binary, left: Self, right: Self) -> Self {
        let within = |place, low, high| Self::Within { place, low, high };
        match (operator, left, right) {
            (Binary::Equal, Self::Place(place), Self::Constant(n)) if n.is_finite() => {
                within(place, n, n)
            }
            (Binary::AtMost, Self::Place(place), Self::Constant(n)) if n.is_finite() => {
                within(place, 0.0, n)
            }
            (Binary::Less, Self::Place(place), Self::Constant(n)) if n.is_finite() => {
                within(place, 0.0, n.next_down())
            }
            (Binary::AtLeast, Self::Place(place), Self::Constant(n)) if n.is_finite() => {
                within(place, n, f64::MAX)
            }
            (Binary::Greater, Self::Place(place), Self::Constant(n)) if n.is_finite() => {
                within(place, n.next_up(), f64::MAX)
            }
            (Binary::Add, Self::Place(first), Self::Place(second)) => {
                Self::Total(vec![first, second])
            }
            (Binary::Add, Self::Total(mut places), Self::Place(place)) => {
                places.push(place);
                Self::Total(places)
            }
            (_, left, right) => {
                let constant = matches!((&left, &right), (Self::Constant(_), Self::Constant(_)));
                Self::Binary(operator, Box::new([left, right])).folded(constant)
            }
        }
    }

    pub fn choice(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition {
            Self::Constant(0.0) => otherwise,
            Self::Constant(1.0) => then,
            condition => Self::If(Box::new([condition, then, otherwise])),
        }
    }

    fn folded(self, constant: bool) -> Self {
        if constant { Self::Constant(self.value(&[])) } else { self }
    }

    #[inline]
    pub fn value(&self, marking: &[f64]) -> f64 {
        match *self {
            Self::Within { place, low, high } => {
                f64::from((low <= marking[place]) & (marking[place] <= high))
            }
            Self::Constant(value) => value,
            _ => self.compound_value(marking),
        }
    }

    fn compound_value(&self, marking: &[f64]) -> f64 {
        match self {
            Self::Constant(_) | Self::Within { .. } => self.value(marking),
            Self::Place(place) => marking[*place],
            Self::Total(places) => places.iter().map(|&place| marking[place]).sum(),
            Self::Sum(terms) => terms.iter().map(|term| term.value(marking)).sum(),
            Self::Unary(operator, operand) => operator.apply(operand.value(marking)),
            Self::Binary(operator, operands) => match (operator, operands[0].value(marking)) {
                // The right side may have no value where the left decides: `n > 0 and 1 / n < x`.
                (Binary::And, 0.0) => 0.0,
                (Binary::Or, 1.0) => 1.0,
                (_, left) => operator.apply(left, operands[1].value(marking)),
            },
            Self::If(parts) => match parts[0].value(marking) {
                condition if condition.is_nan() => f64::NAN,
                0.0 => parts[2].value(marking),
                _ => parts[1].value(marking),
            },
        }
    }

    /// The most operations that a value takes.
    pub fn size(&self) -> usize {
        let all = |terms: &[Self]| 2 + terms.iter().map(Self::size).sum::<usize>();
        match self {
            Self::Constant(_) | Self::Place(_) | Self::Within { .. } => 1,
            Self::Total(places) => places.len(),
            Self::Sum(terms) => all(terms),
            Self::Unary(_, operand) => 8 + operand.size(),
            Self::Binary(Binary::Power, operands) => 8 + all(&**operands),
            Self::Binary(_, operands) => all(&**operands),
            Self::If(parts) => all(&**parts),
        }
    }
}

impl Unary {
    fn apply(self, operand: f64) -> f64 {
        match self {
            _ if operand.is_nan() => operand,
            Self::Negate => -operand,
            Self::Not => f64::from(operand == 0.0),
            Self::Exp => operand.exp(),
            Self::Ln => operand.ln(),
        }
    }
}

impl Binary {
    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            _ if left.is_nan() || right.is_nan() => f64::NAN,
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => left.powf(right),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::Less => f64::from(left < right),
            Self::AtMost => f64::from(left <= right),
            Self::Equal => f64::from(left == right),
            Self::Unequal => f64::from(left != right),
            Self::AtLeast => f64::from(left >= right),
            Self::Greater => f64::from(left > right),
            Self::And => f64::from(left != 0.0 && right != 0.0),
            Self::Or => f64::from(left != 0.0 || right != 0.0),
        }
    }
}
