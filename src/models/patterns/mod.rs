//! Design patterns, and the voted subsystems of a safety function.

mod catalogue;
mod definition;
mod estimate;
mod formula;
mod model;
pub mod parameters;
mod profile;
mod safety_function;
pub mod selection;
mod setup;
mod starter;

pub use catalogue::{Catalogue, Pattern, Structure};
pub use definition::FILE as CATALOGUE;
pub use estimate::Estimate;
pub use formula::Formula;
pub use model::cautions;
pub use setup::Setup;
pub use starter::starter;

use crate::case::Kind;

pub const KINDS: &[&Kind] = &[&model::KIND, &safety_function::KIND];
