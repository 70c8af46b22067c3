//! Rows and cells that read as records, and are marked as something else.

use super::caption::Caption;
use super::header::heading;
use super::{Row, Table, quoted};
use crate::source::Finding;

pub fn doubts(table: &Table) -> impl Iterator<Item = Finding> + use<> {
    [odd_label(table), struck(table)].into_iter().flatten()
}

/// A `Target` or a `YTD` among the runs of a log would count as exposure.
fn odd_label(table: &Table) -> Option<Finding> {
    let header = &table.header;
    header.figures().find(|(_, place)| place.column.summed)?;
    let field = header.headings.iter().position(|text| !text.is_empty()).unwrap_or(0);
    if header.figures().any(|(_, place)| place.field == field) {
        return None;
    }
    let count = |caption| table.rows().filter(|row| row.caption() == caption).count();
    let worded = count(Caption::Worded);
    let are_numbered =
        worded > 0 && count(Caption::Numbered) > worded && !header.ignored.contains(&field);
    let mut last: &[u8] = &[];
    let is_odd = |row: &Row<'_>| {
        let start = table.lines[row.index].start as usize;
        let mut cells = table.sheet.file.text.as_bytes()[start..]
            .split(|&byte| byte == header.separator || byte == b'\n');
        let label = cells.nth(field).unwrap_or_default();
        let is_new = std::mem::replace(&mut last, label) != label;
        let says_so = || {
            let mut words = label.split(|byte| !byte.is_ascii_alphabetic());
            words.any(|word| {
                word.len() > 2
                    && NO_RECORDS.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(word))
            })
        };
        let stands_out = are_numbered && row.caption() == Caption::Worded;
        is_new && (stands_out || says_so()) && !str::from_utf8(label).is_ok_and(heading::is_dash)
    };
    let row = table.rows().find(is_odd)?;
    let label = quoted(row.record().cell(field));
    let finding =
        finding!(TotalsRow, "the row {label} could be a plan or a summary, and no record");
    Some(
        finding
            .hint("delete it, or if it is a record, label it by a date or a number")
            .at(&row.whole()),
    )
}

/// `date` is that of `Year to date`.
const NO_RECORDS: [&str; 14] = [
    "budget",
    "cumulative",
    "date",
    "expected",
    "forecast",
    "goal",
    "mtd",
    "plan",
    "planned",
    "projected",
    "qtd",
    "remaining",
    "target",
    "ytd",
];

/// What is struck through may be withdrawn, or done.
fn struck(table: &Table) -> Option<Finding> {
    let Table { header, sheet, lines, .. } = table;
    sheet.struck.iter().find_map(|&(line, field)| {
        let index = lines.binary_search_by_key(&line, |it| it.number).ok()?;
        let mut places = header.places.iter().flatten();
        let place = places.find(|it| it.field == field && !it.column.descriptive)?;
        let (row, name) = (Row::new(table, index), place.column.name);
        let finding = finding!(NotUnderstood, "`{name}` is struck through in row {line}");
        let hint = "delete what is withdrawn, and clear the format of what still holds";
        lines[index].counted.then(|| finding.hint(hint).at(&sheet.at(&row.record(), field)))
    })
}
