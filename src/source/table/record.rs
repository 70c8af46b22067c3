//! Splits delimited text into records (RFC 4180).
//!
//! The `csv` crate lets an unclosed quote swallow the rest of a file without a word, and gives no
//! position for a cell. A reader of failure counts needs both.

use crate::source::{File, Finding, Position};
use std::borrow::Cow;
use std::sync::Arc;

/// As many as a spreadsheet has.
pub const MOST_COLUMNS: usize = 16_384;

/// The separator of a table that has one column.
pub const NO_SEPARATOR: u8 = b'\n';

/// A line and a field.
pub type Cell = (u32, usize);

/// A text file, or one sheet of a workbook written out with commas, a line to a row.
pub struct Sheet {
    pub file: Arc<File>,
    /// Only a workbook's sheet has a name. There, text is quoted and stored values are not.
    pub name: Option<String>,
    /// The formulas of a workbook that asks to be recalculated.
    pub uncalculated: Vec<Cell>,
    pub struck: Vec<Cell>,
}

impl Sheet {
    /// The position of one cell, or the end of the record if it has no such cell.
    pub fn at(&self, record: &Record, field: usize) -> Position {
        let (start, end) = record
            .fields
            .get(field)
            .map_or((record.end, record.end), |cell| (cell.start, cell.end));
        let (before, cell) = (&self.file.text[record.start..start], &self.file.text[start..end]);
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let width = cell.trim_end().chars().take_while(|&c| c != '\n').count();
        self.file.at(record.line + before.matches('\n').count(), column, width.max(1))
    }

    /// An error at one cell.
    pub fn refuse(
        &self,
        record: &Record,
        field: usize,
        message: impl std::fmt::Display,
    ) -> Finding {
        finding!(BadValue, "{message}").at(&self.at(record, field))
    }

    /// The sheet as a message names it.
    pub fn title(&self) -> String {
        match &self.name {
            Some(name) => format!("sheet {} of `{}`", super::quoted(name), self.file.name),
            None => format!("`{}`", self.file.name),
        }
    }
}

#[derive(Default)]
pub struct Record<'a> {
    pub line: usize,
    pub start: usize,
    pub end: usize,
    pub fields: Vec<Field<'a>>,
    flaw: Option<Flaw>,
}

pub struct Field<'a> {
    /// Without its quotes and the space around it.
    pub text: Cow<'a, str>,
    pub quoted: bool,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy)]
enum Flaw {
    UnclosedQuote(usize),
    TooWide,
}

impl Record<'_> {
    /// Empty where the record is too short.
    pub fn cell(&self, field: usize) -> &str {
        self.fields.get(field).map_or("", |field| &field.text)
    }

    /// The cells that are not empty, each with its place.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        let texts = self.fields.iter().map(|field| &*field.text);
        texts.enumerate().filter(|(_, text)| !text.is_empty())
    }

    pub fn is_comment(&self) -> bool {
        uncommented(self.cell(0)).len() < self.cell(0).len()
    }

    /// Whether it is one sentence that was split at its commas, each of which a space follows.
    pub fn is_prose(&self, sheet: &Sheet) -> bool {
        let mut later = self.fields.iter().skip(1).filter(|field| !field.text.is_empty());
        later.all(|field| sheet.file.text[..field.start].ends_with(' '))
    }

    pub fn flaw(&self, sheet: &Sheet) -> Option<Finding> {
        Some(match self.flaw? {
            Flaw::UnclosedQuote(field) => finding!(Syntax, "this quote is never closed")
                .hint(r#"close it, and write a quote inside a quoted cell twice: `"2"" valve"`"#)
                .at(&sheet.at(self, field)),
            Flaw::TooWide => finding!(TooLarge, "this row has more than {MOST_COLUMNS} cells")
                .at(&sheet.at(self, 0)),
        })
    }
}

/// A cell without the `#` or `//` that makes its row a comment. `#N/A` is a spreadsheet's error.
pub fn uncommented(text: &str) -> &str {
    if !(text.starts_with('#') || text.starts_with("//")) || is_spreadsheet_error(text) {
        return text;
    }
    text.trim_start_matches(['#', '/']).trim_start()
}

/// `#DIV/0!`, `#NAME?`, `#N/A`, and their like in other languages.
pub fn is_spreadsheet_error(text: &str) -> bool {
    text.starts_with('#')
        && !text.contains(|c: char| c == ' ' || c.is_lowercase())
        && (text.ends_with(['!', '?']) || matches!(text, "#N/A" | "#NV" | "#N/D" | "#N/B"))
}

