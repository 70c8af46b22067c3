//! Whether a quantity's prior is argued for, and what applies while it is not.

use crate::assess::evaluator::Evaluator;
use crate::assess::tested::{Tested, Treatment};
use crate::assess::verdict::Cause;
use crate::belief::{Observed, Prior, checks};
use crate::case::prior::words;
use crate::case::{Context, Id, Inference, Role};
use std::collections::BTreeMap;

pub fn weigh(with: &Evaluator, inference: &Inference, tested: &mut Tested, context: &mut Context) {
    let name = &context.entry().id;
    let Some(goal) = inference.argued_by else {
        tested.heap = inference.prior.heap(&tested.prior);
        tested.failed_before = failed_before(with, tested);
        if tested.heap.is_some_and(|heap| heap.is_stated) {
            context.report(words::heap_at_zero(&tested.prior, tested.unit));
        }
        return;
    };
    let Some(fault) = fault(with, goal, tested).filter(|_| tested.prior != Prior::Uniform) else {
        return;
    };
    let reason = with.reason(goal, Cause::PriorUnargued { quantity: name.clone(), fault });
    context.report(finding!(
        PriorUnargued,
        "`{name}` takes the worse of its prior and the uniform one, as `{}` {fault}",
        reason.name
    ));
    tested.prior = Prior::OrUniform(tested.prior.clone().into());
    tested.unargued = Some(reason);
}

/// Whether the other versions in its tests, each or together, failed more than the prior allowed for.
fn failed_before(with: &Evaluator, tested: &Tested) -> bool {
    let (mut each, mut all) = (BTreeMap::<_, Observed>::new(), Observed::default());
    for used in &tested.uses {
        if matches!(used.treatment, Treatment::Superseded | Treatment::OtherVersion)
            && !with.case[used.test].is_planned()
        {
            each.entry(&used.version).or_default().add(used.as_run, used.detection);
            all.add(used.as_run, used.detection);
        }
    }
    let mut records = each.into_values().chain([all]);
    records.any(|seen| checks::was_too_hopeful(&tested.prior, tested.scale, seen))
}

/// Why a goal is no argument for the prior, as a predicate.
fn fault(with: &Evaluator, goal: Id, tested: &Tested) -> Option<&'static str> {
    if !with.states.is_supported(goal) {
        return Some("is not supported");
    }
    let follow = |role: Role| role.is_support() || role.carries_numbers();
    let counts_twice = with.case.graph.beneath([goal], follow).iter().any(|&id| tested.counts(id));
    counts_twice.then_some("rests on a test that also updates the prior")
}
