//! Finds the header and the separator, and ties each wanted column to one column of the file.

use super::heading::{self, Match};
use super::record::{NO_SEPARATOR, Record, Records, Sheet, uncommented};
use super::{Column, Options, number, quoted};
use crate::source::{Finding, Findings, Position};
use crate::units::Amount;
use std::cmp::Reverse;

/// Titles and comments above the header may take this much of the file.
const MOST_LINES_ABOVE: usize = 200;
const MOST_BYTES_ABOVE: usize = 1 << 16;
const LONGEST_HEADING: usize = 120;

pub struct Header {
    pub separator: u8,
    /// The header's cells. A bare list of numbers has one, which is empty.
    pub headings: Vec<String>,
    /// One for each wanted column, and a last one for a column of units.
    pub places: Vec<Option<Place>>,
    /// The offset and line of the first row under the header.
    pub body: (usize, usize),
    /// The wanted columns whose figures a totals row adds up. A worksheet has none.
    figures: Vec<usize>,
    pub at: Position,
}

pub struct Place {
    pub column: Column,
    pub field: usize,
    pub unit: Option<Amount>,
    /// The case named this column, so no other can be meant.
    pub chosen: bool,
    pub at: Position,
}

/// A record that could be the header.
struct Candidate<'a> {
    separator: u8,
    record: Record<'a>,
    next_line: usize,
    /// For each wanted column, the fields that could be it.
    matches: Vec<Vec<(usize, Match)>>,
}

impl Header {
    /// Whether the sheet has a row that names every required column.
    pub fn exists(sheet: &Sheet, columns: &[Column], options: &Options) -> bool {
        Candidate::best(sheet, columns, options).is_some_and(|best| best.is_complete(columns))
    }

    pub fn find(
        sheet: &Sheet,
        columns: &[Column],
        options: &Options,
        findings: &mut Findings,
    ) -> Option<Self> {
        let errors = findings.errors();
        let Some(best) = Candidate::best(sheet, columns, options) else {
            findings.push(
                Finding::error("bad-value", format!("{} is empty", sheet.title()))
                    .at(&sheet.file.at(1, 1, 0)),
            );
            return None;
        };
        if !best.is_complete(columns)
            && let Some(header) = Self::of_bare_list(sheet, columns, options)
        {
            return Some(header);
        }
        let mut places: Vec<_> = (0..columns.len())
            .map(|index| findings.take(best.place(sheet, columns, index, options)).flatten())
            .collect();
        for (index, place) in places.iter().flatten().enumerate() {
            if let Some(other) =
                places.iter().flatten().take(index).find(|other| other.field == place.field)
            {
                let message = format!(
                    "this column is both `{}` and `{}`",
                    other.column.name, place.column.name
                );
                findings.push(
                    Finding::error("bad-value", message)
                        .hint("give each its own in `columns`")
                        .at(&place.at),
                );
            }
        }
        let units = best
            .record
            .filled()
            .find(|(_, text)| matches!(heading::key(text).as_str(), "unit" | "units"));
        places.push(units.map(|(field, _)| Place {
            column: Column::optional("unit"),
            field,
            unit: None,
            chosen: false,
            at: sheet.at(&best.record, field),
        }));
        let mut header = Self {
            separator: if best.record.fields.len() == 1 { NO_SEPARATOR } else { best.separator },
            headings: best.record.fields.iter().map(|field| field.text.to_string()).collect(),
            places,
            body: (best.record.end + 1, best.next_line),
            figures: Vec::new(),
            at: sheet.at(&best.record, 0),
        };
        if findings.errors() == errors {
            header.figures = header.find_figures(sheet);
            findings.extend(header.data_above(sheet, best.record.start));
        }
        (findings.errors() == errors).then_some(header)
    }

