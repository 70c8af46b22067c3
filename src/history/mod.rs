//! A case over time: git, revisions, provenance, and what changed.

mod attributes;
pub mod diff;
mod git;
mod provenance;
mod revision;

pub use attributes::let_reviews_merge;
pub use diff::Diff;
pub use git::{checkout, locate};
pub use provenance::{Provenance, provenance};
pub use revision::Revision;
