//! Meter readings and running totals under a plain header, which only their order gives away.

use crate::source::Finding;
use crate::source::table::header::Place;
use crate::source::table::{Table, quoted};
use std::cmp::Ordering::{self, Greater, Less};
use std::collections::BTreeMap;

/// Six values in random order rise throughout once in this many tables.
const LEAST_ODDS: u64 = 720;

/// Where to look for a column that names the rig or the version, and how many it may name.
const MOST_FIELDS: usize = 32;
const MOST_ROWS: usize = 2000;
const MOST_METERS: usize = 100;

pub fn totals(table: &Table, column: usize, place: &Place) -> Option<Finding> {
    let amounts = || table.rows().map_while(|row| Some((row, row.try_amount(column).ok()?.value)));
    let as_one = |way| keeps_to(way, amounts().map(|(_, amount)| ("", amount)));
    let name = place.column.name;
    let hint = "if these are running totals, give the differences; if each row has its own amount, say so with `cumulative: false`";
    let like_a_meter = |how: &str| format!("`{name}` {how}, like a meter reading");
    if !place.column.summed {
        let message = like_a_meter("never falls from one row to the next");
        return as_one(Greater)
            .then(|| finding!(RisingColumn, "{message}").hint(hint).at(&place.at));
    }
    let rows: Vec<_> = amounts().take(MOST_ROWS).map(|(row, sum)| (row.record(), sum)).collect();
    // The newest reading may come first, and each rig may have a meter of its own.
    let how = [(Greater, "falls"), (Less, "rises")].into_iter().find_map(|(way, turns)| {
        if keeps_to(way, rows.iter().map(|(_, amount)| ("", *amount))) && as_one(way) {
            return Some(format!("never {turns} from one row to the next"));
        }
        let mut headings = table.header.headings.iter().enumerate().take(MOST_FIELDS);
        let (_, heading) = headings.find(|&(field, _)| {
            let is_name = table.header.figures().all(|(_, figure)| figure.field != field)
                && rows.iter().any(|(record, _)| record.cell(field) != rows[0].0.cell(field));
            is_name && keeps_to(way, rows.iter().map(|(record, sum)| (record.cell(field), *sum)))
        })?;
        Some(format!("never {turns} among rows of the same {}", quoted(heading)))
    })?;
    Some(finding!(BadValue, "{}", like_a_meter(&how)).hint(hint).at(&place.at))
}

/// Whether each meter's readings move only one way, and too often for chance.
fn keeps_to<'a>(way: Ordering, readings: impl Iterator<Item = (&'a str, f64)>) -> bool {
    let (mut meters, mut odds) = (BTreeMap::new(), 1u64);
    for (meter, reading) in readings {
        let (last, values) = meters.entry(meter).or_insert((reading, 1));
        let step = reading.total_cmp(last);
        if step == way {
            (*last, *values) = (reading, *values + 1);
            odds = odds.saturating_mul(*values);
        }
        if step == way.reverse() || meters.len() > MOST_METERS {
            return false;
        }
    }
    odds >= LEAST_ODDS
}
