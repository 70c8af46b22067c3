//! One result of a chain, and what it means.

use super::built::Built;
use crate::value::{Sense, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Unreliability,
    Unavailability,
    Steady,
    Mttf,
    States,
    Probability(usize),
}

impl Measure {
    pub fn formula(self, time: &str) -> (String, &'static str) {
        const TRANSIENT: &str = "Kolmogorov's equations, dπ/dt = πQ";
        match self {
            Self::Unreliability => {
                (format!("the probability of entering a failed state within {time}"), TRANSIENT)
            }
            Self::Unavailability => {
                (format!("the probability of being in a failed state at {time}"), TRANSIENT)
            }
            Self::Probability(_) => (format!("its probability at {time}"), TRANSIENT),
            Self::Steady => (
                "the long-run share of time in failed states".into(),
                "The balance equations, πQ = 0",
            ),
            Self::Mttf => (
                "the mean time until a failed state is first entered".into(),
                "First passage, Qτ = −1",
            ),
            Self::States => ("the number of states that can be reached".into(), ""),
        }
    }
}

impl Built<'_> {
    /// A result when some input has no evidence, and so could be anything.
    pub fn worst(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Mttf => 0.0,
            // A claim may want a working state to be likely or rare, so no number is the worst.
            Measure::Probability(index) if !self.all_are(index, true) => f64::NAN,
            _ => 1.0,
        }
    }

    pub fn with_meaning(&self, value: Value, measure: Measure, time: f64) -> Value {
        match measure {
            Measure::Unreliability => value.meaning(Sense::Mission).over(time),
            Measure::Unavailability => value.meaning(Sense::Point).over(time),
            Measure::Steady => value.meaning(Sense::Point),
            Measure::Mttf => value.safer_above(),
            Measure::States => value,
            Measure::Probability(index) => {
                // Working states that include the start are the good ones: round down.
                let sound = self.all_are(index, false) && self.named[index].contains(&0);
                let value = value.meaning(Sense::Mission).over(time);
                if sound && value.mean().is_finite() { value.safer_above() } else { value }
            }
        }
    }

    /// Whether the states of a `probability.<name>` are all failed, or all working.
    fn all_are(&self, index: usize, failed: bool) -> bool {
        let states = &self.named[index];
        !states.is_empty() && states.iter().all(|&state| self.failed[state] == failed)
    }
}
