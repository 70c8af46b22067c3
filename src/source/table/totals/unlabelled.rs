//! Rows that do not call themselves totals, and yet are the sum of the others.

use super::{Caption, Figures, FirstFindings, Ledger, ROUNDING, Row, Sums, doubted, refused};

const HINT: &str = "start a total with `Total`, and a record with its date or number";

/// The slack that adding floats takes.
const EXACT: f64 = 1e-9;

struct Search<'a> {
    ledger: &'a Ledger<'a>,
    /// The first row's caption. A row is named if its own is of the same sort.
    usual: Caption,
    all_named: bool,
    /// Over every row so far, over those that were no sums, and since the last sum.
    all: Sums,
    records: Sums,
    section: Sums,
    sums: Vec<Row<'a>>,
}

pub fn find(ledger: &Ledger, found: &mut FirstFindings) -> Vec<usize> {
    let mut rows = ledger.table.rows().filter(|row| !row.caption().is_total()).peekable();
    let Some(usual) = rows.peek().map(Row::caption) else { return Vec::new() };
    let [all, records, section] = [(); 3].map(|()| ledger.zero());
    let mut search =
        Search { ledger, usual, all_named: true, all, records, section, sums: Vec::new() };
    let (mut figures, mut last) = (Vec::new(), 0);
    while let Some(row) = rows.next() {
        ledger.read(&row, &mut figures);
        search.take(row, &figures, rows.peek().is_none(), found);
        last = row.index;
    }
    check_first(ledger, &search.all, found);
    // Among rows with no names, a sum in the middle is most likely chance.
    let is_suspect =
        |row: &&Row| row.index == last || search.all_named || row.caption() == Caption::TotalAside;
    let is_total = |row: &&Row| search.is_total(row, row.index == last, found);
    search.sums.iter().filter(is_suspect).filter(is_total).map(|row| row.index).collect()
}

/// A total may also stand on top, where it differs from the records only by its caption.
fn check_first(ledger: &Ledger, all: &Sums, found: &mut FirstFindings) {
    let mut rows = ledger.table.rows().filter(|row| !row.caption().is_total());
    let (Some(first), Some(second)) = (rows.next(), rows.next()) else { return };
    let (mut figures, mut own) = (Vec::new(), ledger.zero());
    ledger.read(&first, &mut figures);
    own.add(&figures);
    let (below, stands_out) = (all.since(&own), first.caption() != second.caption());
    if below.rows < 2 + usize::from(figures.len() == 1) + usize::from(!stands_out)
        || !ledger.is_sum(&figures, &below, if stands_out { ROUNDING } else { EXACT })
    {
        return;
    }
    let message = "this row equals the sum of the rows below, and could be a total or a record";
    if stands_out {
        found.error(|| refused(&first, message, HINT));
    } else {
        let message = "this row is counted, though it equals the sum of the rows below";
        ledger.count_sum(&first, message, HINT, found);
    }
}

impl<'a> Search<'a> {
    fn take(&mut self, row: Row<'a>, figures: &Figures, is_last: bool, found: &mut FirstFindings) {
        let caption = row.caption();
        let is_named =
            caption == self.usual && matches!(caption, Caption::Numbered | Caption::Worded);
        let says_total = caption == Caption::TotalAside;
        // One figure alone is the sum of two others too often by chance, and so is a numbered run.
        let fewest = if says_total {
            1
        } else {
            2 + usize::from(figures.len() == 1)
                + usize::from(is_named && caption == Caption::Numbered)
        };
        let slack =
            if says_total || (!is_named && (is_last || self.all_named)) { ROUNDING } else { EXACT };
        let is_sum = [&self.all, &self.records, &self.section]
            .iter()
            .any(|sums| sums.rows >= fewest && self.ledger.is_sum(figures, sums, slack));
        if is_sum && !is_named {
            self.sums.push(row);
            self.section = self.ledger.zero();
        } else {
            if is_sum {
                let message = "this row is counted, though it equals the sum of the rows above";
                self.ledger.count_sum(&row, message, HINT, found);
            } else if is_last && self.is_stale_total(&row, figures) {
                found.error(|| self.ledger.mismatch(&row, figures, &self.records).hint(HINT));
            }
            self.all_named &= is_named;
            self.records.add(figures);
            self.section.add(figures);
        }
        self.all.add(figures);
    }

    /// A last row that has a total's look and size, but was not kept up to date.
    fn is_stale_total(&self, row: &Row, figures: &Figures) -> bool {
        let is_large =
            |at: usize| figures[at].is_some_and(|amount| amount > 0.75 * self.records.columns[at]);
        match row.caption() {
            Caption::None => {
                self.all_named && self.records.rows > 1 && self.ledger.amounts().any(is_large)
            }
            Caption::TotalAside if matches!(self.usual, Caption::None | Caption::Numbered) => {
                row.record().filled().count() <= figures.len() + 1
            }
            _ => false,
        }
    }

    /// A sum is a total if it also stands out from the records. Otherwise it could be either.
    fn is_total(&self, row: &Row, is_last: bool, found: &mut FirstFindings) -> bool {
        let stands_out = match row.caption() {
            Caption::None => self.all_named,
            Caption::TotalAside => self.usual == Caption::None && is_last && self.records.rows > 1,
            _ => false,
        };
        let message = |what| format!("this row equals the sum of the rows above, and {what}");
        if stands_out {
            found.warning(|| doubted(row, &message("is not counted"), HINT));
        } else {
            found.error(|| refused(row, &message("could be a total or a record"), HINT));
        }
        stands_out
    }
}
