//! The status of a claim.

use super::evaluator::Evaluator;
use super::target::{self, TargetResult};
use crate::case::{Claim, ClaimKind, Id, Role, Verdict};
use crate::source::Findings;
use crate::value::Value;

/// What the evidence shows of a claim, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// Its target is met, all its support holds, and no defeater stands against it.
    Supported,
    /// It would be supported, but something changed after it was reviewed.
    Stale,
    /// Not shown yet.
    Open,
    /// The evidence is against it.
    Refuted,
}

impl Status {
    /// As reports and JSON give it.
    pub fn name(self) -> &'static str {
        ["supported", "stale", "open", "refuted"][self as usize]
    }
}

/// A defeater is supported once it is answered, and open while it stands. Context, assumptions and
/// justifications are not judged: they count as supported unless a defeater stands against them.
pub struct Judgement {
    pub status: Status,
    /// Why it is not supported, as clauses, the worst first.
    pub reasons: Vec<String>,
    pub target: Option<Box<TargetResult>>,
}

pub(super) fn judge(
    with: &Evaluator,
    id: Id,
    claim: &Claim,
    inputs: &[Value],
    findings: &mut Findings,
) -> Option<Judgement> {
    let entry = &with.case[id];
    let target = match &claim.target {
        Some(target) => Some(Box::new(target::judge(with, entry, target, inputs, findings)?)),
        None => None,
    };
    let changed = with.case.reviews.changed(id);
    let mut against: Vec<(Status, String)> =
        target.iter().filter_map(|target| target.obstacle()).collect();
    let answers = claim.kind == ClaimKind::Defeater;
    let mut support =
        entry.linked(if answers { Role::AnsweredBy } else { Role::SupportedBy }).peekable();
    if claim.undeveloped && !claim.kind.is_context() {
        against.push((Status::Open, "it is marked undeveloped".into()));
    } else if support.peek().is_none() && target.is_none() && !claim.kind.is_context() {
        against.push((
            Status::Open,
            if answers { "it has no answer" } else { "it has no support yet" }.into(),
        ));
    }
    against.extend(
        support.filter_map(|child| obstacle(with, child, target.as_deref(), changed.is_some())),
    );
    against.extend(
        with.challenge(id)
            .map(|defeater| (Status::Open, format!("the defeater `{defeater}` stands"))),
    );
    for context in entry.linked(Role::InContextOf) {
        // The context of a context counts too.
        match with.states.judgement(context).map(|judgement| judgement.status) {
            Some(Status::Supported) => {}
            Some(Status::Stale) => against.push((
                Status::Stale,
                format!("its context `{}` changed after review", with.case[context].id),
            )),
            _ => against.push((
                Status::Open,
                format!("its context `{}` is challenged", with.case[context].id),
            )),
        }
    }
    against.extend(changed.map(|change| (Status::Stale, change.to_owned())));
    against.sort_by_key(|(status, _)| std::cmp::Reverse(*status));
    against.dedup();
    let status = against.first().map_or(Status::Supported, |(worst, _)| *worst);
    // An answer that fails leaves the defeater standing. It is what the defeater challenges that suffers.
    let status = if answers { status.min(Status::Open) } else { status };
    Some(Judgement {
        status,
        reasons: against.into_iter().map(|(_, reason)| reason).collect(),
        target,
    })
}

/// What one piece of support holds against the claim above it.
fn obstacle(
    with: &Evaluator,
    child: Id,
    target: Option<&TargetResult>,
    parent_changed: bool,
) -> Option<(Status, String)> {
    let name = &with.case[child].id;
    let Some(source) = with.states.source(child) else {
        return match with.states.judgement(child).map_or(Status::Open, |judgement| judgement.status)
        {
            Status::Supported => None,
            Status::Stale if parent_changed => Some((Status::Stale, format!("`{name}` is stale"))),
            status => Some((Status::Open, format!("`{name}` is {}", status.name()))),
        };
    };
    if let Some(doubt) = &source.reservations.doubt {
        return Some((
            if source.verdict() == Verdict::Fails { Status::Refuted } else { Status::Open },
            doubt.clone(),
        ));
    }
    let counts =
        |&quantity: &Id| with.states.tested(quantity).is_some_and(|tested| tested.counts(child));
    let problem = match &source.outcome.test {
        Some(test) if test.excluded.is_some() => Some("is excluded"),
        Some(_) if target.is_some_and(|target| target.quantities.iter().any(counts)) => None,
        Some(test) if test.failures() > 0 => {
            Some("has failures, which only a target that rests on it can weigh")
        }
        Some(test) if test.exposure() * test.credited == 0.0 => Some("has no exposure"),
        _ => None,
    };
    let stale = || source.reservations.changed.clone().map(|change| (Status::Stale, change));
    problem.map(|problem| (Status::Open, format!("`{name}` {problem}"))).or_else(stale)
}
