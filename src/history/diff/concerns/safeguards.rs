//! A reason, a doubt or a run that was held against the old revision, and is not against the new.
//!
//! That is a weakening, unless the edit is one that is known to be good.

use super::super::pair::{Pair, Side, Twins, missing};
use super::super::walk::flat;
use super::Concerns;
use super::inputs::Inputs;
use crate::assess::{Cause, Reason, States, Tested, Treatment, Use};
use crate::case::{DatedRow, Id, Purpose, Role, Shape, Test};
use crate::codes::Code;
use crate::source::Finding;
use std::mem::discriminant;

/// What stands against an entry or its number.
fn reasons(Side { id, version, .. }: Side) -> Vec<Reason> {
    let target = version.target(id).into_iter().flat_map(|it| it.objections());
    let risk = version.risk(id).and_then(|risk| risk.doubt.as_ref());
    let runs = version.tested(id).and_then(|_| version.doubt(&mut [id].into_iter()));
    target.chain(risk).chain(version.reasons(id)).cloned().chain(runs).collect()
}

/// The reasons that come from several entries together, so that no rule for one entry sees them go.
pub fn check(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let [mut then, now] = twins.sides().map(reasons);
    then.retain(|old| now.iter().all(|new| discriminant(&new.cause) != discriminant(&old.cause)));
    then.dedup();
    let beneath = |follow: fn(Role) -> bool| {
        let all = pair.new.case.graph.beneath([twins.new.id], follow);
        all.into_iter().filter_map(|id| pair.twins_of(id))
    };
    for Reason { name, cause, .. } in then {
        let (code, what, culprit) = match &cause {
            Cause::OtherVersion { .. } => (
                Code::VersionRelabelled,
                "has another `version` or none, and no new record of it",
                beneath(|_| true).find(|&it| {
                    let [old, new] = it.sides().map(|it| it.entry.stated(Purpose::Version));
                    let is_cited = it.new.entry.item().is_some() && old.is_some();
                    is_cited && old != new && (new.is_none() || !has_news(it, false))
                }),
            ),
            Cause::CopiedTest(original) => (
                Code::CreditRaised,
                "was a copy of another test, and both now count",
                beneath(Role::carries_numbers)
                    .filter(|it| [&name, original].contains(&&it.old.entry.id))
                    .nth(1),
            ),
            Cause::DoubtfulRuns(_) if twins.new.entry.quantity().is_some() => (
                Code::FailureRemoved,
                "showed a rising failure rate, and its past runs were changed",
                beneath(|role| role == Role::Test)
                    .find(|it| it.tests().is_some_and(|[old, new]| !only_adds_runs(old, new))),
            ),
            _ => continue,
        };
        if let Some(culprit) = culprit.filter(|it| !found.has_weakened_in(it.name())) {
            found.about(culprit.name()).weakened(code, format!("it {what}"));
        }
    }
}

pub fn identity(row: &DatedRow) -> impl Ord + use<> {
    (row.when, row.source, (row.seen.exposure as f32).to_bits(), row.seen.failures)
}

fn only_adds_runs(old: &Test, new: &Test) -> bool {
    let dated = [old, new].map(|it| it.book.dated.iter().map(|row| (identity(row), 1)));
    missing(dated).is_empty() && (!old.book.dated.is_empty() || new.rows.starts_with(&old.rows))
}

