//! The cells of an OpenDocument spreadsheet (ODF 1.3, part 3, section 9.1).
//!
//! A cell or a row may say that it repeats. `calamine` builds every repeat in memory, so that a
//! file of a few hundred bytes can take gigabytes; here they pass one by one under a limit.

use super::Failure;
use super::writer::{Value, Writer};
use crate::source::table::record::MOST_COLUMNS;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::io::BufRead;

const MOST_NESTING: usize = 256;

#[derive(Default)]
struct Cell {
    column: u64,
    repeats: u64,
    height: u64,
    kind: String,
    stored: Option<String>,
    has_formula: bool,
    shown: String,
}

pub fn read(content: impl BufRead, writer: &mut Writer) -> Result<(), Failure> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut skipped) = (Vec::new(), Vec::new());
    let (mut row, mut row_repeats, mut column, mut depth) = (0u64, 1, 0u64, 0usize);
    let (mut cells, mut open) = (Vec::<Cell>::new(), None::<Cell>);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(_) if depth > MOST_NESTING || cells.len() > MOST_COLUMNS => {
                let limits =
                    format!("has more than {MOST_COLUMNS} columns or {MOST_NESTING} levels");
                return Err(Failure::TooLarge(limits));
            }
            Event::Start(tag) => {
                let is_wanted = match (tag.name().as_ref(), &mut open) {
                    ("table:table", None) => {
                        row = 0;
                        writer.open(&attribute(&tag, "table:name")?.unwrap_or_default())?
                    }
                    ("table:table-row", None) => {
                        (row_repeats, column) = (count(&tag, "table:number-rows-repeated")?, 0);
                        true
                    }
                    ("table:table-cell", None) => {
                        open = Some(Cell::new(&tag, column)?);
                        true
                    }
                    ("table:covered-table-cell", None) => {
                        column =
                            column.saturating_add(count(&tag, "table:number-columns-repeated")?);
                        false
                    }
                    ("text:p" | "text:s" | "text:tab" | "text:line-break", Some(cell)) => {
                        cell.shown.push(' ');
                        true
                    }
                    // Notes, drawings and tables within a cell are no part of its text.
                    (name, Some(_)) => name.starts_with("text:"),
                    (name, None) => !matches!(
                        name,
                        "table:shapes" | "table:tracked-changes" | "table:dde-links"
                    ),
                };
                if is_wanted {
                    depth += 1;
                } else {
                    reader.read_to_end_into(tag.name(), &mut skipped)?;
                }
            }
            Event::Text(text) => {
                open.iter_mut().for_each(|cell| cell.shown.push_str(&text.xml10_content()))
            }
            Event::GeneralRef(entity) => {
                let character = entity
                    .resolve_char_ref()?
                    .or_else(|| resolve_predefined_entity(&entity)?.chars().next());
                open.iter_mut().for_each(|cell| cell.shown.extend(character));
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                match tag.name().as_ref() {
                    "table:table-cell" => {
                        let cell = open.take().unwrap_or_default();
                        column = column.saturating_add(cell.repeats);
                        cells.extend(Some(cell).filter(|cell| cell.value().is_some()));
                    }
                    "table:table-row" => {
                        write_rows(&std::mem::take(&mut cells), row, row_repeats, writer)?;
                        row = row.saturating_add(row_repeats);
                    }
                    "table:table" => writer.end_row()?,
                    _ => {}
                }
            }
            Event::Eof if depth > 0 => return Err("it is cut short".into()),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn write_rows(
    cells: &[Cell],
    first: u64,
    repeats: u64,
    writer: &mut Writer,
) -> Result<(), Failure> {
    for row in (first..first.saturating_add(repeats)).take_while(|_| !cells.is_empty()) {
        for (cell, value) in cells.iter().filter_map(|cell| Some((cell, cell.value()?))) {
            for column in cell.column..cell.column.saturating_add(cell.repeats) {
                writer.put(row, column, cell.height, &value)?;
            }
        }
    }
    Ok(())
}

impl Cell {
    fn new(tag: &BytesStart, column: u64) -> Result<Self, Failure> {
        let kind = attribute(tag, "office:value-type")?.unwrap_or_default();
        let stored = match kind.as_str() {
            "" => None,
            "float" | "percentage" | "currency" => attribute(tag, "office:value")?,
            kind => {
                attribute(tag, &format!("office:{kind}-value"))?.filter(|text| !text.is_empty())
            }
        };
        Ok(Self {
            column,
            repeats: count(tag, "table:number-columns-repeated")?,
            height: count(tag, "table:number-rows-spanned")?,
            has_formula: attribute(tag, "table:formula")?.is_some(),
            kind,
            stored,
            shown: String::new(),
        })
    }

    /// `None` for an empty cell.
    fn value(&self) -> Option<Value<'_>> {
        let shown = self.shown.trim();
        let Some(stored) = self.stored.as_deref() else {
            let is_unworked = self.has_formula && self.kind != "string" && self.shown.is_empty();
            let text = (!shown.is_empty()).then_some(Value::Text(shown));
            return if is_unworked { Some(Value::Other("=formula")) } else { text };
        };
        let value = match self.kind.as_str() {
            // A formula that failed may be stored as 0, and shown as `#DIV/0!` or `Err:502`.
            _ if self.has_formula && (shown.starts_with('#') || shown.starts_with("Err:")) => {
                Some(Value::Other(shown))
            }
            "string" => Some(Value::Text(stored)),
            "float" | "currency" => stored.parse().ok().map(Value::Number),
            "percentage" => stored.parse().ok().map(Value::Share),
            "time" => seconds(stored).map(Value::Seconds),
            _ => None,
        };
        Some(value.unwrap_or(Value::Other(stored)))
    }
}

/// The length of an ISO 8601 duration in days or less: `PT1250H30M00S`.
fn seconds(duration: &str) -> Option<f64> {
    let (days, time) = duration.strip_prefix('P')?.split_once('T')?;
    let mut total =
        if days.is_empty() { 0.0 } else { days.strip_suffix('D')?.parse::<f64>().ok()? * 86_400.0 };
    let mut rest = time;
    for (letter, size) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.split_once(letter) {
            (total, rest) = (total + count.parse::<f64>().ok()? * size, after);
        }
    }
    rest.is_empty().then_some(total)
}

pub fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, Failure> {
    let value = tag
        .try_get_attribute(name)?
        .map(|found| found.normalized_value(XmlVersion::Implicit1_0).map(String::from));
    Ok(value.transpose()?)
}

fn count(tag: &BytesStart, name: &str) -> Result<u64, Failure> {
    Ok(attribute(tag, name)?.map_or(Ok(1), |count| count.parse())?.max(1))
}
