//! The header: which column of the file each wanted column is, and in what unit.

mod candidate;
pub mod heading;

pub use candidate::Place;

use super::record::{NO_SEPARATOR, Record, Records, Sheet};
use super::{Column, Options, number};
use crate::source::{Finding, Findings, Position};
use candidate::Candidate;

/// How far under the header to look for a first row of figures.
const MOST_LINES_SEARCHED: usize = 200;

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
            let empty = finding!(BadValue, "{} is empty", sheet.title());
            findings.push(empty.at(&sheet.file.at(1, 1, 0)));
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
                let (one, other) = (other.column.name, place.column.name);
                let message = format!("this column is both `{one}` and `{other}`");
                let finding = sheet.refuse(&best.record, place.field, message);
                findings.push(finding.hint("give each its own in `columns`"));
            }
        }
        let is_units = |text| matches!(heading::key(text).as_str(), "unit" | "units");
        let units = best.record.filled().find(|(_, text)| is_units(text));
        let place = |at| Place::new(Column::optional("unit"), at, sheet.at(&best.record, at));
        places.push(units.map(|(field, _)| place(field)));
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
        let record = Records::new(&sheet.file.text, NO_SEPARATOR)
            .find(|record| !record.is_comment() && !record.cell(0).is_empty())?;
        // With no header to count the columns, `1,250` could be two of them. `1,25;` could not.
        let is_closed = sheet.file.text[record.start..record.end].trim_end().ends_with(';');
        let is_one_number = number::is_number(record.cell(0))
            && (!record.cell(0).contains(',')
                || ((options.decimal.is_some() || is_closed) && sheet.name.is_none()));
        let required: Vec<_> = columns.iter().filter(|column| column.required).collect();
        let at = sheet.at(&record, 0);
        let place = |&column: &Column| Place { chosen: true, ..Place::new(column, 0, at.clone()) };
        let places = columns.iter().map(|column| only(column).then(|| place(column)));
        (is_one_number && matches!(required[..], [column] if only(column))).then(|| Self {
            separator: if sheet.name.is_some() { b',' } else { NO_SEPARATOR },
            headings: vec![String::new()],
            places: places.chain([None]).collect(),
            body: (record.start, record.line),
            figures: columns.iter().position(only).into_iter().collect(),
            at: at.clone(),
        })
    }

    /// The records under the header.
    pub fn records<'a>(&self, sheet: &'a Sheet) -> Records<'a> {
        let (at, line) = self.body;
        Records { text: &sheet.file.text, separator: self.separator, at, line }
    }

    /// The headings of the columns that nothing reads, each with its field.
    pub fn unread(&self) -> impl Iterator<Item = (usize, &String)> {
        let is_read = |field| self.places.iter().flatten().any(|place| place.field == field);
        self.headings.iter().enumerate().filter(move |(field, _)| !is_read(*field))
    }

    /// The columns that a totals row adds up, each with its index among the wanted ones.
    pub fn figures(&self) -> impl Iterator<Item = (usize, &Place)> {
        self.figures.iter().filter_map(|&index| Some((index, self.places[index].as_ref()?)))
    }

    /// The measured columns, and the required ones that do not hold names, as a task's column does.
    fn find_figures(&self, sheet: &Sheet) -> Vec<usize> {
        let present =
            || (0..).zip(&self.places).filter_map(|(at, place)| Some((at, place.as_ref()?)));
        let Some((_, amounts)) =
            present().find(|(_, place)| place.column.required && place.column.measured)
        else {
            return Vec::new();
        };
        let (mut records, mut first) = (self.records(sheet), Record::default());
        while records.advance(&mut first)
            && (first.is_comment() || !number::is_number(first.cell(amounts.field)))
            && first.line < self.body.1 + MOST_LINES_SEARCHED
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
        let required: Vec<_> = self.figures().filter(|(_, place)| place.column.required).collect();
        let is_data = |record: &Record| {
            // `Runs, 500` above a trace is a title; a row of that trace has only numbers.
            let fits =
                required.len() > 1 || record.filled().all(|(_, text)| number::is_number(text));
            fits && required.iter().all(|(_, place)| number::is_number(record.cell(place.field)))
        };
        let above = Records::new(&sheet.file.text[..header_start], self.separator);
        let record = above.find(is_data).filter(|_| !required.is_empty())?;
        let message =
            format!("this row of figures stands above the header in line {}", self.at.line);
        let hint = "keep one table to a sheet, with all its rows under the header";
        Some(sheet.refuse(&record, 0, message).hint(hint))
    }
}
