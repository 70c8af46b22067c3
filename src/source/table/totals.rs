//! Totals and subtotals. Counting one inflates the exposure, and dropping a true row may lose a
//! failure, so a row is set aside only if it reads as a total and its figures add up.

use super::record::Record;
use super::{MOST_FINDINGS, Row, Table, quoted, report};
use crate::source::{Finding, Findings};
use crate::units::Round;

const TOTALS: [&str; 18] = [
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sub-total",
    "sum",
    "overall",
    "summe",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "zwischensumme",
    "somme",
    "sous-total",
    "totale",
    "totaal",
    "σ",
    "∑",
];
const STATISTICS: [&str; 9] =
    ["average", "avg", "mean", "median", "mittelwert", "max", "maximum", "min", "minimum"];

/// A total of amounts may differ by this share, since the rows above it may be shown rounded.
const ROUNDING: f64 = 0.005;

/// A total may span this many subtotals.
const MOST_SECTIONS: usize = 64;

/// What a row's cells say of it, apart from its figures.
#[derive(Clone, Copy, PartialEq)]
pub enum Caption {
    None,
    /// A date, a run's number, `Rig 2`.
    Numbered,
    Worded,
    /// The row starts `Total`, `Grand total` or `March total`.
    Total,
    /// A later cell is `Total`, which could also be the extent of a loss.
    TotalAside,
    Statistic,
}

impl Caption {
    pub fn of(record: &Record, figures: &[usize]) -> Self {
        let is = |text: &str, list: &[&str]| {
            let word = text.trim_matches([':', '.', '*', '(', ')', ' ']);
            word.len() <= 16
                && word.starts_with(|c: char| !c.is_ascii_digit())
                && if word.is_ascii() {
                    list.iter().any(|known| known.eq_ignore_ascii_case(word))
                } else {
                    list.contains(&&*word.to_lowercase())
                }
        };
        let first = record.filled().next().map_or("", |(_, text)| text);
        let mut words = first.split(' ');
        if words.next().into_iter().chain(words.next_back()).any(|word| is(word, &TOTALS)) {
            return Self::Total;
        }
        if is(first, &STATISTICS) {
            return Self::Statistic;
        }
        let mut others = record
            .filled()
            .filter(|(field, _)| !figures.contains(field))
            .map(|(_, text)| text)
            .peekable();
        match others.peek().map(|text| text.bytes().any(|byte| byte.is_ascii_digit())) {
            None => Self::None,
            _ if others.any(|text| is(text, &TOTALS)) => Self::TotalAside,
            Some(true) => Self::Numbered,
            Some(false) => Self::Worded,
        }
    }

    pub fn is_total(self) -> bool {
        self == Self::Total
    }
}

/// The sum of each column of figures over a run of rows.
#[derive(Clone)]
struct Sums {
    rows: usize,
    columns: Vec<f64>,
}

impl Sums {
    fn add(&mut self, figures: &[Option<f64>]) {
        self.rows += 1;
        self.columns
            .iter_mut()
            .zip(figures)
            .for_each(|(sum, figure)| *sum += figure.unwrap_or(0.0));
    }

    fn since(&self, earlier: &Self) -> Self {
        let columns =
            self.columns.iter().zip(&earlier.columns).map(|(now, then)| now - then).collect();
        Self { rows: self.rows - earlier.rows, columns }
    }
}

struct Ledger<'a> {
    table: &'a Table,
    /// The columns of figures, and whether each holds amounts, not counts.
    columns: Vec<(usize, bool)>,
    zero: Sums,
}

/// Marks the rows that are totals, and refuses those that might be.
pub fn set_aside(table: &mut Table, findings: &mut Findings) {
    let columns: Vec<_> =
        table.header.figures().map(|(index, place)| (index, place.column.measured)).collect();
    let ledger =
        Ledger { table, zero: Sums { rows: 0, columns: vec![0.0; columns.len()] }, columns };
    let mut found = Vec::new();
    let totals = if ledger.columns.is_empty() {
        // In a worksheet, `Total loss of flow` starts a row like any other.
        let texts = |row: &Row| {
            row.record().filled().filter(|(_, text)| !super::number::is_number(text)).count()
        };
        table
            .rows()
            .filter(|row| ledger.caption(row).is_total() && texts(row) == 1)
            .map(|row| row.index)
            .collect()
    } else {
        [ledger.labelled(&mut found), ledger.unlabelled(&mut found)].concat()
    };
    report(found.into_iter(), findings);
    totals.into_iter().for_each(|index| table.lines[index].counted = false);
}