/// Why it is no remedy that evidence has lost its fault or a doubt, if it is none.
pub fn no_remedy(pair: &Pair, twins: Twins, inputs: &Inputs) -> Option<String> {
    let [then, now] = twins.sides().map(|it| &it.entry.doubts);
    let vouches = inputs.changes.iter().any(|it| matches!(it.key.shape, Shape::Flag));
    let header = |side: Side| Some(side.texts()?.lines().next()?.to_owned());
    let is_unanswered = |doubt: &&Finding| {
        let stands = |all: &[String]| all.iter().any(|it| it.starts_with(&doubt.message));
        let is_in_header = || {
            let is_first = doubt.at.as_ref().is_some_and(|at| at.line == 1);
            doubt.code == Code::IgnoredColumn
                || (is_first && header(twins.old) != header(twins.new))
        };
        stands(then) && !stands(now) && if twins.has_new_file() { is_in_header() } else { vouches }
    };
    if let Some(doubt) = pair.warnings.iter().find(is_unanswered).filter(|_| now.len() < then.len())
    {
        return Some(format!("a doubt is gone, and nothing answers it: {}", doubt.message));
    }
    let fault = twins.lost_fault()?;
    let is_mended = has_news(twins, !fault.fails) || is_undated_rerun(twins);
    let (what, clause) = (if fault.fails { "fails" } else { "is open" }, fault.clause);
    (!is_mended).then(|| format!("it no longer {what}, with no new record; before, {clause}"))
}

/// A tool that writes no time of day leaves nothing new when a test that failed now passes.
fn is_undated_rerun(twins: Twins) -> bool {
    let (Some(old), Some(files)) = (twins.old.entry.item(), twins.old.texts()) else {
        return false;
    };
    twins.has_new_file()
        && twins.old.entry.files.iter().any(|file| old.model.substance(file).is_some())
        && old.model.checks().iter().any(|(_, is_settled)| !is_settled)
        && !files.contains("timestamp")
}

/// Whether its files, or its keys too, say anything that they did not. Deleting, moving and
/// zeroing say nothing.
fn has_news(twins: Twins, with_keys: bool) -> bool {
    let keys = |side: Side| if with_keys { flat(&side.entry.yaml) } else { String::new() };
    let texts = [twins.new, twins.old].map(|side| Some(side.texts()? + &keys(side)));
    let [Some(new), Some(old)] = &texts else { return twins.has_new_file() };
    let words = [new, old].map(|it| it.split(|c: char| !c.is_alphanumeric()).map(|it| (it, 1)));
    missing(words).iter().any(|word| !word.trim_matches('0').is_empty())
}

/// A test whose earlier runs did not all count for a quantity, and now add to its exposure.
pub fn counts_again(pair: &Pair, old: &Tested, new: &Tested) -> Option<Id> {
    let counts = |used: &&Use| used.treatment == Treatment::Counted;
    let counted = |tested: &Tested, test: Id| -> f64 {
        let uses = tested.uses.iter().filter(counts);
        uses.filter(|it| it.test == test).map(|it| it.as_run.exposure).sum()
    };
    let earlier = |test: Id| {
        let twins = pair.twins_of(test)?;
        let (used, [then, now]) =
            (old.uses.iter().find(|it| it.test == twins.old.id)?, twins.tests()?);
        let added = match used.treatment {
            // These have cautions of their own.
            Treatment::Planned | Treatment::Excluded => return None,
            Treatment::Copy => now.exposure() - then.exposure(),
            _ if then.rows != now.rows => return None,
            // Only a figure in the case can add to the same rows.
            _ if twins.new.entry.inputs.is_empty() => 0.0,
            _ => now.exposure() - then.exposure(),
        };
        Some((test, counted(new, test) - added.max(0.0), counted(old, twins.old.id)))
    };
    let mut tests = Vec::from_iter(new.uses.iter().map(|used| used.test));
    tests.dedup();
    let tests = Vec::from_iter(tests.into_iter().filter_map(earlier));
    // A copy may take the place of an original that is gone.
    let gone = old.uses.iter().filter(counts).filter(|it| {
        pair.old.twin(it.test).is_none_or(|twin| new.uses.iter().all(|it| it.test != twin))
    });
    let gain = tests.iter().map(|(_, now, then)| now - then).sum::<f64>()
        - gone.map(|it| it.as_run.exposure).sum::<f64>();
    let most = tests.into_iter().max_by(|a, b| (a.1 - a.2).total_cmp(&(b.1 - b.2)))?;
    (gain > 1e-6 * new.as_run.exposure).then_some(most.0)
}
