//! Failures that were deleted or no longer count, and testing that counts for more than it did.

use super::super::pair::{Pair, Twins, Version, missing};
use super::super::walk::walk;
use super::safeguards::identity;
use super::{Concerns, towards};
use crate::assess::{States, Treatment};
use crate::case::prior::words::{failures, nearest};
use crate::case::{Id, Purpose, Test};
use crate::codes::Code;
use crate::units::{Round, figure};
use crate::value::Side;
use std::collections::{BTreeMap, BTreeSet};

/// How many failures of a test meet some fate in any of some quantities.
fn fated(version: &Version, id: Id, quantities: &[Id], fate: Treatment) -> u64 {
    let uses =
        quantities.iter().filter_map(|&id| version.tested(id)).flat_map(|tested| &tested.uses);
    let uses = uses.filter(|used| used.test == id && used.treatment == fate);
    let by_version: BTreeMap<_, _> =
        uses.map(|used| (&used.version, used.as_run.failures)).collect();
    by_version.into_values().fold(0, u64::saturating_add)
}

fn users(version: &Version, id: Id) -> Vec<Id> {
    version.case.graph.users(id).map(|(user, _)| user).collect()
}

/// How many failures of a test are excluded or superseded, and how many no quantity counts.
fn set_aside(version: &Version, id: Id) -> [u64; 2] {
    let Some(test) = version.test(id) else { return [0, 0] };
    let fated = |fate| fated(version, id, &users(version, id), fate);
    // A plan may allow for failures that have not happened.
    let real = if version.case[id].is_planned() && !test.has_table() { 0 } else { test.failures() };
    let dismissed = if test.excluded.is_some() { real } else { fated(Treatment::Superseded) };
    [dismissed, real.saturating_sub(fated(Treatment::Counted))]
}

pub fn check(pair: &Pair, found: &mut Concerns) {
    let mut told = BTreeSet::new();
    for (id, old) in pair.old.case.ids().filter_map(|id| Some((id, pair.old.test(id)?))) {
        let (entry, twin) = (&pair.old.case[id], pair.old.twin(id));
        let new = twin.and_then(|twin| pair.new.test(twin));
        let deleted = old.failures().saturating_sub(new.map_or(0, Test::failures));
        if deleted > 0 && (old.has_table() || !entry.is_planned()) {
            let message = match new {
                Some(new) => {
                    format!("it had {}, and now has {}", failures(old.failures()), new.failures())
                }
                None => format!("the test was removed, with its {}", failures(deleted)),
            };
            found.about(&entry.id).weakened(Code::FailureRemoved, message);
        }
        let Some((twin, new)) = twin.zip(new) else { continue };
        check_credit(old, new, found.about(&pair.new.case[twin].id));
        pair.twins_of(twin).into_iter().for_each(|it| check_record(it, old, new, deleted, found));
        for quantity in users(&pair.old, id) {
            let Some(heir) = pair.old.twin(quantity) else { continue };
            let counted =
                fated(&pair.old, id, &[quantity], Treatment::Counted).saturating_sub(deleted);
            let lost = counted.saturating_sub(fated(&pair.new, twin, &[heir], Treatment::Counted));
            if lost > 0 {
                let (name, why) = (&pair.new.case[heir].id, why(&pair.new, twin, new));
                let message = format!("`{name}` no longer counts {} of it{why}", failures(lost));
                found.weakened(Code::FailureSetAside, message);
                told.insert(twin);
            }
        }
    }
    for (id, new) in pair.new.case.ids().filter_map(|id| Some((id, pair.new.test(id)?))) {
        let then = pair.new.twin(id).map_or([0, 0], |old| set_aside(&pair.old, old));
        let now = set_aside(&pair.new, id);
        let more = now[0].saturating_sub(then[0]).max(now[1].saturating_sub(then[1]));
        if more > 0 && !told.contains(&id) {
            let (verb, why) = (if more == 1 { "is" } else { "are" }, why(&pair.new, id, new));
            let message = format!("{} of it {verb} set aside{why}", failures(more));
            found.about(&pair.new.case[id].id).weakened(Code::FailureSetAside, message);
        }
    }
}

/// The exposure of a row that is no longer there as it was. Rows may stand in any order.
fn lost_row(old: &Test, new: &Test, weight: fn(u32) -> i64) -> Option<f64> {
    let rows = [old, new].map(|test| test.rows.iter().map(|row| (row.0.to_bits(), weight(row.1))));
    Some(f32::from_bits(missing(rows).pop_first()?).into())
}

fn why(version: &Version, id: Id, test: &Test) -> String {
    match &test.excluded {
        Some(reason) => format!(", as it is excluded: {reason}"),
        None if fated(version, id, &users(version, id), Treatment::Superseded) > 0 => {
            ", as their version is superseded".into()
        }
        None => String::new(),
    }
}

