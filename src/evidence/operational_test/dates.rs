//! The `date` column of one table, which is read as a whole.

use crate::source::Finding;
use crate::source::date::{self, Period, Reading};
use crate::source::table::{Row, Table, quoted};

type Dates = (Vec<Option<Period>>, Option<Finding>);

/// Each row's period, and the doubt if a cell could not be read. A column of labels gives none.
///
/// `order` is 0 if the case says that days come before months, and 1 if it says the opposite.
pub fn read(table: &Table, rows: &[Row], column: usize, order: Option<usize>) -> Dates {
    let is_date = |text: &str| match date::read(text) {
        // `2.1.10` may be a version.
        Reading::Either { dotted: true, .. } => text.len() > 7,
        reading => matches!(reading, Reading::Sure(_) | Reading::Either { .. }),
    };
    // Under a header that is not known, dates may be of anything. They can then only do harm.
    if let Some(cells) = (!table.has(column)).then(|| table.unread_cells(rows, is_date)).flatten() {
        let (periods, doubt) = of_cells(rows, |place| &cells[place], column, order);
        return (periods.into_iter().map(|when| when.map(Period::beside)).collect(), doubt);
    }
    of_cells(rows, |place| rows[place].text(column).unwrap_or_default(), column, order)
}

fn of_cells<'a>(
    rows: &[Row],
    text: impl Fn(usize) -> &'a str,
    column: usize,
    order: Option<usize>,
) -> Dates {
    let mut above = ("", Reading::Label);
    let cells = Vec::from_iter((0..rows.len()).map(|place| {
        let text = Some(text(place)).filter(|text| !matches!(*text, "" | "-"))?;
        if text != above.0 {
            above = (text, date::read(text));
        }
        Some(above.1)
    }));
    let any = |is: fn(&Reading) -> bool| cells.iter().flatten().any(is);
    let has_dates = any(|cell| !matches!(cell, Reading::Label | Reading::Number(_)));
    if !has_dates && (any(|cell| *cell == Reading::Label) || !any(|_| true)) {
        return (vec![None; rows.len()], None);
    }
    let shown = cells.iter().flatten().find_map(|cell| match cell {
        Reading::Either { readings: [_, None], .. } | Reading::Either { dotted: true, .. } => {
            Some(0)
        }
        Reading::Either { readings: [None, _], .. } => Some(1),
        _ => None,
    });
    let (order, mut doubt) = (order.or(shown), None);
    let mut period = |(place, cell): (usize, &Option<Reading>)| {
        let mut ask = |question: &str, hint: &str| {
            doubt.get_or_insert_with(|| {
                let (text, at) = (quoted(text(place)), rows[place].at(column));
                let finding = finding!(UnclearDate, "{text} in `{}` {question}", at.file.name);
                finding.hint(hint).at(&at)
            });
        };
        let period = match (*cell)? {
            Reading::Sure(period) | Reading::Number(period) => Some(period),
            Reading::Either { readings: [Some(one), Some(other)], .. } if order.is_none() => {
                if one != other {
                    ask(&format!("could be {one} or {other}"), "add `dates: dmy` or `dates: mdy`");
                }
                Some(Period { first: one.min(other), last: one.max(other) })
            }
            Reading::Either { readings, .. } => readings[order.unwrap_or(0)].map(Period::day),
            Reading::Vague(end) => Some(Period::day(end).beside()),
            Reading::Malformed | Reading::Label => None,
        };
        if period.is_none() {
            let hint =
                "write it as in `2026-01-31`, or add the column to `ignore` if it holds labels";
            ask("is not a date, or not in the order of the others", hint);
        }
        period
    };
    let mut periods = Vec::from_iter(cells.iter().enumerate().map(&mut period));
    // An empty cell often means "as above".
    let mut neighbour = periods.iter().flatten().next().copied();
    for period in &mut periods {
        neighbour = period.or(neighbour);
        *period = period.or(neighbour.map(Period::beside));
    }
    (periods, doubt)
}
