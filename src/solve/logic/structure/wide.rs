//! Numbers of about 32 digits, as the sum of two floats (Dekker 1971).

use std::ops::{Add, Mul};

#[derive(Clone, Copy, Debug)]
pub(super) struct Wide(f64, f64);

impl Wide {
    /// `x` and exactly `1 - x`.
    pub fn with_complement(x: f64) -> (Self, Self) {
        (x.into(), Self::sum(1.0, -x))
    }

    pub fn rounded(self) -> f64 {
        self.0
    }

    pub fn minus(self, other: Self) -> f64 {
        (self.0 - other.0) + (self.1 - other.1)
    }

    /// Exact.
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let from_b = sum - a;
        Self(sum, (a - (sum - from_b)) + (b - from_b))
    }
}

impl From<f64> for Wide {
    fn from(x: f64) -> Self {
        Self(x, 0.0)
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let Self(sum, error) = Self::sum(self.0, other.0);
        Self::sum(sum, error + (self.1 + other.1))
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        Self::sum(
            product,
            self.0.mul_add(other.0, -product) + (self.0 * other.1 + self.1 * other.0),
        )
    }
}
