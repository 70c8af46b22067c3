//! A quantity with a prior, and what became of each test that it lists.

use super::reservations::Reservations;
use super::scenario::Testing;
use crate::belief::{Observed, Prior, Scale};
use crate::case::Id;
use crate::units::Unit;
use std::sync::Arc;

#[derive(Clone)]
pub struct Tested {
    pub prior: Prior,
    pub scale: Scale,
    /// That of the rate or probability.
    pub unit: Unit,
    /// With the exposure shrunk by `detection` and `credit`.
    pub seen: Observed,
    pub as_run: Observed,
    /// One for each version in each test that it lists.
    pub uses: Vec<Use>,
    pub(super) reservations: Reservations,
}

#[derive(Clone)]
pub struct Use {
    pub test: Id,
    pub version: Option<Arc<str>>,
    pub treatment: Treatment,
    pub as_run: Observed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    Counted,
    Superseded,
    OtherVersion,
    Excluded,
    Planned,
}

impl Tested {
    pub(super) fn apply(&mut self, change: &Testing) {
        match change {
            Testing::Further(more) => {
                self.seen.add(*more, 1.0);
                self.as_run.add(*more, 1.0);
            }
            Testing::Restart => (self.seen, self.as_run) = Default::default(),
            Testing::Prior(prior) => self.prior = prior.clone(),
        }
    }

    pub fn counts(&self, test: Id) -> bool {
        self.uses.iter().any(|used| used.test == test && used.treatment == Treatment::Counted)
    }
}
