//! Tries each of the first rows, with each separator, as the header.

use super::heading::{self, Fit, Match};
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
    /// Its cell in a row of units, if that is more than a plain unit.
    pub below: String,
    pub at: Position,
}

impl Place {
    pub fn new(column: Column, field: usize, at: Position) -> Self {
        Self { column, field, unit: None, chosen: false, below: String::new(), at }
    }
}

/// A record that could be the header.
pub struct Candidate<'a> {
    pub separator: u8,
    pub record: Record<'a>,
    pub next_line: usize,
    /// For each wanted column, the fields that could be it.
    matches: Vec<Vec<(usize, Match)>>,
    /// The line of another header, further up.
    pub earlier: Option<usize>,
}

impl<'a> Candidate<'a> {
    /// `None` if the sheet is empty.
    pub fn best(sheet: &'a Sheet, columns: &[Column], options: &Options) -> Option<Self> {
        let by_name = Self::search(sheet, columns, options, &[])?;
        // A row of data may happen to have a cell `B` or `2`.
        let record = &by_name.record;
        let theirs = || options.renamed.iter().map(|(_, theirs)| theirs.as_str());
        let is_header = by_name.named(Fit::Name) > theirs().filter_map(heading::position).count()
            || (record.line == 1 && record.cell(0).starts_with(char::is_alphabetic))
            || !record.filled().any(|(_, text)| number::is_number(text));
        let is_position = |theirs: &&str| {
            heading::position(theirs).is_some() && (!is_header || headed(record, theirs).is_empty())
        };
        match &Vec::from_iter(theirs().filter(is_position))[..] {
            [] => Some(by_name),
            positions => Self::search(sheet, columns, options, positions),
        }
    }

