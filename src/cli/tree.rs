//! The argument as a tree of text.

use super::console::{BAD, Console, FAINT, GOOD, PLAIN, STRONG, UNSURE};
use crate::assess::{Assessment, States, Status};
use crate::case::{ClaimKind, Class, Id, Role, Verdict};
use anstyle::Style;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use unicode_width::UnicodeWidthChar;

/// A deeper branch starts again at the margin.
const DEEPEST: usize = 16;

pub fn print(console: &mut Console, assessment: &Assessment) {
    let case = &assessment.case;
    let mut shown = vec![false; case.entries.len()];
    let mut tops: std::collections::VecDeque<_> = case.top_claims().collect();
    let mut strays =
        case.claims().filter(|(.., claim)| !claim.kind.is_context()).map(|(id, ..)| id);
    while let Some(top) = tops.pop_front().or_else(|| strays.find(|id| !shown[id.index()])) {
        // Each step has the guides of its own line, and those under it.
        let mut ahead = vec![(top, String::new(), String::new())];
        while let Some((id, own, under)) = ahead.pop() {
            let children: Vec<_> = children(assessment, id).collect();
            let too_deep = under.chars().count() > 3 * DEEPEST && !children.is_empty();
            let elsewhere = match shown[id.index()] {
                true if !children.is_empty() => Some("see above"),
                false if too_deep => Some("continued below"),
                _ => None,
            };
            line(console, assessment, id, &own, elsewhere);
            if elsewhere.is_some() {
                tops.extend((!shown[id.index()]).then_some(id));
                continue;
            }
            shown[id.index()] = true;
            for reason in own_reasons(assessment, id, &children) {
                let guide = if children.is_empty() { "   " } else { "│  " };
                console.print(FAINT, &under).print(FAINT, guide).line(reason);
            }
            for (place, &child) in children.iter().enumerate().rev() {
                let (own, next) = if place + 1 == children.len() {
                    ("└─ ", "   ")
                } else {
                    ("├─ ", "│  ")
                };
                ahead.push((child, [&under, own].concat(), [&under, next].concat()));
            }
        }
    }
}

/// Why a claim is not supported, less what its children's own lines show.
fn own_reasons<'a>(assessment: &'a Assessment, id: Id, children: &[Id]) -> Vec<&'a String> {
    let Some(judgement) = assessment.judgement(id).filter(|found| !found.reasons.is_empty()) else {
        return Vec::new();
    };
    let children: FxHashSet<_> =
        children.iter().map(|&child| &*assessment.case[child].id).collect();
    let is_shown = |reason: &str| {
        let about = reason
            .trim_start_matches("the defeater ")
            .strip_prefix('`')
            .and_then(|rest| rest.rsplit_once("` "));
        matches!(about, Some((child, "is open" | "is stale" | "is refuted" | "stands" | "is only planned")) if children.contains(child))
    };
    judgement.reasons.iter().filter(|reason| !is_shown(reason)).collect()
}

fn children(assessment: &Assessment, id: Id) -> impl Iterator<Item = Id> {
    let (case, entry) = (&assessment.case, &assessment.case[id]);
    let context = entry.linked(Role::InContextOf);
    context
        .chain(entry.linked(Role::SupportedBy))
        .chain(entry.linked(Role::AnsweredBy))
        .chain(case.graph.defeaters(id))
}

fn line(
    console: &mut Console,
    assessment: &Assessment,
    id: Id,
    guides: &str,
    elsewhere: Option<&str>,
) {
    let entry = &assessment.case[id];
    let (style, mark, status) = status(assessment, id);
    let kind =
        if entry.class.is_goal() { String::new() } else { format!(" ({})", entry.class.name()) };
    let tail = elsewhere.map(|place| format!(" ({place})")).unwrap_or_default();
    let used = guides.chars().count() + entry.id.len() + status.len() + kind.len() + tail.len() + 6;
    let text = Some(entry.text())
        .filter(|text| !text.is_empty())
        .or(entry.written("ref"))
        .unwrap_or_default();
    console
        .print(FAINT, guides)
        .print(style, mark)
        .print(PLAIN, " ")
        .print(STRONG, &entry.id)
        .print(FAINT, &kind);
    if !status.is_empty() {
        console.print(PLAIN, " ").print(style, status);
    }
    if !text.is_empty() {
        let text = shortened(text, console.width.saturating_sub(used).max(20));
        console.print(PLAIN, "  ").print(PLAIN, &text);
    }
    console.print(FAINT, &tail).end();
}

fn status(assessment: &Assessment, id: Id) -> (Style, &'static str, &'static str) {
    let entry = &assessment.case[id];
    if let Some(source) = assessment.source(id) {
        let test = source.outcome.test.as_ref();
        return match source.verdict() {
            _ if test.is_some_and(|test| test.excluded.is_some()) => (UNSURE, "○", "excluded"),
            Verdict::Holds if test.is_some_and(|test| test.failures() > 0) => {
                (PLAIN, "·", "has failures")
            }
            Verdict::Holds => (GOOD, "✓", "holds"),
            Verdict::Fails => (BAD, "✗", "fails"),
            Verdict::Open if entry.is_planned() && source.reservations.planned => {
                (UNSURE, "○", "planned")
            }
            Verdict::Open => (UNSURE, "○", "open"),
        };
    }
    match (entry.class, assessment.judgement(id).map_or(Status::Open, |judgement| judgement.status))
    {
        (Class::Claim(ClaimKind::Defeater), Status::Supported) => (GOOD, "✓", "answered"),
        (Class::Claim(ClaimKind::Defeater), _) => (BAD, "!", "stands"),
        (Class::Claim(kind), Status::Supported) if kind.is_context() => (FAINT, "·", ""),
        (Class::Claim(kind), Status::Open) if kind.is_context() => (UNSURE, "○", "challenged"),
        (_, Status::Supported) => (GOOD, "✓", "supported"),
        (_, Status::Refuted) => (BAD, "✗", "refuted"),
        (_, status) => (UNSURE, "○", status.name()),
    }
}

fn shortened(text: &str, columns: usize) -> Cow<'_, str> {
    if text.len() <= columns {
        return text.into();
    }
    let mut width = 0;
    let fits = |c: &char| {
        width += c.width().unwrap_or(1);
        width <= columns
    };
    let mut kept: String = text.chars().take_while(fits).collect();
    if kept.len() < text.len() {
        kept.pop();
        kept.push('…');
    }
    kept.into()
}
