//! Choosing among patterns outside a case: by questions, by their formulas, or by simulation.

mod candidates;
pub mod comparison;
mod estimate;
mod scan;
pub mod selection;
pub mod simulation;

pub use candidates::{Candidate, Parameters, flag};
pub use estimate::Estimate;
pub use scan::{CORRELATION, Scan};
