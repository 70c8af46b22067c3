//! Text above the header. A title may name the table. It may not change what its figures mean.

use super::header::{Place, heading, remark};
use super::record::{Record, Records};
use super::{Options, Table, number, quoted, unread};
use crate::phrase::named;
use crate::source::Finding;

/// These make a statement of a title, where a name has none.
const STATES: &str = "are be been except exclude excluded excludes excluding has have include \
    included includes including is must not only was were will without";

/// These tell of a bad result, unless their count is 0.
const WENT_WRONG: &str = "aborted crashed exceeded fail failed hung incomplete invalid missed overran \
    unbounded unschedulable";
/// These do so beside a figure.
const COUNTED: &str = "crashes error errors failure failures fault faults incident incidents misses \
    overrun overruns timeout timeouts trips";
/// So do these, where the figures are execution times.
const LONGEST: &str = "longest max maximum peak wcet worst";
/// A number after one of these names it.
const NUMBERED: &str = "board build channel core line phase rig run site test unit version week";

pub fn doubt(table: &Table, options: &Options) -> Option<Finding> {
    let Table { header, sheet, .. } = table;
    // The title of a bare list is read as its header.
    if header.start == header.body.0 {
        return None;
    }
    let first = header.headings.iter().position(|text| !text.is_empty()).unwrap_or(0);
    let mut records = Records::new(&sheet.file.text[..header.start], header.separator);
    let (mut record, mut above) = (Record::default(), Vec::new());
    while records.advance(&mut record) {
        if !record.is_comment() && !record.cell(0).starts_with("sep=") {
            above.push(std::mem::take(&mut record));
        }
    }
    let mut touches = true;
    let of_meaning = above.iter().rev().find_map(|record| {
        let (start, text) = record.filled().next().unwrap_or_default();
        // `Operator:, JS` is a line of a form, and `Rig 2, March` one title.
        let is_form = text.ends_with(':') || unread::is_harmless(text, &[]);
        let is_title =
            start <= first && (is_form || record.filled().count() < 2 || record.is_prose(sheet));
        touches &= !is_title;
        let judged = header.places.iter().flatten().filter(|place| !place.column.descriptive);
        let finding = judged.filter(|place| place.column.name != "unit").find_map(|place| {
            if touches {
                // A merged cell stands in the first of its columns.
                let (_, text) = record.filled().take_while(|it| it.0 <= place.field).last()?;
                of_text(table, place, text, true, options)
            } else {
                let cells: Vec<_> = record.filled().map(|(_, text)| text).collect();
                let text = cells.join(" ");
                place.column.measured.then(|| of_text(table, place, &text, false, options))?
            }
        })?;
        Some(finding.at(&sheet.at(record, start)))
    });
    let has_figures = header.figures().next().is_some() || table.lists_tasks();
    let of_times = table.lists_tasks() || header.figures().any(|(_, it)| it.column.sampled);
    let of_results = above.iter().filter(|_| has_figures).find_map(|record| {
        let text = Vec::from_iter(record.filled().map(|(_, text)| text)).join(" ");
        tells_bad_news(&text, of_times).then(|| {
            finding!(
                NotUnderstood,
                "{} stands above the header, and could be bad news",
                quoted(&text)
            )
            .hint("see that the rows hold what it tells of, then start its line with `#`")
            .at(&sheet.at(record, 0))
        })
    });
    of_meaning.or(of_results)
}

/// `Result: FAILED`, `3 runs timed out`, `Failures: 3`, but not `Rig 2 failures` or `Failed: 0`.
fn tells_bad_news(text: &str, of_times: bool) -> bool {
    let text = text.to_lowercase().replace("timed out", "failed").replace("fail-", "fail");
    let text = text.replace([':', '='], " : ");
    let words = text.split_whitespace().map(|word| match word {
        ":" => word,
        _ => word.trim_matches(|c: char| !c.is_alphanumeric()),
    });
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let word = |at: usize| words.get(at).copied().unwrap_or_default();
    let is_some = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit())
            && word.contains(|c| ('1'..='9').contains(&c))
    };
    let is_count = |at: usize| {
        let is_year = matches!(word(at).split('-').next().map(str::parse), Some(Ok(1950..2100)));
        is_some(word(at)) && !is_year && !heading::is_among(word(at.wrapping_sub(1)), NUMBERED)
    };
    (0..words.len()).any(|at| {
        let before = at.wrapping_sub(1);
        let answer =
            (at + 1..at + 4).find(|&colon| word(colon) == ":").map(|colon| word(colon + 1));
        if heading::is_among(word(at), WENT_WRONG) {
            let is_none = |word| heading::is_among(word, "0 no none");
            let none_after = word(at + 1) == ":" && is_none(word(at + 2));
            let none_before = is_none(word(before)) && word(before.wrapping_sub(1)) != ":";
            return !(none_after || none_before);
        }
        (heading::is_among(word(at), COUNTED) || (of_times && heading::is_among(word(at), LONGEST)))
            && (is_count(before) || is_count(at + 1) || answer.is_some_and(is_some))
    })
}

/// Text that `is_header` stands right over the column, so each of its words must be understood.
fn of_text(
    table: &Table,
    place: &Place,
    text: &str,
    is_header: bool,
    options: &Options,
) -> Option<Finding> {
    let (column, own) = (&place.column, &table.header.headings[place.field]);
    let finding = |what: &str| {
        finding!(NotUnderstood, "{} stands above {}, and {what}", quoted(text), quoted(own))
    };
    let is_of_figures = table.header.figures().next().is_some();
    if is_of_figures && remark::disagrees(text, &format!("{own} {}", place.below), place.unit) {
        let hint =
            "move it into the header, or if it is not that of this column, start its line with `#`";
        return Some(finding("has another scale or unit").hint(hint));
    }
    let is_running = heading::is_cumulative(text) || heading::is_to_date(text);
    if is_running && (column.summed || column.one_failure) {
        let hint =
            "give the differences, or if each row has its own amount, add `cumulative: false`";
        return (!options.ordered).then(|| finding("suggests running totals").hint(hint));
    }
    let is_unknown = |word: &String| {
        let changes = heading::is_intended(word)
            || (column.sampled && heading::is_derived(word))
            || (is_of_figures && heading::is_among(word, STATES));
        let is_known = || {
            heading::mentions(word, column)
                || heading::words(own).any(|own| own == *word)
                || unread::is_harmless(word, &[*column])
                || number::is_number(word)
                || remark::is_plain(word)
        };
        // A budget is always a plan, and worksheets group their columns under any words.
        (column.required || !is_of_figures)
            && (changes || (is_header && is_of_figures && !is_known()))
            && !options.ignores_word(word)
    };
    let unknown: Vec<_> = heading::words(text).filter(is_unknown).collect();
    if unknown.is_empty() || column.of_plans {
        return None;
    }
    let line = options.ignoring(unknown.iter().map(|word| format!("({word})")));
    let what = format!("{} could change its meaning", named(&unknown, 4));
    Some(finding(&what).hint(format!("correct the table, or if that changes nothing, add {line}")))
}
