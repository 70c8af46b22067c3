//! The length of one test, with no case.

use crate::assess::{DeadEnd, Requirement, Tested};
use crate::belief::{Observed, Prior, confidence_per_look};
use crate::case::prior::{Heap, record, words};
use crate::source::Findings;
use crate::units::Unit;

pub struct Question {
    pub requirement: Requirement,
    pub prior: Prior,
    pub heap: Option<Heap>,
    /// That of the rate or probability.
    pub unit: Unit,
    pub failures: u64,
    pub max_failures: Option<u64>,
    /// The testing so far.
    pub exposure: Option<f64>,
}

pub struct Stop {
    /// With `max_failures`, its confidence is that of each look.
    pub requirement: Requirement,
    /// The total exposure for the failures seen, and for each of the next three counts or all that are agreed.
    pub required: Vec<(u64, f64)>,
    pub dead_end: Option<DeadEnd>,
    /// Why the exposure for the failures seen must also do under the uniform prior.
    pub distrust: Option<&'static str>,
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
        let Self { mut requirement, heap, unit, failures, max_failures, .. } = *self;
        if let (Requirement::Confidence { limit, confidence, .. }, Some(most)) =
            (&mut requirement, max_failures)
        {
            *confidence = confidence_per_look(record::scale(unit), *limit, *confidence, most);
        }
        let tested = |failures, exposure| {
            let seen = Observed { failures, exposure };
            Tested {
                seen,
                as_run: seen,
                watched: seen,
                heap,
                ..Tested::new(self.prior.clone(), unit)
            }
        };
        let needed = |tested: &Tested| {
            tested.still_needed(requirement, max_failures).unwrap_or(f64::INFINITY)
        };
        let distrust = |tested: &Tested| {
            tested.distrust(Some(requirement)).or(tested.distrust_by_agreement(max_failures))
        };
        if heap.is_some_and(|heap| heap.is_stated) {
            findings.push(words::heap_at_zero(&self.prior, unit));
        }
        let last = max_failures.map_or(failures.saturating_add(3), |most| most.max(failures));
        let required = (failures..=last).map(|failures| (failures, needed(&tested(failures, 0.0))));
        let required = Vec::from_iter(required);
        let spent = words::more_than_agreed(failures, max_failures);
        let dead_end = required[0].1.is_infinite().then(|| {
            let by_prior = || DeadEnd::of_prior(&tested(failures, 0.0), requirement.aim());
            spent.as_ref().map(|_| DeadEnd::Spent).or_else(by_prior).unwrap_or(DeadEnd::BeyondReach)
        });
        let so_far = self.exposure.map(|exposure| {
            let tested = tested(failures, exposure);
            let achieved = |tested: &Tested| requirement.achieved(&tested.belief());
            let uniform = distrust(&tested).map_or(1.0, |_| achieved(&tested.with_uniform_prior()));
            let (remaining, confidence) = (needed(&tested), achieved(&tested).min(uniform));
            findings.extend(words::conflict(&self.prior, unit, tested.seen, tested.seen));
            let refutation = spent.or_else(|| tested.too_many_failures(requirement));
            Progress { is_enough: remaining == 0.0, remaining, confidence, refutation }
        });
        let distrust = dead_end.is_none().then(|| distrust(&tested(failures, required[0].1)));
        let distrust = distrust.flatten().map(|why| why.clause());
        Stop { requirement, required, dead_end, distrust, so_far }
    }
}
