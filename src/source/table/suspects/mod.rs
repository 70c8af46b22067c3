//! What reads cleanly and may still be wrong: rows entered twice, meter readings, a second count.

mod running;

use super::header::heading;
use super::number::{self, Reading};
use super::record::Record;
use super::{Column, Options, Row, Table, quoted};
use crate::source::{Finding, Findings, nearest};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

pub fn check(table: &Table, columns: &[Column], options: &Options, findings: &mut Findings) {
    if !options.repeats {
        findings.extend(repeated_rows(table));
    }
    findings.extend(near_misses(table, columns));
    if columns.iter().any(|column| column.one_failure) {
        findings.extend(stated_count(table));
    }
    for (column, place) in table.header.figures().filter(|(_, place)| place.column.required) {
        if !place.column.measured {
            findings.extend(second_count(table, column));
        } else if !options.ordered {
            findings.extend(running::totals(table, column, place));
        }
    }
}

/// `Firmware version` where `version` was not found. Unread, it would let all versions count as one.
fn near_misses<'a>(table: &'a Table, columns: &'a [Column]) -> impl Iterator<Item = Finding> {
    let header = &table.header;
    let absent = (0..columns.len()).filter(|&at| !table.has(at) && columns[at].name != "id");
    absent.filter_map(move |at| {
        let name = columns[at].name;
        let (_, text) = header.unread().find(|(_, text)| {
            let is_slip = name.len() > 5 && nearest(&heading::key(text), [name]).is_some();
            is_slip || heading::words(text).last().is_some_and(|word| word == name)
        })?;
        let hint = format!(
            "if it is `{name}`, say so with `columns: {{{name}: \"{text}\"}}`; if not, rename it"
        );
        Some(
            finding!(IgnoredColumn, "the column {} is not read", quoted(text))
                .hint(hint)
                .at(&header.at),
        )
    })
}

fn repeated_rows(table: &Table) -> Option<Finding> {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut rows: Vec<_> =
        table.rows().map(|row| (hasher.hash_one(row.typed()), row.index)).collect();
    rows.sort_unstable();
    let pairs =
        rows.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| (pair[1].1, pair[0].1));
    let (again, first) = pairs.clone().min()?;
    let others = match pairs.count() - 1 {
        0 => String::new(),
        1 => ", and one more row is a repeat".into(),
        more => format!(", and {more} more rows are repeats"),
    };
    let hint = "every row is counted; delete one that was entered twice, or tell them apart by a date or a number";
    Some(
        finding!(RepeatedRow, "this row repeats line {}{others}", Row::new(table, first).line())
            .hint(hint)
            .at(&Row::new(table, again).whole()),
    )
}

fn count_in(record: &Record, field: usize) -> Option<f64> {
    let Ok(Reading::Bare(count)) = number::read(record.cell(field), Some('.')) else { return None };
    Some(count)
}

/// `Failures` beside `Minor failures`: reading one alone would lose the others.
fn second_count(table: &Table, column: usize) -> Option<Finding> {
    let header = &table.header;
    let place = header.places[column].as_ref().filter(|place| !place.chosen)?;
    let name = place.column.name;
    let rivals: Vec<_> =
        unread_counts(table).filter(|(_, text)| heading::key(text).contains(name)).collect();
    if rivals.is_empty() || table.rows().next()?.try_amount(column).is_err() {
        return None;
    }
    table.rows().find_map(|row| {
        let record = row.record();
        let (field, rival) =
            rivals.iter().find(|(field, _)| count_in(&record, *field) > Some(0.0))?;
        let ours = &header.headings[place.field];
        let message =
            format!("{} also counts {name}, which {} may not include", quoted(rival), quoted(ours));
        let hint = format!(
            "add them up in one column, and name it with `columns: {{{name}: \"{ours}\"}}`"
        );
        Some(table.sheet.refuse(&record, *field, message).hint(hint))
    })
}

/// A column `failures` beside intervals, of which each is taken as one. It may number the rows.
fn stated_count(table: &Table) -> Option<Finding> {
    let is_count = |text: &str| {
        heading::words(text).any(|word| word == "failures") || heading::key(text) == "failurecount"
    };
    unread_counts(table).filter(|(_, text)| is_count(text)).find_map(|(field, heading)| {
        let count = |row: &Row| count_in(&row.record(), field);
        if table.rows().zip(1..).all(|(row, number)| count(&row) == Some(f64::from(number))) {
            return None;
        }
        let row = table.rows().find(|row| count(row).is_some_and(|count| count != 1.0))?;
        let message = format!("each interval ends in one failure, but {} says otherwise", quoted(heading));
        let hint = "read the table as a `log`, or give each failure a row and put the time after the last in `since_last`";
        Some(table.sheet.refuse(&row.record(), field, message).hint(hint))
    })
}

/// The headings that are not read, other than those of figures derived from a count.
fn unread_counts(table: &Table) -> impl Iterator<Item = (usize, &String)> {
    let is_derived = |word: String| {
        matches!(word.as_str(), "per" | "between" | "total" | "expected" | "allowed")
    };
    table.header.unread().filter(move |(_, text)| {
        !(heading::is_cumulative(text)
            || text.contains(['/', '%'])
            || heading::words(text).any(is_derived))
    })
}