/// A place in delimited text, from which records are read one by one.
pub struct Records<'a> {
    pub text: &'a str,
    pub separator: u8,
    pub at: usize,
    pub line: usize,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        Self { text, separator, at: 0, line: 1 }
    }

    /// The next record, in the room of an old one. False at the end of the text.
    pub fn advance(&mut self, record: &mut Record<'a>) -> bool {
        if self.at >= self.text.len() {
            return false;
        }
        record.fields.clear();
        (record.line, record.start, record.flaw) = (self.line, self.at, None);
        let text = self.reach();
        loop {
            let field = self.field(text, record);
            record.fields.push(field);
            if record.fields.len() > MOST_COLUMNS {
                (record.flaw, self.at) = (Some(Flaw::TooWide), self.line_end());
            }
            record.end = self.at;
            self.at += 1;
            if text.as_bytes().get(record.end).is_none_or(|&byte| byte == b'\n') {
                self.line += 1;
                return true;
            }
        }
    }

    pub fn first(self) -> Record<'a> {
        self.find(|_| true).unwrap_or_default()
    }

    /// The first record that is wanted.
    pub fn find(mut self, is_wanted: impl Fn(&Record) -> bool) -> Option<Record<'a>> {
        let mut record = Record::default();
        while self.advance(&mut record) {
            if is_wanted(&record) {
                return Some(record);
            }
        }
        None
    }

    /// One cell of the next record, without splitting the rest. Empty where it is too short.
    pub fn cell(mut self, field: usize) -> Cow<'a, str> {
        let (text, mut record) = (self.reach(), Record::default());
        for _ in 0..field {
            self.field(text, &mut record);
            if text.as_bytes().get(self.at).is_none_or(|&byte| byte == b'\n') {
                return "".into();
            }
            self.at += 1;
        }
        self.field(text, &mut record).text
    }

    /// A quote in a comment must not reach into the rows below.
    fn reach(&self) -> &'a str {
        match self.text.as_bytes()[self.at..] {
            [b'#', ..] | [b'/', b'/', ..] => &self.text[..self.line_end()],
            _ => self.text,
        }
    }

    fn line_end(&self) -> usize {
        self.text[self.at..].find('\n').map_or(self.text.len(), |length| self.at + length)
    }

    /// Leaves `at` on the separator or line end after the field.
    fn field(&mut self, text: &'a str, record: &mut Record) -> Field<'a> {
        let (bytes, separator) = (text.as_bytes(), self.separator);
        let is_end = |byte: &u8| *byte == separator || *byte == b'\n';
        let past = |from: usize, padding: &str| {
            let is_padding = |byte: &&u8| padding.as_bytes().contains(*byte) && !is_end(byte);
            from + bytes[from..].iter().take_while(is_padding).count()
        };
        // A single column may still end each row with a separator.
        let trailing = if separator == NO_SEPARATOR { " \t,;|" } else { " \t" };
        let start = past(self.at, " \t");
        // `="2.10"` is how exports keep a spreadsheet from reading text as a number.
        let quote = start + usize::from(bytes.get(start) == Some(&b'='));
        if bytes.get(quote) == Some(&b'"') {
            match closing_quote(text, quote + 1) {
                Some(close) if bytes.get(past(close + 1, trailing)).is_none_or(is_end) => {
                    let inner = &text[quote + 1..close];
                    self.line += inner.bytes().filter(|&byte| byte == b'\n').count();
                    self.at = past(close + 1, trailing);
                    let inner = trimmed(inner);
                    let text = if inner.bytes().any(|byte| byte == b'"') {
                        inner.replace("\"\"", "\"").into()
                    } else {
                        inner.into()
                    };
                    return Field { text, quoted: true, start, end: close + 1 };
                }
                // `"Fast" mode` is plain text that happens to start with a quote.
                Some(close) if !bytes[quote..close].iter().any(is_end) => {}
                _ => record.flaw = record.flaw.or(Some(Flaw::UnclosedQuote(record.fields.len()))),
            }
        }
        self.at =
            bytes[start..].iter().position(is_end).map_or(bytes.len(), |length| start + length);
        let mut cell = trimmed(&text[start..self.at]);
        if separator == NO_SEPARATOR {
            cell = cell.trim_end_matches(|c: char| trailing.contains(c));
        }
        Field { text: cell.into(), quoted: false, start, end: self.at }
    }
}

fn closing_quote(text: &str, mut from: usize) -> Option<usize> {
    loop {
        from += text.as_bytes()[from..].iter().position(|&byte| byte == b'"')?;
        if text.as_bytes().get(from + 1) != Some(&b'"') {
            return Some(from);
        }
        from += 2;
    }
}

/// East Asian keyboards give wide forms of digits, letters and brackets.
pub fn narrowed(text: &str) -> Cow<'_, str> {
    let narrow = |c: char| char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c);
    let is_wide = |c: char| ('！'..='～').contains(&c);
    if text.is_ascii() || !text.contains(is_wide) {
        return text.into();
    }
    text.chars().map(|c| if is_wide(c) { narrow(c) } else { c }).collect()
}

fn trimmed(text: &str) -> &str {
    if let [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] = text.as_bytes() {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}')
}
