//! Tries each of the first rows, with each separator, as the header.

use super::heading::{self, Match};
use crate::phrase::listed;
use crate::source::table::record::{Record, Records, Sheet, uncommented};
use crate::source::table::{Column, Options, number, quoted};
use crate::source::{Finding, Position};
use crate::units::Amount;
use std::cmp::Reverse;

/// Titles and comments above the header may take this much of the file.
const MOST_LINES_ABOVE: usize = 200;
const MOST_BYTES_ABOVE: usize = 1 << 16;
const LONGEST_HEADING: usize = 120;

pub struct Place {
    pub column: Column,
    pub field: usize,
    pub unit: Option<Amount>,
    /// The case named this column, so no other can be meant.
    pub chosen: bool,
    pub at: Position,
}

impl Place {
    pub fn new(column: Column, field: usize, at: Position) -> Self {
        Self { column, field, unit: None, chosen: false, at }
    }
}

/// A record that could be the header.
pub struct Candidate<'a> {
    pub separator: u8,
    pub record: Record<'a>,
    pub next_line: usize,
    /// For each wanted column, the fields that could be it.
    matches: Vec<Vec<(usize, Match)>>,
}

impl<'a> Candidate<'a> {
    /// `None` if the sheet is empty.
    pub fn best(sheet: &'a Sheet, columns: &[Column], options: &Options) -> Option<Self> {
        let text = &sheet.file.text[..sheet.file.text.floor_char_boundary(MOST_BYTES_ABOVE)];
        let declared =
            text.lines().next().map(|line| line.trim_matches(['"', ' ']).to_ascii_lowercase());
        let separators = match declared.as_deref().map(str::as_bytes) {
            _ if sheet.name.is_some() => vec![b','],
            Some(&[b's', b'e', b'p', b'=', separator, ..]) if separator.is_ascii() => {
                vec![separator]
            }
            _ => b"\t;,|".to_vec(),
        };
        let mut candidates = Vec::new();
        for separator in separators {
            let (mut records, mut record, mut seen) =
                (Records::new(text, separator), Record::default(), 0);
            while seen < MOST_LINES_ABOVE && records.advance(&mut record) {
                if record.filled().next().is_some() {
                    seen += usize::from(!record.is_comment());
                    let of_column = |index| matches(&record, columns, index, options);
                    let matches = (0..columns.len()).map(of_column).collect();
                    let record = std::mem::take(&mut record);
                    candidates.push(Self { separator, record, next_line: records.line, matches });
                }
            }
        }
        candidates.into_iter().min_by_key(|candidate| Reverse(candidate.rank(columns)))
    }

    pub fn is_complete(&self, columns: &[Column]) -> bool {
        let found = || columns.iter().zip(&self.matches);
        found().any(|(_, found)| !found.is_empty())
            && found().all(|(column, found)| !column.required || !found.is_empty())
    }

    fn rank(&self, columns: &[Column]) -> impl Ord + use<> {
        let named = self.matches.iter().filter(|found| !found.is_empty()).count();
        let by_name =
            self.matches.iter().filter(|found| found.iter().any(|(_, found)| !found.weak)).count();
        let words =
            self.record.filled().filter(|(_, text)| text.starts_with(char::is_alphabetic)).count();
        let (is_complete, is_comment) = (self.is_complete(columns), self.record.is_comment());
        (is_complete, !is_comment, named, by_name, words, Reverse(self.record.line))
    }

