//! An argument that asks less: fewer claims and links, later stages, fewer reviews.

use super::super::pair::{Fault, Pair, Twins};
use super::{Concerns, towards};
use crate::assess::States;
use crate::belief::Prior;
use crate::case::keys::{ANSWERED_BY, SUPPORTED_BY, TARGET, TEXT};
use crate::case::{ClaimKind, Class, Id, Role};
use crate::codes::Code;
use crate::units::{Amount, Round};
use crate::value::Side;
use rustc_hash::FxHashSet;
use std::cell::LazyCell;

/// What each of these names must hold, so each link that goes is a condition less.
const CONDITIONS: [(Role, Code, &str); 5] = [
    (Role::SupportedBy, Code::SupportRemoved, "it no longer needs"),
    (Role::AnsweredBy, Code::SupportRemoved, "its answer no longer needs"),
    (Role::MitigatedBy, Code::SupportRemoved, "its mitigation no longer needs"),
    (Role::InContextOf, Code::ContextRemoved, "it is no longer in the context of"),
    (Role::Challenges, Code::ChallengeRemoved, "it no longer challenges"),
];

pub fn check_case(pair: &Pair, found: &mut Concerns) {
    let (old, new) = (pair.old.case.stage, pair.new.case.stage);
    if new < old {
        let message = format!("its stage went back from {} to {}", old.name(), new.name());
        found.weakened(Code::StageEarlier, message);
    }
    check_service_life(pair, found);
    for side in pair.old.alone() {
        let (found, what) = (found.about(&side.entry.id), side.entry.class.name());
        match (side.entry.class, pair.old.fault(side.id)) {
            (Class::Hazard, _) => found.weakened(Code::HazardRemoved, "the hazard was removed"),
            (Class::Claim(_), _) => {
                found.weakened(Code::ClaimRemoved, format!("the {what} was removed"))
            }
            (_, Some(Fault { clause, .. })) if !side.entry.is_planned() => {
                let message = format!("it was removed, and it did not hold: {clause}");
                found.weakened(Code::FailureRemoved, message);
            }
            _ => {}
        }
    }
}

fn check_service_life(pair: &Pair, found: &mut Concerns) {
    let shown = |life: Amount| life.show(Round::Exact);
    match (pair.old.case.service_life, pair.new.case.service_life) {
        (Some(old), Some(new)) if towards(Side::Below, old.value, new.value) => found.weakened(
            Code::LifeShorter,
            format!("its service life went from {} to {}", shown(old), shown(new)),
        ),
        (Some(old), None) => found
            .weakened(Code::LifeShorter, format!("its service life of {} was removed", shown(old))),
        (None, Some(new)) => found.caution(
            Code::AssumptionAdded,
            format!("it now takes the system to serve for only {}", shown(new)),
        ),
        _ => {}
    }
}

pub fn check(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let (old, new) = (twins.old.entry, twins.new.entry);
    if twins.sides().map(|it| it.version.case.reviews.of(it.id).is_empty()) == [false, true] {
        found.weakened(Code::ReviewRemoved, "its review was removed, so it can no longer go stale");
    }
    if old.class.name() != new.class.name() {
        let message =
            format!("it was {}, and is now {}", old.class.describe(), new.class.describe());
        match (old.class, new.class) {
            (Class::Claim(old), Class::Claim(new))
                if old.is_context() || (old.is_judged() && new.is_judged()) => {}
            (Class::Model(old), Class::Model(new)) if new.judges || !old.judges => {
                found.caution(Code::KindChanged, message)
            }
            _ => found.weakened(Code::KindChanged, message),
        }
    }
    if (old.claim().is_some() || old.hazard().is_some()) && twins.differs(TEXT) {
        found.caution(Code::Reworded, "its text changed: does it now say less?");
    }
    check_links(pair, twins, found);
    let Some((then, now)) = old.claim().zip(new.claim()) else { return };
    if now.due > then.due && now.kind.is_judged() {
        let message =
            format!("it is now due at the {} stage, not the {}", now.due.name(), then.due.name());
        found.weakened(Code::DueLater, message);
    }
    let is_supported = pair.new.is_supported(twins.new.id);
    if then.undeveloped && !now.undeveloped && !now.kind.is_context() {
        let developed = [SUPPORTED_BY, ANSWERED_BY, TARGET].iter().any(|key| twins.differs(key));
        if !developed && is_supported {
            let message = "it is no longer `undeveloped`, with no new support";
            found.weakened(Code::UndevelopedRemoved, message);
        }
    }
    if is_supported && !pair.old.is_supported(twins.old.id) {
        check_borrowing(pair, twins, found);
    }
    if then.attribute != now.attribute {
        let message =
            format!("it is now about {}, not {}", now.attribute.name(), then.attribute.name());
        found.caution(Code::AttributeChanged, message);
    }
    let known: FxHashSet<_> =
        old.linked(Role::InContextOf).filter_map(|old| pair.old.twin(old)).collect();
    for context in new.linked(Role::InContextOf).filter(|context| !known.contains(context)) {
        if let Class::Claim(ClaimKind::Assumption) = pair.new.case[context].class {
            let message = format!("it now holds only if `{}` does", pair.new.case[context].id);
            found.caution(Code::AssumptionAdded, message);
        }
    }
}

/// A claim that was settled by a new link to what the case already had.
fn check_borrowing(pair: &Pair, twins: Twins, found: &mut Concerns) {
    for role in [Role::SupportedBy, Role::AnsweredBy] {
        let known: FxHashSet<_> = twins.old.entry.linked(role).collect();
        let is_borrowed = |id: &Id| {
            pair.new.twin(*id).map_or(found.reused.contains(id), |old| !known.contains(&old))
        };
        for used in Vec::from_iter(twins.new.entry.linked(role).filter(is_borrowed)) {
            let message = format!(
                "it is now settled by `{}`, which is not new: does that show it?",
                pair.new.case[used].id
            );
            found.caution(Code::SupportBorrowed, message);
        }
    }
}

fn check_links(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let (old, new) = (twins.old.entry, twins.new.entry);
    let lost = |role| {
        let kept: FxHashSet<_> = new.linked(role).collect();
        old.linked(role)
            .filter(move |&old| pair.old.twin(old).is_none_or(|new| !kept.contains(&new)))
    };
    for (role, code, words) in CONDITIONS {
        // A condition that has moved further down still has to hold.
        let beneath = LazyCell::new(|| -> FxHashSet<Id> {
            let binds = |other| {
                other == role || matches!(other, Role::SupportedBy | Role::Value | Role::Test)
            };
            pair.new.case.graph.beneath([twins.new.id], binds).into_iter().collect()
        });
        for gone in lost(role) {
            let moved = pair.old.twin(gone).is_some_and(|twin| {
                role != Role::Challenges
                    && pair.new.case.graph.users(twin).next().is_some()
                    && beneath.contains(&twin)
            });
            // The removal of a claim is called out by itself.
            let told = pair.old.twin(gone).is_none() && pair.old.case[gone].claim().is_some();
            if !moved && !told {
                found.weakened(code, format!("{words} `{}`", pair.old.case[gone].id));
            }
        }
    }
    // A model that names no goal takes the worst case, but a prior that names none is believed.
    let is_believed = pair.new.tested(twins.new.id).is_some_and(|it| it.prior != Prior::Uniform);
    if is_believed || new.linked(Role::ArguedBy).count() >= old.linked(Role::ArguedBy).count() {
        for gone in lost(Role::ArguedBy) {
            let message = format!("it no longer rests on the goal `{}`", pair.old.case[gone].id);
            found.weakened(Code::SupportRemoved, message);
        }
    }
}
