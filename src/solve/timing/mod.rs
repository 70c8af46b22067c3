//! Response times, extreme values and timing diversity.

pub mod diversity;
mod edf;
mod fixed_priority;
pub mod independence;
pub mod response;
#[cfg(test)]
mod simulator;
pub mod tail;
pub mod task;
pub mod ticks;

/// A statistical test of an assumption, with its outcome.
#[derive(Clone, Debug)]
pub struct Test {
    /// What is assumed, as a clause.
    pub assumption: &'static str,
    /// The name of the test.
    pub method: String,
    /// The chance of data this extreme if the assumption is true.
    pub p_value: f64,
    /// The p-value below which the assumption is rejected.
    pub level: f64,
}

impl Test {
    pub fn passes(&self) -> bool {
        self.p_value >= self.level
    }
}
