//! Evidence, or a model that holds or fails, which checks less or holds on nothing new.

use super::super::pair::{Difference, Pair, Twins};
use super::Concerns;
use crate::assess::States;
use crate::case::review::Piece;
use crate::case::{Role, Section, Shape, Verdict};
use crate::codes::Code;
use crate::units::Amount;
use std::collections::{BTreeMap, BTreeSet};

pub fn check(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let Some((old, new)) = twins.old.entry.item().zip(twins.new.entry.item()) else { return };
    if !old.kind.judges || old.kind.name != new.kind.name {
        return;
    }
    let id = twins.name();
    let has_new_source = twins.has_new_file() || twins.differs("ref") || twins.differs("url");
    if old.planned && !new.planned {
        if has_new_source
            || twins.differences().any(|one| one.key() != "planned" && !twins.is_prose(one.key()))
        {
            found.caution(id, Code::Delivered, "it is no longer only planned: has it been done?");
        } else {
            found.weakened(
                id,
                Code::PlannedRemoved,
                "`planned` was removed, with no new file, reference or result",
            );
        }
        return;
    }
    let told = found.weakenings.len();
    if let Some(part) = lost_part(twins) {
        found.weakened(id, Code::CheckRemoved, format!("it no longer covers {part}"));
    }
    let is_gone =
        |key| twins.old.entry.written(key).is_some() && twins.new.entry.written(key).is_none();
    if is_gone("sha256") {
        found.weakened(id, Code::CheckRemoved, "its `sha256` was removed");
    } else if old.kind.name == "document" && !old.planned && is_gone("file") {
        found.weakened(
            id,
            Code::CheckRemoved,
            "it names no `file` now, so a change to it would go unseen",
        );
    }
    if told == found.weakenings.len() && selects_fewer_tests(twins) {
        found.weakened(id, Code::CheckRemoved, "its `tests` or `at_least` now ask for less");
    }
    if told == found.weakenings.len() && !old.planned {
        check_rows(id, old.model.checks(), new.model.checks(), found);
    }
    let outcomes =
        pair.old.assessment.source(twins.old.id).zip(pair.new.assessment.source(twins.new.id));
    let Some((then, now)) = outcomes.map(|(old, new)| (&old.outcome, &new.outcome)) else { return };
    let is_evidence = twins.new.entry.section == Section::Evidence;
    if told < found.weakenings.len() || !is_evidence || !twins.differs_in_substance() {
        return;
    }
    let holds = now.verdict.as_ref().is_none_or(|(verdict, _)| *verdict == Verdict::Holds);
    match &then.verdict {
        Some((Verdict::Fails, reason)) if holds && !has_new_source => {
            found.weakened(
                id,
                Code::FailureRemoved,
                format!("it now holds, with no new file or reference; before, {reason}"),
            );
        }
        Some((Verdict::Fails | Verdict::Open, reason)) if holds => {
            found.caution(id, Code::NowHolds, format!("it now holds; before, {reason}"));
        }
        _ if then
            .test
            .as_ref()
            .zip(now.test.as_ref())
            .is_some_and(|(old, new)| old.doubt.is_some() && new.doubt.is_none()) =>
        {
            found.caution(id, Code::NowHolds, "its failures no longer show a worsening trend");
        }
        _ => {}
    }
}

/// Deleting a test or a row that is not settled is the easiest way to make evidence hold. Settled ones
/// are often just renamed.
fn check_rows(id: &str, old: Vec<(String, bool)>, new: Vec<(String, bool)>, found: &mut Concerns) {
    let mut spare: BTreeMap<_, isize> = BTreeMap::new();
    for (rows, step) in [(&old, -1), (&new, 1)] {
        rows.iter().for_each(|(name, _)| *spare.entry(name).or_default() += step);
    }
    let lost = old.iter().filter(|(name, _)| spare[name] < 0);
    match lost.min_by_key(|(_, is_settled)| *is_settled) {
        Some((name, false)) => {
            let message = format!("`{}` kept it open, and is no longer in it", name.trim());
            found.weakened(id, Code::FailureRemoved, message);
        }
        Some((name, true)) => {
            let message = format!("`{}` is no longer in it: was it only renamed?", name.trim());
            found.caution(id, Code::CheckMissing, message);
        }
        None => {}
    }
}

/// Without `tests`, every test must pass.
fn selects_fewer_tests(twins: Twins) -> bool {
    let least =
        |pieces: &[Piece]| pieces.first().and_then(|piece| Amount::parse(&piece.written).ok());
    let asks_less = |Difference { path, old, new }: Difference| match path {
        [key] if key == "tests" => {
            let kept = |old: &Piece| new.iter().any(|new| new.meaning == old.meaning);
            old.is_empty() || !old.iter().all(kept)
        }
        [key] if key == "at_least" => {
            let [old, new] = [old, new].map(|side| least(side).map_or(1.0, |count| count.value));
            new < old
        }
        _ => false,
    };
    twins.new.entry.section == Section::Evidence && twins.differences().any(asks_less)
}

/// A task, a row, a required test or the like that is gone.
fn lost_part(twins: Twins) -> Option<String> {
    let (old, new) = twins
        .old
        .entry
        .item()
        .zip(twins.new.entry.item())
        .filter(|_| twins.differs_in_substance())?;
    let shape = |name: &str| {
        old.kind.keys.iter().copied().flatten().find(|key| key.name == name).map(|key| key.shape)
    };
    for difference in
        twins.differences().filter(|one| !twins.is_prose(one.key()) && one.key() != "columns")
    {
        let (path, key) = (difference.path, difference.key());
        let remains = |name: &String| {
            twins.new.entry.yaml.get(key).is_some_and(|parts| parts.get(name).is_some())
        };
        match (shape(key), path.get(1)) {
            (Some(Shape::Named(_)), Some(name)) if !remains(name) => {
                return Some(format!("`{name}` of `{key}`"));
            }
            (shape, None) if difference.new.len() < difference.old.len() => {
                // A list of one map is held as that map's keys.
                let left = twins.new.entry.yaml.get(key).map_or(0, |list| list.items().len());
                if left < difference.old.len()
                    && (difference.old.len() > 1 || matches!(shape, Some(Shape::List(_))))
                {
                    return Some(format!("all that `{key}` listed"));
                }
            }
            _ => {}
        }
    }
    // Rows of a table show as results, and as the hazards that they name.
    let kept: BTreeSet<_> = new.model.measures().into_iter().collect();
    let [then, now] = [twins.old, twins.new].map(|side| side.entry.linked(Role::Mentions).count());
    let measure = old.model.measures().into_iter().find(|measure| !kept.contains(measure));
    measure
        .map(|measure| format!("`{measure}`"))
        .or((now < then).then(|| "a row that named a hazard".into()))
}
