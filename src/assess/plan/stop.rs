//! The length of one test, with no case.

use crate::assess::{DeadEnd, Requirement, Tested};
use crate::belief::{Observed, Prior};
use crate::case::prior::words;
use crate::source::Findings;
use crate::units::Unit;

pub struct Question {
    pub requirement: Requirement,
    pub prior: Prior,
    /// That of the rate or probability.
    pub unit: Unit,
    pub failures: u64,
    /// The testing so far.
    pub exposure: Option<f64>,
}

pub struct Stop {
    /// The total exposure for the failures seen, and for each of the next three counts.
    pub required: [(u64, f64); 4],
    pub dead_end: Option<DeadEnd>,
    pub so_far: Option<Progress>,
}

pub struct Progress {
    pub is_enough: bool,
    pub remaining: f64,
    pub confidence: f64,
    pub refutation: Option<String>,
}

impl Question {
    pub fn answer(&self, findings: &mut Findings) -> Stop {
        let Self { requirement, unit, failures, .. } = *self;
        let tested = |failures, exposure| {
            let seen = Observed { failures, exposure };
            Tested { seen, as_run: seen, ..Tested::new(self.prior.clone(), unit) }
        };
        let needed = |tested: &Tested| tested.still_needed(requirement).unwrap_or(f64::INFINITY);
        let required = [0, 1, 2, 3].map(|more| failures.saturating_add(more));
        let required = required.map(|failures| (failures, needed(&tested(failures, 0.0))));
        let dead_end = required[0].1.is_infinite().then(|| {
            DeadEnd::of_prior(&tested(failures, 0.0), requirement.aim())
                .unwrap_or(DeadEnd::BeyondReach)
        });
        let so_far = self.exposure.map(|exposure| {
            let tested = tested(failures, exposure);
            let (remaining, confidence) = (needed(&tested), requirement.achieved(&tested.belief()));
            findings.extend(words::conflict(&self.prior, unit, tested.seen, tested.seen));
            let refutation = tested.too_many_failures(requirement);
            Progress { is_enough: remaining == 0.0, remaining, confidence, refutation }
        });
        Stop { required, dead_end, so_far }
    }
}
