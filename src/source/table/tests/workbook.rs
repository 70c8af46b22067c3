use super::*;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

pub fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Rows end with `/` and cells with `|`. A cell is text, a number, or XML that starts with `<`.
fn grid(rows: &str, row: &str, text: fn(&str) -> String, number: fn(&str) -> String) -> String {
    let cell = |cell: &str| match cell.chars().next() {
        Some('<') => cell.to_owned(),
        Some('0'..='9') => number(cell),
        _ => text(cell.trim_start_matches('\'')),
    };
    let rows = rows
        .split(" / ")
        .map(|cells| format!("<{row}>{}</{row}>", cells.split('|').map(cell).collect::<String>()));
    rows.collect()
}

/// Styles 1, 2 and 3 are `[h]:mm:ss`, a date and a percentage. Every sheet but the first is hidden.
pub fn xlsx_parts(sheets: &[(&str, &str)], merged: &str) -> Vec<(String, String)> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATION}/{kind}" Target="{target}"/>"#)
    };
    let (mut parts, mut list, mut relations) = (Vec::new(), String::new(), String::new());
    for (index, (name, rows)) in sheets.iter().enumerate() {
        let state = if index == 0 { "visible" } else { "hidden" };
        list +=
            &format!(r#"<sheet name="{name}" sheetId="{index}" state="{state}" r:id="r{index}"/>"#);
        relations +=
            &relation(&format!("r{index}"), "worksheet", &format!("worksheets/{index}.xml"));
        let text = |text: &str| match text {
            "" => "<c/>".into(),
            _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        let cells = grid(rows, "row", text, |number| format!("<c><v>{number}</v></c>"));
        let sheet = format!(
            "<worksheet><sheetData>{cells}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"
        );
        parts.push((format!("xl/worksheets/{index}.xml"), sheet));
    }
    let styles = [0, 46, 14, 9].map(|format| format!(r#"<xf numFmtId="{format}"/>"#)).concat();
    let root = relation("r", "officeDocument", "xl/workbook.xml");
    let book = format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{list}</sheets></workbook>"#);
    let related = |relations| format!("<Relationships>{relations}</Relationships>");
    parts.extend([
        ("xl/styles.xml".into(), format!("<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>")),
        ("xl/workbook.xml".into(), book),
        ("xl/_rels/workbook.xml.rels".into(), related(relations)),
        ("_rels/.rels".into(), related(root)),
    ]);
    parts
}

fn cell(attributes: &str, text: &str) -> String {
    format!("<table:table-cell {attributes}>{text}</table:table-cell>")
}

pub fn ods_parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let text =
        |text: &str| cell(r#"office:value-type="string""#, &format!("<text:p>{text}</text:p>"));
    let number = |number: &str| {
        format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#)
    };
    let table = |(name, rows): &(&str, &str)| {
        let rows = grid(rows, "table:table-row", text, number);
        format!(r#"<table:table table:name="{name}">{rows}</table:table>"#)
    };
    let tables: String = sheets.iter().map(table).collect();
    vec![("content.xml".into(), format!("<office:spreadsheet>{tables}</office:spreadsheet>"))]
}

fn xlsx(rows: &str) -> Vec<u8> {
    zipped(&xlsx_parts(&[("Log", rows)], ""))
}

fn ods(rows: &str) -> Vec<u8> {
    zipped(&ods_parts(&[("Log", rows)]))
}

fn both(sheets: &[(&str, &str)]) -> [Vec<u8>; 2] {
    [zipped(&xlsx_parts(sheets, "")), zipped(&ods_parts(sheets))]
}

#[test]
fn stored_numbers_are_never_in_doubt_and_text_may_be() {
    for file in both(&[(
        "Log",
        "Rig &amp; bench /  / run|hours|failures / a|1.875|1 / b|'1.998,125|0 / Total|2000|1",
    )]) {
        assert_read(file, &[]);
    }
    for file in both(&[("Log", "hours|failures / 2.5|0 / '1.250|1")]) {
        assert_refused(file, 3, "decimals or thousands");
    }
}

#[test]
fn a_version_stored_as_a_number_is_refused() {
    for file in both(&[("Log", "hours|failures|version / 5|0|'2.1 / 5|0|3 / 6|1|2.10")]) {
        assert_refused(file, 4, "not as it was typed");
    }
}

#[test]
fn durations_are_read_and_dates_errors_and_unworked_formulas_are_not() {
    assert_read(
        xlsx(
            r#"hours|failures / <c s="1"><v>52.104166666666664</v></c>|1 / <c><f>1499/2</f><v>749.5</v></c>|0"#,
        ),
        &[],
    );
    assert_refused(
        xlsx(r#"hours|failures / <c s="2"><v>46027</v></c>|1"#),
        2,
        "`2026-01-05`, a date",
    );
    assert_refused(
        xlsx(r#"hours|failures / 5|<c t="e"><v>#REF!</v></c>"#),
        2,
        "error in the spreadsheet",
    );
    assert_refused(
        xlsx("hours|failures / 5|0 / <c><f>A2</f></c>|<c><f>1</f><v/></c>"),
        3,
        "no saved result",
    );

    let time = cell(r#"office:value-type="time" office:time-value="PT1250H30M00S""#, "");
    let noted = cell(
        r#"office:value-type="string""#,
        "<office:annotation><text:p>9</text:p></office:annotation><text:p>0</text:p>",
    );
    assert_read(ods(&format!("hours|failures / {time}|1 / 749.5|{noted}")), &[]);
    let failed = cell(
        r#"table:formula="of:=1/0" office:value-type="float" office:value="0""#,
        "<text:p>#DIV/0!</text:p>",
    );
    assert_refused(ods(&format!("hours|failures / 5|{failed}")), 2, "error in the spreadsheet");
    assert_refused(
        ods(&format!("hours|failures / 5|{}", cell(r#"table:formula="of:=1""#, ""))),
        2,
        "no saved result",
    );
}

#[test]
fn only_front_matter_is_known_to_be_harmless() {
    for (name, doubts) in [("Actions", &[Code::UnreadSheet][..]), ("Cover sheet", &[])] {
        for file in both(&[("Log", "hours|failures / 2000|1"), (name, "Valve|open")]) {
            assert_read(&file, doubts);
        }
    }
}

#[test]
fn a_cell_that_is_struck_through_leaves_a_doubt() {
    for (font, doubts) in [("<strike/>", &[Code::NotUnderstood][..]), ("<b/>", &[])] {
        let mut parts = xlsx_parts(&[("Log", "hours|failures / 2000|1")], "");
        let styles = parts.iter_mut().find(|(name, _)| name == "xl/styles.xml").unwrap();
        styles.1 = format!(
            r#"<styleSheet><fonts><font>{font}</font></fonts><cellXfs><xf fontId="0"/></cellXfs></styleSheet>"#
        );
        assert_read(zipped(&parts), doubts);
    }
}

#[test]
fn a_second_sheet_is_never_passed_over_in_silence() {
    let sheet = |name: &str| Options { sheet: Some(name.into()), ..Options::default() };
    for file in both(&[("Rig 1", "hours|failures / 5|0"), ("Rig 2", "hours|failures / 2000|1")]) {
        assert_refused(&file, 1, "`Rig 1` and `Rig 2`");
        assert_read_with(&file, &sheet("rig 2"), &[]);
        assert_refused_with(&file, &sheet("Rig 3"), 1, "no sheet `Rig 3`");
    }
    for file in both(&[("Cover", "Issue|2"), ("Log", "hours|failures / 2000|1"), ("More", "5|1")]) {
        assert_read(&file, &[Code::UnreadSheet]);
        assert_read_with(&file, &sheet("Log"), &[]);
    }
    assert_refused_with("hours,failures\n5,0\n", &sheet("Log"), 1, "has no sheets");
}

#[test]
fn merged_text_fills_its_rows_and_a_percentage_is_scaled_once() {
    let rows = r#"item|ratio (%) / Valve|<c s="3"><v>0.3</v></c> / |30"#;
    let merged = r#"<table:table-cell table:number-rows-spanned="2"><text:p>Valve</text:p></table:table-cell>"#;
    let share = r#"<table:table-cell office:value-type="percentage" office:value="0.3"/>"#;
    for file in [
        zipped(&xlsx_parts(&[("FMEA", rows)], r#"<mergeCell ref="A2:A3"/>"#)),
        ods(&format!("item|ratio (%) / {merged}|{share} / <table:covered-table-cell/>|30")),
    ] {
        let columns = [Column::required("item"), Column::optional("ratio")];
        let table = accepted(file, &columns);
        let rows: Vec<_> =
            table.rows().map(|row| (row.text(0), row.amount(1).unwrap().value)).collect();
        assert_eq!(rows, [(Some("Valve"), 0.3); 2]);
    }
}

#[test]
fn repeats_are_unfolded_up_to_a_limit() {
    let repeated = |rows: &str, times: &str| {
        let mut parts = ods_parts(&[("Log", rows)]);
        let last = parts[0].1.rfind("<table:table-row").unwrap() + "<table:table-row".len();
        parts[0].1.insert_str(last, &format!(r#" table:number-rows-repeated="{times}""#));
        zipped(&parts)
    };

    assert_read(repeated("hours|failures / 500|1 / 300|0", "5"), &[Code::RepeatedRow]);
    assert_read(
        repeated(
            r#"hours|failures / 2000|1 / <table:table-cell table:number-columns-repeated="16384"/>"#,
            "1048574",
        ),
        &[],
    );
    let wide = r#"<table:table-cell table:number-columns-repeated="9999999999"><text:p>x</text:p></table:table-cell>"#;
    assert_refused(repeated(wide, "9999999999"), 1, "16384 columns");
}

#[test]
fn damaged_old_and_swollen_workbooks_are_refused() {
    let file = xlsx("hours|failures / 5|0");
    let font = format!(r#"<name val="{}"/>"#, "a".repeat(1 << 18)) + &"<xf/>".repeat(1 << 11);
    assert_refused(zipped(&[("xl/styles.xml".into(), font)]), 1, "styles of more than");
    assert_refused(&file[..file.len() / 2], 1, "cannot be read as a workbook");
    assert_refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 1, "old .xls format");
    assert_refused(
        zipped(&[("xl/styles.xml".into(), " ".repeat(9 << 20))]),
        1,
        "unpacks to more than 8 MiB",
    );
}
