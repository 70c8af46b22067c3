//! A quantity with a prior, and what became of each test that it lists.

use super::requirement::Requirement;
use super::reservations::Reservations;
use super::scenario::{Scenario, Testing};
use crate::belief::{Observed, Prior, Scale};
use crate::case::Id;
use crate::case::prior::{record, words};
use crate::units::Unit;
use crate::value::{Root, Sampling, Value};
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
    /// The share of its exposure that counts.
    pub credited: f64,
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
    /// Before any test.
    pub(super) fn new(prior: Prior, unit: Unit) -> Self {
        let (seen, as_run, uses, reservations) = Default::default();
        Self { prior, scale: record::scale(unit), unit, seen, as_run, uses, reservations }
    }

    /// As it would be, if it is the quantity `id`.
    pub(super) fn under(mut self, scenario: &Scenario, id: Id) -> Self {
        for change in scenario.testing(id) {
            match change {
                Testing::Further(more) => {
                    self.seen.add(*more, 1.0);
                    self.as_run.add(*more, 1.0);
                }
                Testing::Restart => (self.seen, self.as_run) = Default::default(),
                Testing::Prior(prior) => self.prior = prior.clone(),
            }
        }
        self
    }

    /// The posterior on its own, outside any case.
    pub(super) fn belief(&self) -> Value {
        let law = self.prior.posterior(self.scale, self.seen);
        Value::uncertain(Root::new(""), law, self.unit, Sampling::default())
    }

    /// Why its failures refute a requirement on the quantity itself, whatever the prior.
    pub(super) fn too_many_failures(&self, requirement: Requirement) -> Option<String> {
        words::too_many(self.unit, requirement.aim()?.limit(self.scale), self.as_run)
    }

    /// Those that count, or will.
    pub fn live_uses(&self) -> impl Iterator<Item = &Use> {
        self.uses
            .iter()
            .filter(|used| matches!(used.treatment, Treatment::Counted | Treatment::Planned))
    }

    pub fn least_credit(&self) -> f64 {
        self.live_uses().map(|used| used.credited).filter(|&share| share > 0.0).fold(1.0, f64::min)
    }

    /// The credited exposure that is planned and not yet counted.
    pub fn planned(&self) -> f64 {
        let planned = self.uses.iter().filter(|used| used.treatment == Treatment::Planned);
        planned.fold(0.0, |sum, used| sum + used.as_run.exposure * used.credited)
    }

    pub fn counts(&self, test: Id) -> bool {
        self.uses.iter().any(|used| used.test == test && used.treatment == Treatment::Counted)
    }
}
