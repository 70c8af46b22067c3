//! Whole cases and results to and from other tools.

pub mod date;
pub mod diff;
pub mod dot;
mod git;
pub mod gsn2x;
pub mod junit;
mod provenance;
mod revision;
pub mod sarif;
pub mod schema;
pub mod tables;
pub mod yaml;

pub use diff::changes_since;
pub use provenance::{Provenance, provenance};
pub use revision::Revision;
