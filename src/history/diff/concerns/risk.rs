//! A hazard that is said to be milder or rarer, and a matrix that tolerates more.

use super::super::pair::{Pair, Twins};
use super::inputs::Inputs;
use super::{Concerns, towards};
use crate::assess::States;
use crate::case::keys::FREQUENCY;
use crate::case::{Id, Role, Scheme};
use crate::codes::Code;
use crate::units::Round;
use crate::value::Side;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

fn place(names: &[String], name: &str) -> Option<usize> {
    names.iter().position(|known| known == name)
}

fn intolerable_columns(scheme: &Scheme, row: usize) -> usize {
    scheme.classes[row].iter().filter(|class| !scheme.is_tolerable(class)).count()
}

/// A matrix of the user's own need not list the worst severity first.
fn is_milder(scheme: &Scheme, then: Option<usize>, now: Option<usize>) -> bool {
    let rank = |row| (intolerable_columns(scheme, row), Reverse(row));
    then.zip(now).map_or(then != now, |(then, now)| rank(now) < rank(then))
}

/// A row of a worksheet that no longer names a hazard, nor one as severe in its place.
pub fn check_rows(pair: &Pair, twins: Twins, inputs: &Inputs, found: &mut Concerns) {
    let [then, now] = [(twins.old, true), (twins.new, false)].map(|(side, is_old)| {
        let mut at: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for link in side.entry.links.iter().filter(|link| link.role == Role::Mentions) {
            let hazard = if is_old { pair.old.twin(link.to) } else { Some(link.to) };
            at.entry(super::inputs::place(&link.at)).or_default().extend(hazard);
        }
        let named = inputs.changes.iter().flat_map(|change| {
            let node = if is_old { &change.old } else { &change.new };
            let hazards = node.iter().filter_map(|node| at.get(&super::inputs::place(&node.at)));
            hazards.flatten().map(move |&hazard| (&change.owner, hazard))
        });
        named.collect::<BTreeSet<_>>()
    });
    let (case, gained) = (pair.new.case, Vec::from_iter(now.difference(&then)));
    let severity = |id: Id| case[id].hazard()?.severity;
    let mut lost = then.difference(&now).filter(|&&(row, old)| {
        let first = gained.partition_point(|it| it.0 < row);
        let mut heirs = gained[first..].iter().take_while(|it| it.0 == row);
        heirs.all(|it| is_milder(&case.risk, severity(old), severity(it.1)))
    });
    if let Some(&(row, old)) = lost.next() {
        let message = format!("{row} no longer names `{}`, nor another as severe", case[old].id);
        found.weakened(Code::SeverityMilder, message);
    }
}

pub fn check_matrix(pair: &Pair, found: &mut Concerns) {
    let (old, new) = (&pair.old.case.risk, &pair.new.case.risk);
    let (mut tolerated, mut reclassed) = (Vec::new(), Vec::new());
    for (severity, row) in old.severities.iter().zip(&old.classes) {
        for (frequency, then) in old.frequencies.iter().zip(row) {
            let cell = place(&new.severities, severity).zip(place(&new.frequencies, frequency));
            let now = cell.map(|(row, column)| &new.classes[row][column]);
            if !old.is_tolerable(then) && now.is_none_or(|now| new.is_tolerable(now)) {
                tolerated.push(format!("{frequency} and {severity}"));
            } else if now.is_some_and(|now| now != then) {
                reclassed.push(format!("{frequency} and {severity}"));
            }
        }
    }
    if !tolerated.is_empty() {
        let message = format!("no longer intolerable: {}", tolerated.join("; "));
        found.weakened(Code::MatrixMilder, message);
    }
    if !reclassed.is_empty() {
        let message = format!("in another class of risk: {}", reclassed.join("; "));
        found.caution(Code::MatrixChanged, message);
    }
    let order: Vec<_> =
        old.frequencies.iter().filter_map(|name| place(&new.frequencies, name)).collect();
    if !order.is_sorted() {
        found.weakened(Code::MatrixMilder, "the columns of the risk matrix are in another order");
    }
    // A value falls in the rarest column whose limit it is below.
    for (column, (name, band)) in new.frequencies.iter().zip(&new.bands).enumerate() {
        let (Some(now), true) = (band, column > 0 && old.bands.iter().any(Option::is_some)) else {
            continue;
        };
        let limit = now.show(Round::Exact);
        match place(&old.frequencies, name).and_then(|column| old.bands[column]) {
            Some(then)
                if towards(Side::Above, then.value, now.value) || !then.unit.matches(now.unit) =>
            {
                let message =
                    format!("`{name}` now reaches up to {limit}, not {}", then.show(Round::Exact));
                found.weakened(Code::MatrixMilder, message);
            }
            Some(_) => {}
            None => found
                .weakened(Code::MatrixMilder, format!("a frequency below {limit} is now `{name}`")),
        }
    }
}

pub fn check(pair: &Pair, twins: Twins, found: &mut Concerns) {
    let Some((old, new)) = twins.old.entry.hazard().zip(twins.new.entry.hazard()) else { return };
    let (before, after) = (&pair.old.case.risk, &pair.new.case.risk);
    if let Some(then) = old.severity.map(|row| &before.severities[row]) {
        let now = new.severity.map_or("none", |row| &after.severities[row]);
        if new.severity.is_none() || is_milder(after, place(&after.severities, then), new.severity)
        {
            found.weakened(Code::SeverityMilder, format!("its severity went from {then} to {now}"));
        }
    }
    let risks = pair.old.risk(twins.old.id).zip(pair.new.risk(twins.new.id));
    let Some((then, now)) = risks.filter(|_| twins.differs(FREQUENCY)) else { return };
    let Some(column) = then.column else { return };
    let formula = twins.old.entry.inputs.first();
    let stated = formula.and_then(|formula| pair.today(formula)).or(then.frequency.clone());
    let rarer = match (stated, &now.frequency) {
        (Some(old), Some(new)) => {
            towards(Side::Below, old.mean(), new.mean())
                || (then.doubt.is_some() && now.doubt.is_none())
        }
        _ => place(&after.frequencies, &before.frequencies[column])
            .zip(now.column)
            .is_none_or(|(then, now)| now > then),
    };
    if rarer {
        let [old, new] =
            [twins.old, twins.new].map(|side| side.entry.written(FREQUENCY).unwrap_or("none"));
        found.weakened(Code::FrequencyRarer, format!("its frequency went from `{old}` to `{new}`"));
    }
}
