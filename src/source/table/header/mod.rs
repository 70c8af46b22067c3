//! The header: which column of the file each wanted column is, and in what unit.

mod candidate;
pub mod heading;
pub mod remark;

pub use candidate::Place;

use super::record::{NO_SEPARATOR, Record, Records, Sheet};
use super::{Column, Options, number, quoted};
use crate::source::{Finding, Findings, Position};
use candidate::Candidate;
use heading::Fit;

/// How far under the header to look for a first row of figures.
const MOST_LINES_SEARCHED: usize = 200;

/// A title stands over plain measurements if it has one of these, and no word that is unknown.
const OF_SAMPLES: &str = "benchmark cycles measured measurement measurements run runs sample samples \
    timing timings trace";
/// The word after one of these names what was measured.
const BEFORE_A_NAME: &str = "board channel core for function of on rig task";

pub struct Header {
    pub separator: u8,
    /// The header's cells. They are empty where the table has no header.
    pub headings: Vec<String>,
    /// One for each wanted column, and a last one for a column of units.
    pub places: Vec<Option<Place>>,
    /// The offset and line of the first row under the header.
    pub body: (usize, usize),
    /// The wanted columns whose figures a totals row adds up. A worksheet has none.
    figures: Vec<usize>,
    /// The fields that the case says do not matter.
    pub ignored: Vec<usize>,
    /// The field of each condition of `where`.
    pub filtered: Vec<usize>,
    /// The offset of the header's own row.
    pub start: usize,
    pub at: Position,
}

impl Header {
    /// How well the sheet's best row names the required columns, and how many it names in all.
    pub fn fit(sheet: &Sheet, columns: &[Column], options: &Options) -> (Option<Fit>, usize) {
        // A header that is only a unit is as good as a name.
        let fit = |best: &Candidate| best.fit(columns).map(|fit| fit.min(Fit::Unit));
        Candidate::best(sheet, columns, options)
            .map_or((None, 0), |best| (fit(&best), best.named(Fit::Fallback)))
    }

    pub fn find(
        sheet: &Sheet,
        columns: &[Column],
        options: &Options,
        findings: &mut Findings,
        doubts: &mut Vec<Finding>,
    ) -> Option<Self> {
        let errors = findings.errors();
        let Some(best) = Candidate::best(sheet, columns, options) else {
            let empty = finding!(BadValue, "{} is empty", sheet.title());
            findings.push(empty.at(&sheet.file.at(1, 1, 0)));
            return None;
        };
        if !best.is_complete(columns)
            && let Some(header) = Self::of_bare_list(sheet, columns, options, doubts)
        {
            return Some(header);
        }
        let mut places = Vec::new();
        for &column in columns {
            places.push(findings.take(best.place(sheet, column, &places, options)).flatten());
        }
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
        let ignored = ignored_fields(sheet, &best.record, &places, options, findings);
        let units =
            best.record.filled().find(|(field, text)| is_units(text) && !ignored.contains(field));
        let place = |at| Place::new(Column::optional("unit"), at, sheet.at(&best.record, at));
        places.push(units.map(|(field, _)| place(field)));
        let mut header = Self {
            separator: if best.record.fields.len() == 1 { NO_SEPARATOR } else { best.separator },
            headings: best.record.fields.iter().map(|field| field.text.to_string()).collect(),
            places,
            body: (best.record.end + 1, best.next_line),
            figures: Vec::new(),
            ignored,
            filtered: Vec::new(),
            start: best.record.start,
            at: sheet.at(&best.record, 0),
        };
        if best.is_by_position() {
            doubts.extend(header.confirm(&best.record, options));
        }
        if let Some(line) = best.earlier {
            let finding =
                finding!(IgnoredRow, "the table under the header in line {line} is not read");
            doubts.push(finding.hint("keep one table to a sheet").at(&header.at));
        }
        if findings.errors() == errors {
            header.figures = header.find_figures(sheet);
            findings.extend(header.data_above(sheet, best.record.start));
        }
        (findings.errors() == errors).then_some(header)
    }

    /// A first row of figures is no header. Among rows of words, nothing shows whether it is one.
    fn confirm(&mut self, record: &Record, options: &Options) -> Option<Finding> {
        let required = || self.places.iter().flatten().filter(|place| place.column.required);
        if let Some(amounts) = required().find(|place| place.column.measured) {
            if number::is_number(record.cell(amounts.field)) {
                self.headings.fill(String::new());
                self.body = (record.start, record.line);
            }
            return None;
        }
        let place = required().next()?;
        let line = options.naming(place.column.name, record.cell(place.field));
        let finding = finding!(NotUnderstood, "line {} could be the header or a row", record.line);
        Some(finding.hint(format!("add a header, or if this is one, write {line}")).at(&self.at))
    }