    /// Numbers alone, one to a line, need no header where only one column is required.
    fn of_bare_list(sheet: &Sheet, columns: &[Column], options: &Options) -> Option<Self> {
        let only = |column: &Column| column.required && column.measured;
        let (mut records, mut record) =
            (Records::new(&sheet.file.text, NO_SEPARATOR), Record::default());
        while records.advance(&mut record) && (record.is_comment() || record.cell(0).is_empty()) {}
        // With no header to count the columns, `1,250` could be two of them.
        let is_one_number = number::is_number(record.cell(0))
            && (!record.cell(0).contains(',')
                || (options.decimal.is_some() && sheet.name.is_none()));
        let required: Vec<_> = columns.iter().filter(|column| column.required).collect();
        let at = sheet.at(&record, 0);
        let place =
            |&column: &Column| Place { column, field: 0, unit: None, chosen: true, at: at.clone() };
        (is_one_number && matches!(required[..], [column] if only(column))).then(|| Self {
            separator: if sheet.name.is_some() { b',' } else { NO_SEPARATOR },
            headings: vec![String::new()],
            places: columns
                .iter()
                .map(|column| only(column).then(|| place(column)))
                .chain([None])
                .collect(),
            body: (record.start, record.line),
            figures: columns.iter().position(only).into_iter().collect(),
            at: at.clone(),
        })
    }

    /// The records under the header.
    pub fn records<'a>(&self, sheet: &'a Sheet) -> Records<'a> {
        Records {
            text: &sheet.file.text,
            separator: self.separator,
            at: self.body.0,
            line: self.body.1,
        }
    }

    /// The columns that a totals row adds up, each with its index among the wanted ones.
    pub fn figures(&self) -> impl Iterator<Item = (usize, &Place)> {
        self.figures.iter().filter_map(|&index| Some((index, self.places[index].as_ref()?)))
    }

    /// The measured columns, and the required ones that do not hold names, as a task's column does.
    fn find_figures(&self, sheet: &Sheet) -> Vec<usize> {
        let present = || {
            self.places
                .iter()
                .enumerate()
                .filter_map(|(index, place)| Some((index, place.as_ref()?)))
        };
        let Some((_, amounts)) =
            present().find(|(_, place)| place.column.required && place.column.measured)
        else {
            return Vec::new();
        };
        let (mut records, mut first) = (self.records(sheet), Record::default());
        while records.advance(&mut first)
            && (first.is_comment() || !number::is_number(first.cell(amounts.field)))
            && first.line < self.body.1 + MOST_LINES_ABOVE
        {}
        let is_figure = |place: &Place| {
            let is_name = place.column.verbatim
                || (first.cell(place.field).starts_with(char::is_alphabetic)
                    && !first.is_comment());
            place.column.measured || (place.column.required && !is_name)
        };
        present().filter(|(_, place)| is_figure(place)).map(|(index, _)| index).collect()
    }

    /// A row of figures above the header would be passed over as a title.
    fn data_above(&self, sheet: &Sheet, header_start: usize) -> Option<Finding> {
        let (mut records, mut record) =
            (Records::new(&sheet.file.text[..header_start], self.separator), Record::default());
        let required: Vec<_> = self.figures().filter(|(_, place)| place.column.required).collect();
        while !required.is_empty() && records.advance(&mut record) {
            // `Runs, 500` above a trace is a title; a row of that trace has only numbers.
            let fits =
                required.len() > 1 || record.filled().all(|(_, text)| number::is_number(text));
            if fits && required.iter().all(|(_, place)| number::is_number(record.cell(place.field)))
            {
                let finding = Finding::error(
                    "bad-value",
                    format!("this row of figures stands above the header in line {}", self.at.line),
                );
                return Some(
                    finding
                        .hint("keep one table to a sheet, with all its rows under the header")
                        .at(&sheet.at(&record, 0)),
                );
            }
        }
        None
    }
}

