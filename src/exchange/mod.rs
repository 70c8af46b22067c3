//! Whole cases and results to and from other tools.

pub mod date;
mod git;
mod provenance;
mod revision;

pub use provenance::{Provenance, provenance};
pub use revision::Revision;

use crate::assess::{Assessment, Options};
use crate::exhibit::Exhibit;
use crate::source::{Finding, Findings};

/// What has changed in a case since a revision, as text and tables for a report.
pub fn changes_since(new: &Assessment, revision: &str) -> Result<Vec<Exhibit>, Findings> {
    Revision::named(&new.case.path, revision, Options { explaining: false, ..new.options })?;
    Err(Finding::error("usage", "comparing revisions is not built yet").into())
}