    fn search(
        sheet: &'a Sheet,
        columns: &[Column],
        options: &Options,
        positions: &[&str],
    ) -> Option<Self> {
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
                    let matches = matches(&record, columns, options, positions);
                    let (record, next_line) = (std::mem::take(&mut record), records.line);
                    candidates.push(Self { separator, record, next_line, matches, earlier: None });
                }
            }
        }
        let at = (0..candidates.len()).min_by_key(|&at| Reverse(candidates[at].rank(columns)))?;
        let best = candidates.swap_remove(at);
        let earlier = candidates[..at].iter().find(|other| {
            (other.separator == best.separator && other.next_line < best.record.line)
                && (other.is_complete(columns) && other.named(Fit::Name) > 1)
        });
        Some(Self { earlier: earlier.map(|other| other.record.line), ..best })
    }

    pub fn is_complete(&self, columns: &[Column]) -> bool {
        let found = || columns.iter().zip(&self.matches);
        found().any(|(_, found)| !found.is_empty())
            && found().all(|(column, found)| !column.required || !found.is_empty())
    }

    /// How many of the wanted columns it has, by a match at least this good.
    pub fn named(&self, least: Fit) -> usize {
        self.matches.iter().filter(|found| found.iter().any(|(_, it)| it.fit >= least)).count()
    }

    /// The worst match among the required columns, if it has them all.
    pub fn fit(&self, columns: &[Column]) -> Option<Fit> {
        let required = columns.iter().zip(&self.matches).filter(|(column, _)| column.required);
        let fits = required.map(|(_, found)| found.iter().map(|(_, it)| it.fit).max());
        let worst = fits.min().unwrap_or(Some(Fit::Name));
        worst.filter(|_| self.is_complete(columns))
    }

    /// Whether only letters and numbers in the case say which columns it has.
    pub fn is_by_position(&self) -> bool {
        self.named(Fit::Fallback) == 0 && self.named(Fit::Position) > 0
    }

    fn rank(&self, columns: &[Column]) -> impl Ord + use<> {
        let words = self.record.filled().filter(|(_, text)| text.starts_with(char::is_alphabetic));
        // By position any row fits, and the first must win.
        let (words, width) =
            if self.is_by_position() { (0, self.record.fields.len()) } else { (words.count(), 0) };
        let (is_complete, is_comment) = (self.is_complete(columns), self.record.is_comment());
        let named = [Fit::Position, Fit::Name].map(|least| self.named(least));
        (is_complete, !is_comment, named, words, Reverse(self.record.line), width)
    }

    /// `taken` has the places of the columns before it.
    pub fn place(
        &self,
        sheet: &Sheet,
        column: Column,
        taken: &[Option<Place>],
        options: &Options,
    ) -> Result<Option<Place>, Finding> {
        let (name, chosen) = (column.name, chosen(&column, options));
        let mut found = self.matches[taken.len()].clone();
        if let Some(first) = column.revises.filter(|_| chosen.is_none()) {
            let key = |field| heading::key(heading::split(self.record.cell(field)).0);
            let taken = || taken.iter().flatten();
            // `Severity` next to `S` is one rating, in words and in figures.
            let repeats = |field: usize| {
                let mut firsts = taken().filter(|place| place.column.name == first.name);
                firsts.any(|it| it.field.abs_diff(field) > 1 || key(it.field) == key(field))
            };
            found.retain(|&(field, Match { fit, .. })| {
                taken().all(|place| place.field != field) && (fit == Fit::Name || repeats(field))
            });
        }
        let best = found.iter().map(|(_, found)| found.fit).max();
        found.retain(|(_, found)| Some(found.fit) == best);
        if !column.required && chosen.is_none() {
            // The others are accounted for like any column that is not read.
            found.truncate(1);
        }
        let refuse = |field, message| sheet.refuse(&self.record, field, message);
        match found[..] {
            [] if column.required || chosen.is_some() => Err(self.missing(sheet, &column, options)),
            [] => Ok(None),
            [(field, _)]
                if column.measured
                    && !column.descriptive
                    && heading::is_cumulative(self.record.cell(field)) =>
            {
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
                let is_alike = heading::key(one) == heading::key(other);
                let theirs = if is_alike { heading::letter(first) } else { one.into() };
                let hint = format!("say which with {}", options.naming(name, &theirs));
                let both = format!("both {} and {}", quoted(one), quoted(other));
                Err(refuse(second, format!("{both} could be the column `{name}`")).hint(hint))
            }
        }
    }

    fn missing(&self, sheet: &Sheet, column: &Column, options: &Options) -> Finding {
        let chosen = chosen(column, options);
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
        if let Some(theirs) = chosen.filter(|_| options.picks_columns) {
            let finding =
                finding!(MissingKey, "{} has no column {}", sheet.title(), quoted(theirs));
            let known = self.record.filled().map(|(_, text)| text);
            return finding.suggest(theirs, known).at(&sheet.at(&self.record, 0));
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

/// The fields that have this header. Unless one has it in full, brackets may follow it.
fn headed(record: &Record, theirs: &str) -> Vec<usize> {
    let key = heading::key(theirs);
    let fields = |part: fn(&str) -> &str| {
        let is_same = |text: &str| match &*key {
            "" => text == theirs,
            key => heading::key(part(uncommented(text))) == key,
        };
        Vec::from_iter(short_cells(record).filter(|(_, text)| is_same(text)).map(|(at, _)| at))
    };
    Some(fields(|text| text))
        .filter(|exact| !exact.is_empty())
        .unwrap_or_else(|| fields(|text| heading::split(text).0))
}

/// The fields that `ignore` means by a header, a letter or a number.
pub fn ignored(record: &Record, theirs: &str) -> Vec<usize> {
    let mut fields = headed(record, theirs);
    if fields.is_empty() {
        fields.extend(heading::position(theirs).filter(|&field| field < record.fields.len()));
    }
    fields
}

/// For each wanted column, the fields of a record that could head it.
fn matches(
    record: &Record,
    columns: &[Column],
    options: &Options,
    positions: &[&str],
) -> Vec<Vec<(usize, Match)>> {
    let as_chosen = |column: &Column| {
        let theirs = chosen(column, options)?;
        let (fields, fit) = match heading::position(theirs).filter(|_| positions.contains(&theirs))
        {
            Some(field) if column.required && record.cell(field).is_empty() => (vec![], Fit::Name),
            Some(field) if field >= record.fields.len() => (vec![], Fit::Name),
            Some(field) => (vec![field], Fit::Position),
            None => (headed(record, theirs), Fit::Name),
        };
        let unit = |text: &str| {
            let has_unit =
                (column.measured || text.contains(['(', '['])) && !number::is_number(text);
            has_unit.then(|| heading::unit_of(text)).flatten()
        };
        let found = |field| (field, Match { unit: unit(uncommented(record.cell(field))), fit });
        Some(Vec::from_iter(fields.into_iter().map(found)))
    };
    let chosen: Vec<_> = columns.iter().map(as_chosen).collect();
    let mut taken = Vec::from_iter(chosen.iter().flatten().flatten().map(|(field, _)| *field));
    taken.extend(options.ignored_columns().flat_map(|theirs| ignored(record, theirs)));
    let free = || short_cells(record).filter(|(field, _)| !taken.contains(field));
    // `12, ms` is a row with its unit, and no header.
    let takes_unit = columns
        .iter()
        .position(|column| column.required && column.measured)
        .filter(|_| !record.filled().any(|(_, text)| number::is_number(text)));
    let by_name = |index: usize, text: &str| {
        let column = &columns[index];
        let revised = |first: &Column| match heading::revises(text, first) {
            true => Some(Match { unit: None, fit: Fit::Name }),
            false => heading::names(text, first).map(|it| Match { fit: Fit::Fallback, ..it }),
        };
        heading::names(text, column)
            .or_else(|| column.revises.and_then(revised))
            .or_else(|| {
                (takes_unit == Some(index)).then(|| heading::names_an_amount(text)).flatten()
            })
            .filter(|_| !heading::is_cumulative(text))
    };
    let found = |(index, chosen): (usize, Option<_>)| {
        let named = |(field, text)| Some((field, by_name(index, uncommented(text))?));
        chosen.unwrap_or_else(|| free().filter_map(named).collect())
    };
    chosen.into_iter().enumerate().map(found).collect()
}
