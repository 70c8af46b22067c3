//! What one cell of a header says: which column it names, and in what unit.

use crate::source::table::record::narrowed;
use crate::source::table::{Column, number};
use crate::units::{Amount, Unit};

/// Before a unit, these still leave a plain amount: `flight hours`. `Planned` and `total` do not.
const IN_USE: [&str; 8] =
    ["operating", "operation", "operational", "test", "run", "running", "flight", "service"];

/// Alone, these head a column that numbers its rows, or of minima. They are not its unit.
const NOT_AMOUNTS: [&str; 18] = [
    "year", "yr", "day", "d", "hour", "minute", "min", "second", "cycle", "demand", "mile", "fit",
    "%", "percent", "week", "weeks", "month", "months",
];

#[derive(Clone, Copy)]
pub struct Match {
    pub unit: Option<Amount>,
    pub fit: Fit,
}

/// How a header was matched. Each gives way to the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Position,
    Fallback,
    Unit,
    Name,
}

/// Letters and digits in lower case, so that `Guide word` is `guide_word`.
pub fn key(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
}

/// Whether a word in lower case is one of a list with spaces between them.
pub fn is_among(word: &str, list: &str) -> bool {
    !word.is_empty() && list.split(' ').any(|known| known == word)
}

/// Whether a cell is empty, or has only dashes, in brackets or not.
pub fn is_dash(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '-' | '–' | '—' | '[' | ']' | '(' | ')'))
}

/// A header's name, and all from its first bracket on.
pub fn split(heading: &str) -> (&str, &str) {
    heading.split_at(heading.find(['(', '[', '（']).filter(|&at| at > 0).unwrap_or(heading.len()))
}

/// The field that a spreadsheet calls `C`, or that is number `3`.
pub fn position(reference: &str) -> Option<usize> {
    let is_letters = reference.len() <= 3 && reference.bytes().all(|it| it.is_ascii_uppercase());
    let letters = || reference.bytes().fold(0, |sum, it| sum * 26 + usize::from(it - b'A') + 1);
    if is_letters { letters() } else { reference.parse().ok()? }.checked_sub(1)
}

pub fn letter(field: usize) -> String {
    let before = (field / 26).checked_sub(1).map(letter).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (field % 26) as u8))
}

/// Whether the header suggests totals up to each row's date, or the readings of a meter.
pub fn is_to_date(heading: &str) -> bool {
    const WORDS: &str = "ytd mtd qtd wtd ltd itd lifetime meter reading hobbs odo tsn";
    const PHRASES: [&str; 3] = ["sofar", "sincenew", "sincestart"];
    words(heading).any(|word| is_among(&word, WORDS))
        || PHRASES.iter().any(|phrase| key(heading).contains(phrase))
}

/// Whether a word in lower case tells of what is meant to happen, and not of what did.
pub fn is_intended(word: &str) -> bool {
    const WORDS: &str = "assumed budgeted estimate estimated expected forecast future geplant goal \
        planned projected proposed remaining scheduled soll target";
    is_among(word, WORDS)
}

/// Whether a word in lower case tells of figures that are not the run times as they were measured.
pub fn is_derived(word: &str) -> bool {
    const WORDS: &str = "average averaged averages avg best capped cleaned clipped fastest filtered \
        idle jitter left margin mean means median minimum outlier outliers remaining removed slack \
        smoothed sorted trimmed typical";
    is_among(word, WORDS)
}

/// Whether the header says that each row includes the rows before it.
pub fn is_cumulative(heading: &str) -> bool {
    const STEMS: [&str; 6] = ["cumul", "accumul", "kumul", "odometer", "runningtotal", "todate"];
    let key = key(heading);
    STEMS.iter().any(|stem| key.contains(stem)) || words(heading).any(|word| word == "cum")
}

/// Whether the header says that its figures are to be multiplied: `(thousands)`, `(x10)`.
pub fn is_scaled(heading: &str) -> bool {
    let is_factor = |remark: &str| {
        let factor = remark.trim_start().strip_prefix(['x', 'X', '×', '*']);
        factor.is_some_and(|factor| factor.trim_start().starts_with("10"))
    };
    words(heading).any(|word| is_scale(&word)) || heading.split(['(', '[']).skip(1).any(is_factor)
}

fn is_scale(word: &str) -> bool {
    ["thousand", "million", "hundred"].iter().any(|scale| word.starts_with(scale))
}

