//! Tables of claims: all of them, those that are open, context and defeaters.

use std::collections::BTreeMap;

use super::{Subject, sentence};
use crate::assess::{States, Status};
use crate::case::{ClaimKind, Id, Role, Verdict};
use crate::output::report::body::Body;
use crate::output::report::markup::Markup;
use crate::output::report::standing::standing;
use crate::output::report::view::Row;

/// Claims in groups, each with the name of its attribute, or nothing if there is one group.
pub fn by_attribute(
    subject: &Subject,
    claims: impl Iterator<Item = Id>,
) -> Vec<(&'static str, Vec<Id>)> {
    let mut groups = BTreeMap::<_, Vec<Id>>::new();
    for (id, claim) in claims.filter_map(|id| Some((id, subject.case[id].claim()?))) {
        groups.entry(claim.attribute).or_default().push(id);
    }
    let several = groups.len() > 1;
    groups
        .into_iter()
        .map(|(attribute, ids)| (if several { attribute.name() } else { "" }, ids))
        .collect()
}

pub fn of_kind(subject: &Subject, wanted: impl Fn(ClaimKind) -> bool) -> impl Iterator<Item = Id> {
    subject.case.claims().filter(move |(.., claim)| wanted(claim.kind)).map(|(id, ..)| id)
}

fn reasons(subject: &Subject, id: Id) -> String {
    subject
        .assessment
        .judgement(id)
        .map(|judgement| sentence(&judgement.reasons))
        .unwrap_or_default()
}

/// The one row that lists a claim in full, with its links in both directions.
fn row(subject: &Subject, body: &Body, id: Id) -> Row {
    let (case, entry) = (subject.case, &subject.case[id]);
    let linked = |role| subject.names(entry.linked(role));
    let users = |role| subject.names(subject.users(id, &[role]));
    let target = subject.assessment.target(id).map(|target| {
        format!(
            "Target: `{}` {}; achieved {}.",
            target.of.text,
            target.required_text(),
            target.achieved_text()
        )
    });
    let statement = subject
        .description(body, id)
        .aside(|line| line.words(&target.unwrap_or_default()))
        .aside(|line| line.words(&reasons(subject, id)))
        .aside(|_| {
            body.figure_of(id)
                .entries("Challenges ", linked(Role::Challenges))
                .entries("Answered by ", linked(Role::AnsweredBy))
                .entries("Supported by ", linked(Role::SupportedBy))
                .entries("In the context of ", linked(Role::InContextOf))
                .entries("Challenged by ", subject.names(case.graph.defeaters(id)))
                .entries("Supports ", users(Role::SupportedBy))
                .entries("Answers ", users(Role::AnsweredBy))
                .entries("Applies to ", users(Role::InContextOf))
                .entries("Mitigates ", users(Role::MitigatedBy))
                .entries("Relied on by ", users(Role::ArguedBy))
        });
    let kind = if entry.class.is_goal() { "" } else { entry.class.name() };
    let name = body.markup().strong(&entry.id).aside(|line| line.text(kind));
    Row::new([name, statement, subject.status(body, id)])
        .listing(&entry.id)
        .filed(standing(subject.assessment, id))
}

pub fn table(
    subject: &Subject,
    body: &mut Body,
    caption: &str,
    claims: impl IntoIterator<Item = Id>,
) {
    let rows = claims.into_iter().map(|id| row(subject, body, id)).collect();
    body.table(caption, &["Claim", "Statement", "Status"], rows);
}

/// Goals and strategies in the order of the argument: each before those that support it.
fn in_reading_order(subject: &Subject) -> Vec<Id> {
    let case = subject.case;
    let (mut order, mut seen) = (Vec::new(), vec![false; case.entries.len()]);
    let mut ahead: Vec<Id> =
        case.top_claims().chain(of_kind(subject, ClaimKind::is_judged)).collect();
    ahead.reverse();
    while let Some(id) = ahead.pop() {
        if !std::mem::replace(&mut seen[id.index()], true) {
            order.extend(case[id].claim().filter(|claim| claim.kind.is_judged()).map(|_| id));
            ahead.extend(case.graph.defeaters(id));
            ahead.extend(
                case[id].linked(Role::SupportedBy).chain(case[id].linked(Role::AnsweredBy)).rev(),
            );
        }
    }
    order
}

pub fn register(subject: &Subject, body: &mut Body) {
    for (attribute, claims) in by_attribute(subject, in_reading_order(subject).into_iter()) {
        let caption = format!("Goals and strategies: {attribute}");
        table(subject, body, caption.trim_end_matches(": "), claims);
    }
}

pub fn context(subject: &Subject, body: &mut Body) {
    let claims =
        of_kind(subject, |kind| matches!(kind, ClaimKind::Context | ClaimKind::Justification));
    table(subject, body, "Context and justifications", claims);
}

