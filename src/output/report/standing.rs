//! The word and tone in which a reader is told how an entry stands.

use super::figure::gsn::Tone;
use crate::assess::Treatment;
use crate::assess::{Assessment, States, Status};
use crate::case::{ClaimKind, Id, Test, Verdict};

pub type Standing = (Tone, &'static str);

/// `None` for what is not judged: hazards, and context that nothing stands against.
pub fn standing(assessment: &Assessment, id: Id) -> Option<Standing> {
    let entry = &assessment.case[id];
    if let Some(source) = assessment.source(id) {
        let test = source.outcome.test.as_ref();
        return Some(match source.verdict() {
            Verdict::Fails => (Tone::Bad, "fails"),
            Verdict::Open if entry.is_planned() && source.reservations.planned => {
                (Tone::Open, "planned")
            }
            Verdict::Open => (Tone::Open, "open"),
            Verdict::Holds if test.is_some_and(|test| test.excluded.is_some()) => {
                (Tone::Open, "excluded")
            }
            Verdict::Holds if source.reservations.changed.is_some() => (Tone::Stale, "changed"),
            Verdict::Holds if test.is_some_and(|test| has_failures(assessment, id, test)) => {
                if failures_are_borne(assessment, id) {
                    (Tone::Good, "counted")
                } else {
                    (Tone::Open, "has failures")
                }
            }
            Verdict::Holds if entry.is_planned() => (Tone::Open, "assumed"),
            Verdict::Holds => (Tone::Good, "holds"),
        });
    }
    let (kind, status) = (entry.claim()?.kind, assessment.judgement(id)?.status);
    Some(match status {
        Status::Supported if kind.is_context() => return None,
        Status::Supported if kind == ClaimKind::Defeater => (Tone::Good, "answered"),
        Status::Open if kind == ClaimKind::Defeater => (Tone::Bad, "stands"),
        Status::Open if kind.is_context() => (Tone::Open, "challenged"),
        Status::Supported => (Tone::Good, status.name()),
        Status::Stale => (Tone::Stale, status.name()),
        Status::Open => (Tone::Open, status.name()),
        Status::Refuted => (Tone::Bad, status.name()),
    })
}

/// Leaves out those of a version that every quantity which lists the test has superseded.
fn has_failures(assessment: &Assessment, id: Id, test: &Test) -> bool {
    let quantities =
        assessment.case.graph.users(id).filter_map(|(user, _)| assessment.tested(user));
    let mut uses =
        quantities.flat_map(|tested| &tested.uses).filter(|used| used.test == id).peekable();
    match uses.peek() {
        Some(_) => {
            uses.any(|used| used.treatment != Treatment::Superseded && used.as_run.failures > 0)
        }
        None => test.failures() > 0,
    }
}

/// Whether its failures are counted, and every claim that stands directly on it is supported even so.
fn failures_are_borne(assessment: &Assessment, id: Id) -> bool {
    let users = || assessment.case.graph.users(id).map(|(user, _)| user);
    let uses = users().filter_map(|user| assessment.tested(user)).flat_map(|tested| &tested.uses);
    let mut failed = uses.filter(|used| used.test == id && used.as_run.failures > 0).peekable();
    failed.peek().is_some()
        && failed.all(|used| matches!(used.treatment, Treatment::Counted | Treatment::Superseded))
        && users().all(|user| assessment.judgement(user).is_none() || assessment.is_supported(user))
}