/// Whether `heading` is the column's name or alias, with at most a unit or a remark in brackets.
pub fn names(heading: &str, column: &Column) -> Option<Match> {
    let heading = &*narrowed(heading);
    let names = std::iter::once(&column.name).chain(column.aliases).map(|name| (name, Fit::Name));
    names.chain(column.fallbacks.iter().map(|name| (name, Fit::Fallback))).find_map(
        |(name, fit)| {
            let tail = after(heading, name)?;
            let unit = unit_in_tail(tail);
            let is_remark = tail.trim_start().starts_with(['(', '[']) && tail.ends_with([')', ']']);
            if unit.is_none() && !is_remark && tail.contains(|c: char| c.is_alphanumeric()) {
                return None;
            }
            // `failures per hour` beside `failures` is not a second count.
            let is_derived = unit.is_some() && !column.measured && !column.descriptive;
            let unit = unit.or_else(|| column.measured.then(|| unit_of(heading)).flatten());
            Some(Match { unit, fit: if is_derived { fit.min(Fit::Unit) } else { fit } })
        },
    )
}

/// Whether `heading` has one of the column's names among its words.
pub fn mentions(heading: &str, column: &Column) -> bool {
    let spaced = |text: &str| format!(" {} ", Vec::from_iter(words(text)).join(" "));
    let heading = spaced(heading);
    let mut names = std::iter::once(&column.name).chain(column.aliases);
    names.any(|name| name.len() > 2 && heading.contains(&spaced(name)))
}

/// Whether `heading` names the column with a word that marks a second rating: `New Sev`, `S2`.
pub fn revises(heading: &str, column: &Column) -> bool {
    const MARKS: &str =
        "1 2 action after final mitigated mitigation new post residual resulting revised";
    let words: Vec<_> = words(heading).collect();
    let rest: Vec<_> = words.iter().filter(|word| !is_among(word, MARKS)).map(|it| &**it).collect();
    let name = rest.join(" ");
    (rest.len() < words.len() || name.ends_with('2'))
        && names(name.trim_end_matches('2'), column).is_some()
}

/// A header that is nothing but the unit of an amount: `hours`, `km`, `Operating hours [h]`.
pub fn names_an_amount(heading: &str) -> Option<Match> {
    let heading = &*narrowed(heading);
    let rest = IN_USE.iter().find_map(|word| after(heading, word)).unwrap_or(heading);
    let (name, tail) = split(rest);
    let name = name.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    let one = Unit::named(&name).filter(|_| !NOT_AMOUNTS.contains(&name.as_str()))?;
    // `Hours (x1000)` must not pass as hours.
    let unit = if tail.is_empty() { one } else { unit_in_tail(tail)? };
    Some(Match { unit: Some(unit), fit: Fit::Unit })
}

/// The unit with which any header ends: `Laufzeit [h]`, `rig hours`.
pub fn unit_of(heading: &str) -> Option<Amount> {
    let heading = &*narrowed(heading);
    if words(heading).any(|word| is_scale(&word)) {
        return None;
    }
    let breaks = heading.char_indices().filter(|(_, c)| !c.is_alphanumeric()).map(|(at, _)| at);
    let is_outside_brackets = |&at: &usize| !heading[..at].contains(['(', '[']);
    std::iter::once(0)
        .chain(breaks)
        .filter(is_outside_brackets)
        .find_map(|at| unit_in_tail(&heading[at..]))
}

/// The unit in ` (h)`, ` [1/h]`, ` in hours`, `, km` or `_us`.
pub fn unit_in_tail(tail: &str) -> Option<Amount> {
    let tail = tail
        .trim_matches(|c: char| c.is_whitespace() || "()[],:_-".contains(c))
        .replace(['_', '\n'], " ");
    let tail = tail.to_lowercase();
    match tail.strip_prefix("in ").unwrap_or(&tail) {
        "h:mm" | "hh:mm" | "h:mm:ss" | "hh:mm:ss" => Some(Amount::new(1.0, Unit::HOURS)),
        // These more often name a row's period, as in `failures (per month)`.
        unit if unit.contains("week") || unit.contains("month") => None,
        unit => number::unit(unit),
    }
}

/// What follows `name` at the start of `heading`, if a word ends there.
fn after<'a>(heading: &'a str, name: &str) -> Option<&'a str> {
    let mut letters = heading.char_indices().filter(|(_, c)| c.is_alphanumeric());
    let mut last = (0, ' ');
    for wanted in name.chars().filter(|c| c.is_alphanumeric()) {
        last = letters.next().filter(|(_, c)| c.eq_ignore_ascii_case(&wanted))?;
    }
    let tail = heading.get(last.0 + last.1.len_utf8()..)?;
    let goes_on = tail
        .starts_with(|c: char| c.is_alphanumeric() && !(c.is_uppercase() && last.1.is_lowercase()));
    (!goes_on).then_some(tail)
}
