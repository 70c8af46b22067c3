//! Reads a repository through the `git` program. Nothing is written to it, and nothing is fetched.

mod objects;
mod repository;
mod snapshot;

pub(super) use repository::ask;
pub use repository::{checkout, locate};
pub use snapshot::at_commit;