/// A record that was rewritten, or more exposure with no new record of it.
fn check_record(twins: Twins, old: &Test, new: &Test, deleted: u64, found: &mut Concerns) {
    let has_more = towards(Side::Above, old.exposure(), new.exposure());
    let is_new = twins.has_new_file();
    let lost = |weight| is_new.then(|| lost_row(old, new, weight)).flatten();
    let is_rewritten = has_more && (!is_new || lost(|_| 1).is_some());
    let is_reread = || {
        let changes = walk(twins.old.entry, twins.new.entry, &[]).0;
        changes.iter().any(|it| it.key.purpose == Purpose::Input && !it.key.is_numeric())
            || old.unit.symbol() != new.unit.symbol()
            || keeps_its_lines(twins)
    };
    let (then, now) = (old.totals(), new.totals());
    if is_rewritten && old.has_table() && is_reread() {
        let message = format!("the same table is now read as {now}, not {then}");
        found.weakened(Code::CreditRaised, message);
    } else if let Some(run) = lost(i64::from).filter(|_| deleted == 0) {
        // Totals would let a new failure hide this.
        let run = old.unit.show(nearest(run, old.unit, 6), Round::Exact);
        let message = format!("a run of {run} that failed is no longer in its table as it was");
        found.weakened(Code::FailureRemoved, message);
    } else if is_new && has_more && is_redated(old, new) {
        let message = format!("a run has another date or source, so it went from {then} to {now}");
        found.weakened(Code::CreditRaised, message);
    } else if is_rewritten && !twins.old.entry.is_planned() {
        let how = if is_new { ", and a past run was rewritten" } else { "" };
        let message = format!("it went from {then} to {now}{how}: was that run?");
        found.caution(Code::ExposureAdded, message);
    } else if is_new && repeats(new) > repeats(old) && has_more {
        found.caution(Code::ExposureAdded, "a dated row now stands twice: were both run?");
    } else if is_new && has_more && new.book.dated.is_empty() && repeats_a_line(twins) {
        found.caution(Code::ExposureAdded, "an undated row now stands twice: were both run?");
    }
}

/// With no date, only the rest of its line tells one run from another of the same length.
fn repeats_a_line(twins: Twins) -> bool {
    let [then, now] = twins.sides().map(|side| {
        let text = side.texts().unwrap_or_default().replace([' ', '"'], "");
        let rows = Vec::from_iter(text.lines().filter(|line| line.contains(char::is_numeric)));
        rows.len() - BTreeSet::from_iter(&rows).len()
    });
    now > then
}

/// Whether a dated row changed, and the test gained more exposure than its rows did.
fn is_redated(old: &Test, new: &Test) -> bool {
    let unearned = |test: &Test| {
        let rows = &test.book.dated;
        let earned = test.runs.iter().filter(|run| run.when.is_some()).map(|run| run.exposure);
        rows.iter().map(|row| row.seen.exposure).sum::<f64>() - earned.sum::<f64>()
    };
    let dated = [old, new].map(|it| it.book.dated.iter().map(|row| (identity(row), 1)));
    let gain = (unearned(old) - unearned(new)).min(new.exposure() - old.exposure());
    gain > 1e-9 * new.exposure() && !missing(dated).is_empty()
}

fn repeats(test: &Test) -> usize {
    let rows = &test.book.dated;
    rows.len() - BTreeSet::from_iter(rows.iter().map(|row| (row.table, identity(row)))).len()
}

/// Whether each line of figures is still there, so that only a header can have changed.
fn keeps_its_lines(twins: Twins) -> bool {
    let [Some(old), Some(new)] = twins.sides().map(|side| side.texts()) else { return false };
    let kept = BTreeSet::from_iter(new.lines());
    let is_kept = |line: &str| kept.contains(line) || !line.contains(char::is_numeric);
    twins.has_new_file() && old.lines().skip(1).all(is_kept)
}

fn check_credit(old: &Test, new: &Test, found: &mut Concerns) {
    // Each factor too, so that lowering one does not hide raising the other.
    let shares = [
        ("the share of its exposure that counts", [old, new].map(|it| it.credited)),
        ("the chance that it sees a failure", [old, new].map(|it| it.detection)),
        ("its credit", [old, new].map(|it| it.credited / it.detection)),
    ];
    let rose = |[old, new]: [f64; 2]| new.is_finite() && towards(Side::Above, old, new);
    if let Some((what, shares)) = shares.iter().find(|(_, shares)| rose(*shares)) {
        let [old, new] = shares.map(|share| figure(share, Round::Exact));
        found.weakened(Code::CreditRaised, format!("{what} rose from {old} to {new}"));
    }
    if old.excluded.is_some() && new.excluded.is_none() && new.failures() == 0 {
        found.caution(Code::ExclusionLifted, "it was excluded, and now counts");
    }
    let shrank = |one: &Test, other: &Test| {
        let other = other.by_version();
        let mut less = one.by_version().into_iter().filter(|(version, total)| {
            towards(Side::Below, total.exposure, other.get(version).map_or(0.0, |it| it.exposure))
        });
        less.next_back().map(|(version, _)| version.map(String::from))
    };
    if let Some((Some(from), to)) = shrank(old, new).zip(shrank(new, old)) {
        let to = to.map_or("no version".into(), |to| format!("version {to}"));
        let message = format!("testing of version {from} now stands under {to}");
        found.weakened(Code::VersionRelabelled, message);
    }
}
