//! The one reader of tables: delimited text and workbooks, as people save them.
//!
//! It never drops a row that could hold a failure and never counts one twice. Where a file could
//! be read in two ways, it refuses, with the row and the cause.

mod body;
mod caption;
mod header;
mod number;
mod record;
mod row;
mod suspects;
mod totals;
mod workbook;

pub use row::Row;

use super::{Attachment, Finding, Findings, text};
use crate::units::Amount;
use header::Header;
use record::Sheet;
use std::path::PathBuf;
use std::sync::OnceLock;

/// One mistake tends to repeat in every row, so a table reports no more than this.
const MOST_FINDINGS: usize = 20;

/// A column that the caller wants.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub required: bool,
    pub measured: bool,
    pub verbatim: bool,
    pub one_failure: bool,
    pub summed: bool,
}

impl Column {
    pub const fn required(name: &'static str) -> Self {
        Self { required: true, ..Self::optional(name) }
    }

    pub const fn optional(name: &'static str) -> Self {
        Self {
            name,
            aliases: &[],
            required: false,
            measured: false,
            verbatim: false,
            one_failure: false,
            summed: false,
        }
    }

    /// Other headers that mean the same. Letter case, spaces and punctuation never matter.
    pub const fn or(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    /// Holds amounts, and takes [`Options::unit`]. A header that is only a unit, such as `hours`,
    /// names the first such column that is required.
    pub const fn measured(self) -> Self {
        Self { measured: true, ..self }
    }

    /// Holds labels such as versions, which a spreadsheet spoils by storing `2.10` as a number.
    pub const fn verbatim(self) -> Self {
        Self { verbatim: true, ..self }
    }

    /// Each cell stands for one failure, so a gap could lose one and no other column may count them.
    pub const fn one_failure(self) -> Self {
        Self { one_failure: true, ..self }
    }

    /// Is added up, and has no cause to be in order, so what looks like running totals is refused.
    pub const fn summed(self) -> Self {
        Self { summed: true, ..self }
    }
}

/// What the case says about a table.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub sheet: Option<String>,
    /// Our name for a column, and its header in the file.
    pub renamed: Vec<(String, String)>,
    /// One of the unit of the measured columns.
    pub unit: Option<Amount>,
    pub decimal: Option<char>,
    /// Equal rows are normal, as in a trace, and get no warning.
    pub repeats: bool,
    /// The case vouches that amounts in order are not running totals.
    pub ordered: bool,
}

/// The rows of data under a header, without comments, empty rows and totals.
pub struct Table {
    sheet: Sheet,
    header: Header,
    lines: Vec<Line>,
    /// The wanted cells of every row, end to end.
    cells: String,
    /// Where each cell ends, and whether a spreadsheet stored it as a value and not as text.
    ends: Vec<u32>,
    stored: Vec<bool>,
    decimal: Option<char>,
    /// How each column writes its numbers; worked out when the first cell leaves a doubt.
    notations: OnceLock<Vec<number::Notation>>,
}

/// Where a row stands in the sheet's text, and what the cells beside its figures say of it.
#[derive(Clone, Copy)]
struct Line {
    start: u32,
    end: u32,
    number: u32,
    caption: caption::Caption,
    counted: bool,
}

/// Reads the wanted columns of a file. `None` comes with an error.
pub fn read(
    file: &Attachment,
    columns: &[Column],
    options: &Options,
    findings: &mut Findings,
) -> Option<Table> {
    let bytes = findings.take(file.bytes())?;
    parse(file, bytes, columns, options, findings)
}

fn parse(
    file: &Attachment,
    bytes: Vec<u8>,
    columns: &[Column],
    options: &Options,
    findings: &mut Findings,
) -> Option<Table> {
    let errors = findings.errors();
    let sheet = if workbook::is_workbook(&bytes) {
        workbook::sheet(file, &bytes, columns, options, findings)?
    } else {
        let file = file.with_text(findings.take(text::decode(&file.name, bytes))?);
        if options.sheet.is_some() {
            let finding = finding!(BadValue, "`{}` is plain text, and has no sheets", file.name);
            findings.push(finding.hint("leave `sheet` out").at(&file.at(1, 1, 0)));
        }
        Sheet { file, name: None }
    };
    let header = Header::find(&sheet, columns, options, findings)?;
    let mut table = body::read(sheet, header, options, findings)?;
    totals::set_aside(&mut table, findings);
    suspects::check(&table, columns, options, findings);
    (findings.errors() == errors).then_some(table)
}

impl Table {
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.lines.len())
            .filter(|&index| self.lines[index].counted)
            .map(|index| Row::new(self, index))
    }

    /// Whether the file has this column.
    pub fn has(&self, column: usize) -> bool {
        self.header.places.get(column).is_some_and(Option::is_some)
    }

    /// The same for every way of naming this table. Each sheet of a workbook has its own.
    pub fn identity(&self, file: &Attachment) -> PathBuf {
        self.sheet.name.as_ref().map_or(file.identity.clone(), |sheet| file.identity.join(sheet))
    }

    /// Visits every row and records its mistake, giving up after many. `None` comes with an error.
    pub fn each<'a>(
        &'a self,
        findings: &mut Findings,
        mut visit: impl FnMut(Row<'a>) -> Result<(), Finding>,
    ) -> Option<()> {
        let mut found = FirstFindings::default();
        for mistake in self.rows().filter_map(|row| visit(row).err()).take(MOST_FINDINGS + 1) {
            found.error(|| mistake);
        }
        findings.extend(found.list);
        (found.errors == 0).then_some(())
    }
}

/// The first findings of one check. Warnings never crowd out an error.
#[derive(Default)]
struct FirstFindings {
    list: Vec<Finding>,
    errors: usize,
    warnings: usize,
}

impl FirstFindings {
    fn error(&mut self, finding: impl FnOnce() -> Finding) {
        self.errors += 1;
        self.keep(self.errors, finding);
    }

    fn warning(&mut self, finding: impl FnOnce() -> Finding) {
        self.warnings += 1;
        self.keep(self.warnings, finding);
    }

    fn keep(&mut self, count: usize, finding: impl FnOnce() -> Finding) {
        if count <= MOST_FINDINGS {
            self.list.push(finding());
        } else if count == MOST_FINDINGS + 1 {
            self.list
                .push(finding().hint("the list stops here; mend the rows above to see the rest"));
        }
    }

    /// Takes over the errors of another check.
    fn absorb(&mut self, other: Self) {
        other.list.into_iter().for_each(|finding| self.error(|| finding));
    }
}

/// A cell's text in a message, cut short if it is long.
fn quoted(text: &str) -> String {
    let short: String =
        text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{short}{}`", if text.chars().nth(60).is_some() { "…" } else { "" })
}

#[cfg(test)]
mod tests;