    pub fn place(
        &self,
        sheet: &Sheet,
        columns: &[Column],
        index: usize,
        options: &Options,
    ) -> Result<Option<Place>, Finding> {
        let (column, name) = (columns[index], columns[index].name);
        let chosen = chosen(&column, options);
        let mut found = self.matches[index].clone();
        if found.iter().any(|(_, found)| !found.weak) && chosen.is_none() {
            found.retain(|(_, found)| !found.weak);
        }
        let refuse = |field, message| sheet.refuse(&self.record, field, message);
        match found[..] {
            [] if column.required || chosen.is_some() => Err(self.missing(sheet, &column, chosen)),
            [] => Ok(None),
            [(field, _)] if column.measured && heading::is_cumulative(self.record.cell(field)) => {
                Err(self.running_total(sheet, field))
            }
            [(field, _)] if !column.measured && heading::is_scaled(self.record.cell(field)) => {
                let message =
                    format!("the scale in {} is not read", quoted(self.record.cell(field)));
                Err(refuse(field, message).hint("write the figures out in full"))
            }
            [(field, Match { unit, .. })] => {
                let place = Place::new(column, field, sheet.at(&self.record, field));
                Ok(Some(Place { unit, chosen: chosen.is_some(), ..place }))
            }
            [(first, _), (second, _), ..] => {
                let (one, other) = (self.record.cell(first), self.record.cell(second));
                let hint = if heading::key(one) == heading::key(other) {
                    "join the two, or rename one".into()
                } else {
                    format!("say which with `columns: {{{name}: \"{one}\"}}`")
                };
                let both = format!("both {} and {}", quoted(one), quoted(other));
                Err(refuse(second, format!("{both} could be the column `{name}`")).hint(hint))
            }
        }
    }

    fn missing(&self, sheet: &Sheet, column: &Column, chosen: Option<&str>) -> Finding {
        let is_running_total = |text: &str| {
            let names_it = heading::key(text).contains(column.name)
                || (column.measured && heading::unit_of(text).is_some());
            heading::is_cumulative(text) && names_it
        };
        let mut short = short_cells(&self.record);
        if let Some((field, _)) = short.find(|(_, text)| chosen.is_none() && is_running_total(text))
        {
            return self.running_total(sheet, field);
        }
        let seen = listed(self.record.filled().map(|(_, text)| quoted(text)), 12);
        let (name, wanted) = (column.name, quoted(chosen.unwrap_or(column.name)));
        finding!(MissingKey, "{} has no column {wanted}", sheet.title())
            .hint(format!(
                "this row has {seen}; name the right one with `columns: {{{name}: HEADER}}`"
            ))
            .at(&sheet.at(&self.record, 0))
    }

    fn running_total(&self, sheet: &Sheet, field: usize) -> Finding {
        let heading = quoted(self.record.cell(field));
        let message =
            format!("{heading} is a running total, and adding it up would count rows many times");
        sheet
            .refuse(&self.record, field, message)
            .hint("add a column that holds each row's own share")
    }
}

/// Those that are short enough to be a heading.
fn short_cells<'a>(record: &'a Record) -> impl Iterator<Item = (usize, &'a str)> {
    record.filled().filter(|(_, text)| text.len() <= LONGEST_HEADING)
}

/// The header that the case gives for this column.
fn chosen<'a>(column: &Column, options: &'a Options) -> Option<&'a str> {
    options.renamed.iter().find(|(ours, _)| ours == column.name).map(|(_, theirs)| theirs.as_str())
}

/// The fields of a record that could head one wanted column.
fn matches(
    record: &Record,
    columns: &[Column],
    index: usize,
    options: &Options,
) -> Vec<(usize, Match)> {
    let column = &columns[index];
    let headings = || short_cells(record).map(|(field, text)| (field, uncommented(text)));
    if let Some(theirs) = chosen(column, options) {
        let is_same = |text: &str| heading::key(text) == heading::key(theirs);
        // Unless a header is the same in full, it may have brackets after the name.
        let is_exact = headings().any(|(_, text)| is_same(text));
        let brackets = |c| !is_exact && matches!(c, '(' | '[');
        let found = headings().filter(|(_, text)| text.split(brackets).next().is_some_and(is_same));
        let unit = |text: &str| {
            if column.measured || text.contains(['(', '[']) { heading::unit_of(text) } else { None }
        };
        return found.map(|(at, text)| (at, Match { unit: unit(text), weak: false })).collect();
    }
    // `12, ms` is a row with its unit, and no header.
    let takes_unit = columns.iter().position(|column| column.required && column.measured)
        == Some(index)
        && !record.filled().any(|(_, text)| number::is_number(text));
    let is_taken = |text: &str| {
        options.renamed.iter().any(|(_, theirs)| heading::key(theirs) == heading::key(text))
    };
    let found = headings().filter_map(|(field, text)| {
        let found = heading::names(text, column)
            .or_else(|| takes_unit.then(|| heading::names_an_amount(text)).flatten())?;
        (!heading::is_cumulative(text) && !is_taken(text)).then_some((field, found))
    });
    found.collect()
}
