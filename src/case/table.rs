//! The keys that go with any table that an entry names.

use super::{Fields, Key, Reader, Shape};
use crate::source::table::{self, Column, Options, Table};
use crate::source::{Attachment, Finding};
use crate::units::Unit;

pub const KEYS: &[Key] = &[
    Key::optional(
        "unit",
        Shape::Text,
        "The unit of the table's numbers, if the table does not say.",
    ),
    Key::optional("columns", Shape::Named(&Shape::Text), "The table's own header for each column."),
    Key::optional("sheet", Shape::Text, "The sheet to read from a workbook."),
];

/// Reads a table with the options that `fields` gives. `None` comes with an error.
pub fn read(
    reader: &mut Reader,
    fields: &Fields,
    file: &Attachment,
    columns: &[Column],
) -> Option<Table> {
    let mut options =
        Options { sheet: reader.text(fields.get("sheet")).map(String::from), ..Options::default() };
    for pair in reader.named(fields.get("columns")) {
        options
            .renamed
            .extend(reader.text(pair).map(|header| (pair.0.name().to_owned(), header.to_owned())));
    }
    if let Some(unit) = reader.text(fields.get("unit")) {
        let unit =
            Unit::parse(unit).map_err(|mistake| Finding::from(mistake).at(fields.position("unit")));
        options.unit = Some(reader.findings.take(unit)?);
    }
    table::read(file, columns, &options, reader.findings)
}
