//! Rows that call themselves totals. One that does not add up is an error.

use super::caption::{Caption, is_word_for_total};
use super::{FirstFindings, Ledger, ROUNDING, Row, Sums, Table, doubted, refused};

/// A total may span this many subtotals.
const MOST_SECTIONS: usize = 16;
const LONGEST_FOOTER: usize = 10;

pub fn find(ledger: &Ledger, found: &mut FirstFindings) -> Vec<usize> {
    if !ledger.table.rows().any(|row| is_summary(row.caption())) {
        return Vec::new();
    }
    let (mut all, mut figures, mut totals) = (ledger.zero(), Vec::new(), Vec::new());
    let mut is_readable = true;
    for row in ledger.table.rows() {
        if row.caption().is_total() {
            totals.push((row, all.clone()));
        } else if is_statistic(ledger.table, &row) {
            let hint = "delete it, or give it another name if it is a record";
            found.error(|| {
                refused(&row, "this row is a statistic of the others, not a record", hint)
            });
        } else {
            ledger.read(&row, &mut figures);
            is_readable &= ledger
                .amounts()
                .all(|at| figures[at].is_some() || row.text(ledger.columns[at].0).is_none());
            all.add(&figures);
        }
    }
    // A cell that cannot be read gets its own error, and would only make the sums wrong.
    for at in (0..totals.len()).filter(|_| is_readable) {
        check(ledger, &totals, at, &all, found);
    }
    totals.iter().map(|(row, _)| row.index).collect()
}

/// Each total comes with the sums of all records above it.
fn check(
    ledger: &Ledger,
    totals: &[(Row, Sums)],
    at: usize,
    all: &Sums,
    found: &mut FirstFindings,
) {
    let ((row, above), mut figures) = (&totals[at], Vec::new());
    ledger.read(row, &mut figures);
    // A figure that cannot be read cannot be checked. An empty cell or a formula claims nothing.
    for (&(column, _), figure) in ledger.columns.iter().zip(&figures) {
        let is_figure =
            row.text(column).is_some_and(|text| text.starts_with(|c: char| c.is_ascii_digit()));
        if let (None, true, Err(fault)) = (figure, is_figure, row.try_amount(column)) {
            found.error(|| row.explain(column, fault));
        }
    }
    let sections = totals[..at].iter().rev().take(MOST_SECTIONS).map(|(_, then)| above.since(then));
    let below = totals.get(at + 1).map_or(all, |next| &next.1).since(above);
    let mut spans =
        sections.chain([above.clone(), all.clone(), below]).filter(|span| span.rows > 0);
    let mut fitting =
        spans.clone().filter(|span| ledger.differs(&figures, span, ROUNDING).is_none()).peekable();
    let has_count = (0..figures.len()).any(|at| !ledger.columns[at].1 && figures[at] > Some(0.0));
    if fitting.peek().is_none() {
        found.error(|| {
            ledger.mismatch(row, &figures, &spans.next().unwrap_or_else(|| ledger.zero()))
        });
    } else if has_count
        && fitting.all(|span| span.rows == 1)
        && !row.record().filled().take(1).all(|(_, text)| is_word_for_total(text))
    {
        // `Total loss` may be a record that happens to equal the one before it.
        let hint = "it is not counted; delete it, or rename it if it is a record";
        found.warning(|| doubted(row, "this row is taken as the total of one other row", hint));
    }
}

fn is_summary(caption: Caption) -> bool {
    matches!(caption, Caption::Total | Caption::Statistic)
}

/// `Max` may also be an operator or a load, unless the other rows have numbers or it ends the table.
fn is_statistic(table: &Table, row: &Row) -> bool {
    let (first, rest) = (table.lines[0].caption, &table.lines[row.index..]);
    let is_footer =
        || rest.len() <= LONGEST_FOOTER && rest.iter().all(|line| is_summary(line.caption));
    row.caption() == Caption::Statistic
        && (first == Caption::Numbered || (first != Caption::Statistic && is_footer()))
}
