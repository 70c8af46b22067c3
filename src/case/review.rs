//! Who reviewed what, and whether it has changed since.

use super::{Case, Id};
use crate::source::Findings;

#[derive(Default)]
pub struct Reviews;

impl Reviews {
    pub(super) fn load(_case: &Case, _findings: &mut Findings) -> Self {
        Self
    }

    /// What changed in a reviewed claim or piece of evidence, or in anything that it rests on.
    pub fn changed(&self, _id: Id) -> Option<&str> {
        None
    }
}