    /// Numbers alone, one to a line, need no header where only one column is required. Samples may
    /// have a title, which is then read as their header.
    fn of_bare_list(
        sheet: &Sheet,
        columns: &[Column],
        options: &Options,
        doubts: &mut Vec<Finding>,
    ) -> Option<Self> {
        let only = |column: &Column| column.required && column.measured;
        let sampled = columns.iter().find(|it| it.sampled && options.renamed.is_empty());
        let (mut records, mut record) =
            (Records::new(&sheet.file.text, NO_SEPARATOR), Record::default());
        let mut title = String::new();
        loop {
            (records.advance(&mut record) && title.len() < 1000).then_some(())?;
            let text = record.cell(0);
            if sampled.is_some() && text.starts_with(char::is_alphabetic) {
                title = format!("{title} {text}").trim().into();
            } else if !record.is_comment() && !heading::is_dash(text.trim_matches('=')) {
                break;
            }
        }
        // One word is a header, and the case must say whether it is the right one.
        if heading::words(heading::split(&title).0).count() == 1 {
            return None;
        }
        // With no header to count the columns, `1,250` could be two of them. `1,25;` could not.
        let is_closed = sheet.file.text[record.start..record.end].trim_end().ends_with(';');
        let is_one_number = number::is_number(record.cell(0))
            && (!record.cell(0).contains(',')
                || ((options.decimal.is_some() || is_closed) && sheet.name.is_none()));
        let required: Vec<_> = columns.iter().filter(|column| column.required).collect();
        let at = sheet.at(&record, 0);
        (is_one_number && matches!(required[..], [column] if only(column))).then_some(())?;
        let has = |list| heading::words(&title).any(|word| heading::is_among(&word, list));
        let is_understood = |column: &Column| {
            let mut is_name = false;
            heading::split(&title).0.split_whitespace().all(|part| {
                let is_known = |word: String| {
                    let mut names = std::iter::once(&column.name).chain(column.aliases);
                    !heading::is_derived(&word)
                        && word != "min"
                        && (is_name
                            || [OF_SAMPLES, BEFORE_A_NAME]
                                .iter()
                                .any(|it| heading::is_among(&word, it))
                            || names.any(|name| heading::is_among(&word, name))
                            || number::is_number(&word)
                            || remark::is_plain(&word))
                };
                let is_known = heading::words(part).all(is_known);
                let part = part.to_lowercase();
                is_name = heading::is_among(&part, BEFORE_A_NAME) || (is_name && part == "the");
                is_known
            })
        };
        if let Some(column) = sampled.filter(|_| !title.is_empty())
            && (!is_understood(column)
                || heading::is_cumulative(&title)
                || !(has(OF_SAMPLES) || heading::mentions(&title, column)))
        {
            let (title, name) = (quoted(&title), column.name);
            let finding =
                finding!(NotUnderstood, "the title {title} does not say that these are `{name}`");
            doubts.push(finding.hint("if they are, start the title with `#`").at(&at));
        }
        let unit =
            heading::unit_of(&title).filter(|one| one.unit.is_time() || one.unit.is_cycles());
        let place =
            |&column: &Column| Place { chosen: true, unit, ..Place::new(column, 0, at.clone()) };
        let places = columns.iter().map(|column| only(column).then(|| place(column)));
        Some(Self {
            separator: if sheet.name.is_some() { b',' } else { NO_SEPARATOR },
            places: places.chain([None]).collect(),
            headings: vec![title],
            body: (record.start, record.line),
            figures: columns.iter().position(only).into_iter().collect(),
            ignored: Vec::new(),
            filtered: Vec::new(),
            start: record.start,
            at,
        })
    }

    /// The position of one of its cells.
    pub fn cell(&self, sheet: &Sheet, field: usize) -> Position {
        sheet.at(&self.record(sheet), field)
    }

    pub fn record<'a>(&self, sheet: &'a Sheet) -> Record<'a> {
        let (at, line) = (self.start, self.at.line as usize);
        Records { at, line, ..self.records(sheet) }.first()
    }

    /// The options without the names in `ignore` that this table lacks, which no hint should repeat.
    pub fn applicable(&self, sheet: &Sheet, options: &Options) -> Options {
        let (record, mut options) = (self.record(sheet), options.clone());
        let is_there = |name: &String| !candidate::ignored(&record, name).is_empty();
        options.ignored.retain(|name| name.starts_with('(') || is_there(name));
        options
    }

    /// How a case can name this column and no other.
    pub fn reference(&self, field: usize) -> String {
        let alike = |name: &str| {
            let key = heading::key(name);
            self.headings.iter().filter(|text| heading::key(text) == key).count()
        };
        let (text, letter) = (&self.headings[field], heading::letter(field));
        let is_plain = text.starts_with(char::is_alphanumeric) && !text.contains('`');
        if is_plain && text.len() <= 60 && alike(text) == 1 {
            text.clone()
        } else if alike(&letter) == 0 {
            letter
        } else {
            (field + 1).to_string()
        }
    }

    /// The records under the header.
    pub fn records<'a>(&self, sheet: &'a Sheet) -> Records<'a> {
        let (at, line) = self.body;
        Records { text: &sheet.file.text, separator: self.separator, at, line }
    }

    /// The headings of the columns that are neither read nor ignored, each with its field.
    pub fn unread(&self) -> impl Iterator<Item = (usize, &String)> {
        let is_read = |field| {
            self.places.iter().flatten().any(|place| place.field == field)
                || self.filtered.contains(&field)
        };
        self.headings
            .iter()
            .enumerate()
            .filter(move |(field, _)| !is_read(*field) && !self.ignored.contains(field))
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

/// The fields that `ignore` names, other than those that `columns` reads.
fn ignored_fields(
    sheet: &Sheet,
    record: &Record,
    places: &[Option<Place>],
    options: &Options,
    findings: &mut Findings,
) -> Vec<usize> {
    let mut all = Vec::new();
    for theirs in options.ignored_columns() {
        let fields = candidate::ignored(record, theirs);
        if fields.is_empty() {
            let (name, title) = (quoted(theirs), sheet.title());
            let finding = finding!(IgnoredColumn, "`ignore` names {name}, which {title} lacks");
            let finding = finding.suggest(theirs, record.filled().map(|(_, text)| text));
            findings.push(finding.at(&sheet.at(record, 0)));
        }
        all.extend(fields);
    }
    all.retain(|&field| places.iter().flatten().all(|place| place.field != field));
    all.sort_unstable();
    all.dedup();
    all
}