pub fn defeaters(subject: &Subject, body: &mut Body) {
    table(subject, body, "Defeaters", of_kind(subject, |kind| kind == ClaimKind::Defeater));
}

/// What is not supported, the worst and the soonest due first.
pub fn open(subject: &Subject, body: &mut Body) {
    const MOST: usize = 500;
    let Subject { assessment, case, .. } = *subject;
    let mut open: Vec<_> = case
        .claims()
        .filter(|(id, _, claim)| !claim.kind.is_context() && !assessment.is_supported(*id))
        .collect();
    let is_refuted =
        |id| assessment.judgement(id).is_some_and(|judgement| judgement.status == Status::Refuted);
    open.sort_by_key(|(id, _, claim)| (!is_refuted(*id), claim.due));
    let rows = open.iter().take(MOST).map(|&(id, entry, claim)| {
        let statement =
            body.markup().prose(entry.text()).aside(|line| line.words(&reasons(subject, id)));
        let due = if claim.kind.is_judged() {
            format!("due: {}", claim.due.name())
        } else {
            String::new()
        };
        let status = subject.status(body, id).aside(|line| line.text(&due));
        Row::new([subject.link(body, id), statement, status, remedy(subject, body, id)])
            .filed(standing(assessment, id))
    });
    let part = if open.len() > MOST {
        format!(": the first {MOST} of {}", open.len())
    } else {
        String::new()
    };
    let columns = ["Claim", "Statement", "Status", "What closes it"];
    body.table(&format!("Claims that are not supported{part}"), &columns, rows.collect());
}

/// The steps that would make a claim supported, one to a line.
fn remedy(subject: &Subject, body: &Body, id: Id) -> Markup {
    let Subject { assessment, case, .. } = *subject;
    let (entry, target) = (&case[id], assessment.target(id));
    let mut steps = body.markup();
    let support = || entry.linked(Role::SupportedBy).chain(entry.linked(Role::AnsweredBy));
    if entry.claim().is_some_and(|claim| claim.undeveloped)
        || target.is_none() && support().next().is_none()
    {
        let is_defeater = entry.claim().is_some_and(|claim| claim.kind == ClaimKind::Defeater);
        steps = steps.text(if is_defeater { "Answer it." } else { "Develop its argument." });
    }
    if let Some(target) = target.filter(|target| !target.met) {
        let testable = assessment.needs(id).iter().any(|need| need.exposure.value.is_finite());
        steps = steps.line_break().words(&match (testable, target.refutation.is_some()) {
            (true, false) => {
                format!("Test a further {} with no failure.", assessment.needs_text(id))
            }
            (true, true) => "Correct the cause of the failures, and test the new version.".into(),
            (false, _) => sentence(assessment.dead_end(id).as_slice()),
        });
    }

    // What the target's number rests on counts too, where that is what holds it back.
    let doubted = target
        .filter(|target| target.reservations.doubt.is_some())
        .map(|target| target.of.entries());
    let beneath = case.graph.beneath(doubted.into_iter().flatten(), Role::carries_numbers);
    let mut all: Vec<Id> =
        support().chain(beneath).chain(entry.linked(Role::InContextOf)).chain([id]).collect();
    all.extend(all.iter().flat_map(|&id| case.graph.defeaters(id)).collect::<Vec<_>>());
    all.sort_unstable();
    all.dedup();
    let mut actions = BTreeMap::<&str, Vec<Id>>::new();
    for other in all {
        let outcome = assessment.source(other).and_then(|source| source.outcome.verdict.as_ref());
        let action = match standing(assessment, other).map(|standing| standing.1) {
            Some("stale" | "changed") => "Review again ",
            _ if other == id || case[other].quantity().is_some() => continue,
            Some("planned") => "Deliver ",
            Some("stands") => "Answer ",
            Some("fails") => "Correct what fails in ",
            Some("excluded") if entry.linked(Role::SupportedBy).any(|child| child == other) => {
                "Replace "
            }
            Some("has failures") if target.is_none() => "Set a target that weighs the failures of ",
            Some("open" | "refuted") if case[other].claim().is_some() => "Close ",
            Some("open") if matches!(outcome, Some((Verdict::Open, _))) => "Complete ",
            _ => continue,
        };
        actions.entry(action).or_default().push(other);
    }
    for (action, ids) in actions {
        let more =
            if ids.len() > 12 { format!(" and {} more.", ids.len() - 12) } else { ".".into() };
        steps = steps
            .line_break()
            .text(action)
            .entries("", subject.names(ids.into_iter().take(12)))
            .text(&more);
    }
    if steps.is_empty() { steps.text("Remove the cause given under its statement.") } else { steps }
}
