//! The cells of an Office Open XML workbook, read one at a time so that no empty grid is built.

use super::Failure;
use super::writer::{MOST_CELLS, Value, Writer};
use crate::source::table::record::Cell;
use calamine::{DataRef, ExcelDateTime, Reader, SheetType, Xlsx};
use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Hidden sheets and rows are read like any other: a failure must not hide in one.
pub fn read(bytes: &[u8], is_calculated: bool, writer: &mut Writer) -> Result<(), Failure> {
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    for name in sheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        if writer.open(&name)? {
            read_sheet(&mut book, &name, is_calculated, writer)?;
        }
    }
    Ok(())
}

fn read_sheet(
    book: &mut Book,
    name: &str,
    is_calculated: bool,
    writer: &mut Writer,
) -> Result<(), Failure> {
    let merged =
        if writer.fills_merged { book.merge_cells_by_sheet_name(name)? } else { Vec::new() };
    let heights: BTreeMap<_, _> =
        merged.iter().map(|area| (area.start, area.end.0.saturating_sub(area.start.0))).collect();
    let (shares, struck) = styled(book, name)?;
    writer.struck.insert(name.into(), struck);
    let mut cells = book.worksheet_cells_reader(name)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata()? {
        let shown;
        let value = match &cell.value {
            // Programs that write workbooks often leave formulas unworked. Such a row is not empty.
            DataRef::Empty if cell.formula.is_some() => Value::Other("=formula"),
            DataRef::Empty => {
                writer.tally(1, 0)?;
                continue;
            }
            DataRef::Int(whole) => Value::Number(*whole as f64),
            DataRef::Float(share) if shares.contains(&cell.pos) => Value::Share(*share),
            DataRef::Float(number) => Value::Number(*number),
            DataRef::String(text) => Value::Text(text),
            DataRef::SharedString(text) => Value::Text(text),
            DataRef::Bool(truth) => Value::Other(if *truth { "true" } else { "false" }),
            DataRef::DateTime(days) if days.is_duration() || days.as_f64() < 1.0 => {
                Value::Seconds(days.as_f64() * 86_400.0)
            }
            DataRef::DateTime(days) => {
                shown = date(days);
                Value::Other(&shown)
            }
            DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Value::Other(text),
            DataRef::Error(error) => {
                shown = error.to_string();
                Value::Other(&shown)
            }
        };
        if !is_calculated && cell.formula.is_some() {
            writer.mark_uncalculated(cell.pos.0, cell.pos.1);
        }
        let height = heights.get(&cell.pos).map_or(1, |below| u64::from(*below) + 1);
        writer.put(cell.pos.0.into(), cell.pos.1.into(), height, &value)?;
    }
    writer.end_row()
}

type Places = BTreeSet<(u32, u32)>;

/// The cells that show 0.3 as `30%`, and those that are struck through. Under the header
/// `ratio (%)`, the first must not be read as 0.3 %.
fn styled(book: &mut Book, name: &str) -> Result<(Places, Vec<Cell>), Failure> {
    let mut cells = book.worksheet_cells_reader(name)?;
    // A `%` in quotes or after a backslash is only a label.
    let scales =
        |code: &str| code.replace("\\%", "").split('"').step_by(2).any(|part| part.contains('%'));
    let styles = cells.styles().iter().map(|style| {
        style.number_format.as_ref().is_some_and(|format| scales(&format.format_code))
    });
    let is_share: Vec<_> = styles.collect();
    let fonts = cells.styles().iter().map(|style| style.font.as_ref());
    let is_struck = Vec::from_iter(fonts.map(|font| font.is_some_and(|font| font.strikethrough)));
    let (mut shares, mut struck, mut seen) = (BTreeSet::new(), Vec::new(), 0);
    if is_share.contains(&true) || is_struck.contains(&true) {
        while let Some((cell, style)) =
            cells.next_cell_with_style_id()?.filter(|_| seen <= MOST_CELLS)
        {
            seen += 1;
            if is_struck.get(style) == Some(&true) && !matches!(cell.get_value(), DataRef::Empty) {
                let (row, column) = cell.get_position();
                struck.push((row.saturating_add(1), column as usize));
            }
            if is_share.get(style) == Some(&true) && matches!(cell.get_value(), DataRef::Float(_)) {
                shares.insert(cell.get_position());
            }
        }
    }
    Ok((shares, struck))
}

fn date(days: &ExcelDateTime) -> String {
    match days.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}