impl Ledger<'_> {
    fn caption(&self, row: &Row) -> Caption {
        self.table.lines[row.index].caption
    }

    fn read(&self, row: &Row, figures: &mut Vec<Option<f64>>) {
        figures.clear();
        figures.extend(
            self.columns
                .iter()
                .map(|&(column, _)| row.try_amount(column).ok().map(|amount| amount.value)),
        );
    }

    /// The first column in which a row's figure is not the sum from `earlier` to `now`.
    fn differs(
        &self,
        figures: &[Option<f64>],
        now: &Sums,
        earlier: &Sums,
        slack: f64,
    ) -> Option<usize> {
        (0..figures.len()).find(|&at| {
            let sum = now.columns[at] - earlier.columns[at];
            figures[at].is_some_and(|figure| {
                (figure - sum).abs() > sum * if self.columns[at].1 { slack } else { 0.0 }
            })
        })
    }

    /// The rows that start with a word for a total. One that does not add up is an error.
    fn labelled(&self, found: &mut Vec<Finding>) -> Vec<usize> {
        let says_so = |row: &Row| matches!(self.caption(row), Caption::Total | Caption::Statistic);
        if !self.table.rows().any(|row| says_so(&row)) {
            return Vec::new();
        }
        let is_numbered = self.table.lines[0].caption == Caption::Numbered;
        let (mut sums, mut figures, mut totals, mut sound) =
            (self.zero.clone(), Vec::new(), Vec::new(), true);
        for row in self.table.rows() {
            self.read(&row, &mut figures);
            match self.caption(&row) {
                Caption::Total => totals.push((row, sums.clone())),
                // `Max` and `min` may also name an operator or a load.
                Caption::Statistic
                    if found.len() <= MOST_FINDINGS && (is_numbered || self.is_footer(&row)) =>
                {
                    found.push(
                        Finding::error(
                            "bad-value",
                            "this row is a statistic of the others, not a record",
                        )
                        .hint("delete it, or give it another name if it is a record")
                        .at(&row.whole()),
                    )
                }
                _ => {
                    sound &= self.columns.iter().zip(&figures).all(|(column, figure)| {
                        figure.is_some() || !column.1 || row.text(column.0).is_none()
                    });
                    sums.add(&figures);
                }
            }
        }
        for (at, (row, above)) in totals.iter().enumerate() {
            self.read(row, &mut figures);
            let below = totals.get(at + 1).map_or(&sums, |next| &next.1);
            let earlier =
                totals[..at].iter().rev().take(MOST_SECTIONS).map(|(_, earlier)| (above, earlier));
            let mut spans =
                earlier.chain([(above, &self.zero), (&sums, &self.zero), (below, above)]);
            // A cell that cannot be read gets its own error, and would only make the sum wrong.
            let adds_up = !sound
                || spans.any(|(now, then)| {
                    now.rows > then.rows && self.differs(&figures, now, then, ROUNDING).is_none()
                });
            found.extend(self.unreadable(row));
            if !adds_up {
                let section =
                    above.since(at.checked_sub(1).map_or(&self.zero, |before| &totals[before].1));
                found.push(self.mismatch(
                    row,
                    &figures,
                    if section.rows == 0 { &sums } else { &section },
                ));
            }
            if found.len() > MOST_FINDINGS {
                break;
            }
        }
        totals.iter().map(|(row, _)| row.index).collect()
    }

    /// Whether only totals and statistics follow.
    fn is_footer(&self, row: &Row) -> bool {
        let is_summary = |caption| matches!(caption, Caption::Total | Caption::Statistic);
        let rest = &self.table.lines[row.index..];
        !is_summary(self.table.lines[0].caption)
            && rest.len() <= STATISTICS.len()
            && rest.iter().all(|line| is_summary(line.caption))
    }

    /// A total that cannot be read cannot be checked. An empty one, or a formula, claims nothing.
    fn unreadable(&self, row: &Row) -> Option<Finding> {
        let is_figure = |column: usize| {
            row.text(column).is_some_and(|text| text.starts_with(|c: char| c.is_ascii_digit()))
        };
        self.columns
            .iter()
            .filter(|column| is_figure(column.0))
            .find_map(|column| row.amount(column.0).err())
    }

    fn mismatch(&self, row: &Row, figures: &[Option<f64>], sums: &Sums) -> Finding {
        let at = self.differs(figures, sums, &self.zero, ROUNDING).unwrap_or(0);
        let column = self.columns[at].0;
        let sum = row
            .try_amount(column)
            .map(|amount| amount.unit.show(sums.columns[at], Round::Exact))
            .unwrap_or_default();
        let message = format!(
            "this total is {}, but its rows add up to {sum}",
            quoted(row.text(column).unwrap_or_default())
        );
        Finding::error("bad-value", message)
            .hint("a row may be missing; correct the table, or rename this row if it is a record of its own")
            .at(&row.at(column))
    }

    /// The rows that do not start with such a word, and yet are the sum of the rows above.
    fn unlabelled(&self, found: &mut Vec<Finding>) -> Vec<usize> {
        let mut rows = self.table.rows().filter(|row| !self.caption(row).is_total()).peekable();
        let Some(usual) = rows.peek().map(|row| self.caption(row)) else { return Vec::new() };
        // One figure is the sum of two others too often by chance.
        let fewest = if self.columns.len() > 1 { 2 } else { 3 };
        let (mut all, mut kept, mut section) =
            (self.zero.clone(), self.zero.clone(), self.zero.clone());
        let (mut figures, mut sums, mut all_named) = (Vec::new(), Vec::new(), true);
        while let Some(row) = rows.next() {
            self.read(&row, &mut figures);
            let (caption, is_last) = (self.caption(&row), rows.peek().is_none());
            let is_named =
                caption == usual && matches!(caption, Caption::Numbered | Caption::Worded);
            let is_sum_of = |sums: &Sums, fewest: usize| {
                let slack = if caption == Caption::TotalAside { ROUNDING } else { 1e-9 };
                sums.rows >= fewest && self.differs(&figures, sums, &self.zero, slack).is_none()
            };
            let has_amount = self
                .columns
                .iter()
                .zip(&figures)
                .any(|(column, figure)| column.1 && figure.is_some_and(|figure| figure > 0.0));
            if is_named && is_last && has_amount && is_sum_of(&kept, fewest + 1) {
                found.push(
                    Finding::warning(
                        "totals-row",
                        "this row is counted, though it equals the sum of the rows above",
                    )
                    .hint("if it is a total, start it with `Total`")
                    .at(&row.whole()),
                );
            }
            let fewest = if caption == Caption::TotalAside { 1 } else { fewest };
            if !is_named
                && has_amount
                && [&all, &kept, &section].into_iter().any(|sums| is_sum_of(sums, fewest))
            {
                sums.push((row, is_last));
                section.clone_from(&self.zero);
            } else {
                all_named &= is_named;
                kept.add(&figures);
                section.add(&figures);
                if is_last
                    && caption == Caption::TotalAside
                    && !matches!(usual, Caption::Worded | Caption::TotalAside)
                {
                    found.push(self.mismatch(&row, &figures, &all));
                }
            }
            all.add(&figures);
        }
        sums.retain(|(row, is_last)| {
            *is_last || all_named || self.caption(row) == Caption::TotalAside
        });
        sums.into_iter().filter_map(|(row, _)| self.judge(&row, all_named, usual, found)).collect()
    }

    /// Sets a sum aside if it also stands out from the records. Otherwise it could be either.
    fn judge(
        &self,
        row: &Row,
        all_named: bool,
        usual: Caption,
        found: &mut Vec<Finding>,
    ) -> Option<usize> {
        let stands_out = match self.caption(row) {
            Caption::None => all_named,
            Caption::TotalAside => {
                usual == Caption::None && row.index > 1 && row.index + 1 == self.table.lines.len()
            }
            _ => false,
        };
        if found.len() <= MOST_FINDINGS || !stands_out {
            let finding = if stands_out {
                Finding::warning(
                    "totals-row",
                    "this row equals the sum of the rows above, and is not counted",
                )
            } else {
                Finding::error(
                    "bad-value",
                    "this row equals the sum of the rows above, and could be a total or a record",
                )
            };
            let hint = "start a total with `Total`, and a record with its date or number";
            found.truncate(MOST_FINDINGS);
            found.insert(
                if stands_out { found.len() } else { 0 },
                finding.hint(hint).at(&row.whole()),
            );
        }
        stands_out.then_some(row.index)
    }
}
