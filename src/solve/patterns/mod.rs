//! Failure probabilities of redundant architectures.

mod design;
mod formulas;
mod recommendation;
pub mod simulation;
pub mod subsystem;

pub use design::{Design, MOST_CHANNELS, Parameter, Scheme, Tests};
pub use formulas::Outcome;
pub use recommendation::{Rating, Recommendation};
