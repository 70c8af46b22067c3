//! A case over time: git, revisions, provenance, and what changed.

pub mod date;
pub mod diff;
mod git;
mod provenance;
mod revision;

pub use diff::Diff;
pub use git::locate;
pub use provenance::{Provenance, provenance};
pub use revision::Revision;