impl<'a> Candidate<'a> {
    /// `None` if the sheet is empty.
    fn best(sheet: &'a Sheet, columns: &[Column], options: &Options) -> Option<Self> {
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
                    let matches = (0..columns.len())
                        .map(|index| matches(&record, columns, index, options))
                        .collect();
                    candidates.push(Self {
                        separator,
                        record: std::mem::take(&mut record),
                        next_line: records.line,
                        matches,
                    });
                }
            }
        }
        candidates.into_iter().min_by_key(|candidate| Reverse(candidate.rank(columns)))
    }

    fn is_complete(&self, columns: &[Column]) -> bool {
        self.matches.iter().any(|found| !found.is_empty())
            && columns
                .iter()
                .zip(&self.matches)
                .all(|(column, found)| !column.required || !found.is_empty())
    }

    fn rank(&self, columns: &[Column]) -> impl Ord + use<> {
        let named = self.matches.iter().filter(|found| !found.is_empty()).count();
        let by_name =
            self.matches.iter().filter(|found| found.iter().any(|(_, found)| !found.weak)).count();
        let words =
            self.record.filled().filter(|(_, text)| text.starts_with(char::is_alphabetic)).count();
        (
            self.is_complete(columns),
            !self.record.is_comment(),
            named,
            by_name,
            words,
            Reverse(self.record.line),
        )
    }

    fn place(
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
        match found[..] {
            [] if column.required || chosen.is_some() => Err(self.missing(sheet, &column, chosen)),
            [] => Ok(None),
            [(field, _)] if column.measured && heading::is_cumulative(self.record.cell(field)) => {
                Err(cumulative(self.record.cell(field)).at(&sheet.at(&self.record, field)))
            }
            [(field, Match { unit, .. })] => Ok(Some(Place {
                column,
                field,
                unit,
                chosen: chosen.is_some(),
                at: sheet.at(&self.record, field),
            })),
            [(first, _), (second, _), ..] => {
                let (one, other) = (self.record.cell(first), self.record.cell(second));
                let hint = if heading::key(one) == heading::key(other) {
                    "join the two, or rename one".into()
                } else {
                    format!("say which with `columns: {{{name}: \"{one}\"}}`")
                };
                let message = format!(
                    "both {} and {} could be the column `{name}`",
                    quoted(one),
                    quoted(other)
                );
                Err(Finding::error("bad-value", message)
                    .hint(hint)
                    .at(&sheet.at(&self.record, second)))
            }
        }
    }

    fn missing(&self, sheet: &Sheet, column: &Column, chosen: Option<&str>) -> Finding {
        let is_running_total = |text: &str| {
            let names_it = heading::key(text).contains(column.name)
                || (column.measured && heading::unit_of(text).is_some());
            heading::is_cumulative(text) && names_it
        };
        let short = || self.record.filled().filter(|(_, text)| text.len() <= LONGEST_HEADING);
        if let Some((field, text)) =
            short().find(|(_, text)| chosen.is_none() && is_running_total(text))
        {
            return cumulative(text).at(&sheet.at(&self.record, field));
        }
        let seen: Vec<_> = self.record.filled().take(12).map(|(_, text)| quoted(text)).collect();
        let wanted = chosen.unwrap_or(column.name);
        Finding::error("missing-key", format!("{} has no column {}", sheet.title(), quoted(wanted)))
            .hint(format!(
                "this row has {}; name the right one with `columns: {{{}: HEADER}}`",
                seen.join(", "),
                column.name
            ))
            .at(&sheet.at(&self.record, 0))
    }
}

fn cumulative(heading: &str) -> Finding {
    Finding::error(
        "bad-value",
        format!(
            "{} is a running total, and adding it up would count rows many times",
            quoted(heading)
        ),
    )
    .hint("add a column that holds each row's own share")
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
    let headings = || {
        record
            .filled()
            .filter(|(_, text)| text.len() <= LONGEST_HEADING)
            .map(|(field, text)| (field, uncommented(text)))
    };
    if let Some(theirs) = chosen(column, options) {
        let is_same = |text: &str| heading::key(text) == heading::key(theirs);
        let mut found: Vec<_> = headings().filter(|(_, text)| is_same(text)).collect();
        if found.is_empty() {
            found = headings()
                .filter(|(_, text)| text.split(['(', '[']).next().is_some_and(is_same))
                .collect();
        }
        let unit = |text: &str| {
            if column.measured || text.contains(['(', '[']) { heading::unit_of(text) } else { None }
        };
        return found
            .into_iter()
            .map(|(field, text)| (field, Match { unit: unit(text), weak: false }))
            .collect();
    }
    // `12, ms` is a row with its unit, and no header.
    let takes_unit = columns.iter().position(|column| column.measured) == Some(index)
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
