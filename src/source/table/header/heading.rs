//! What one cell of a header says: which column it names, and in what unit.

use crate::source::table::record::narrowed;
use crate::source::table::{Column, number};
use crate::units::{Amount, Unit};

/// Before a unit, these still leave a plain amount: `flight hours`. `Planned` and `total` do not.
const IN_USE: [&str; 8] =
    ["operating", "operation", "operational", "test", "run", "running", "flight", "service"];

/// Alone, these head a column that numbers its rows, or of minima. They are not its unit.
const NOT_AMOUNTS: [&str; 14] = [
    "year", "yr", "day", "d", "hour", "minute", "min", "second", "cycle", "demand", "mile", "fit",
    "%", "percent",
];

#[derive(Clone, Copy)]
pub struct Match {
    pub unit: Option<Amount>,
    /// Gives way to a header that is the column's very name.
    pub weak: bool,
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
    std::iter::once(&column.name).chain(column.aliases).find_map(|name| {
        let tail = after(heading, name)?;
        let unit = unit_in_tail(tail);
        let is_remark = tail.trim_start().starts_with(['(', '[']) && tail.ends_with([')', ']']);
        if unit.is_none() && !is_remark && tail.contains(|c: char| c.is_alphanumeric()) {
            return None;
        }
        // `failures per hour` beside `failures` is not a second count.
        let weak = unit.is_some() && !column.measured;
        let unit = unit.or_else(|| column.measured.then(|| unit_of(heading)).flatten());
        Some(Match { unit, weak })
    })
}

/// A header that is nothing but the unit of an amount: `hours`, `km`, `Operating hours [h]`.
pub fn names_an_amount(heading: &str) -> Option<Match> {
    let heading = &*narrowed(heading);
    let rest = IN_USE.iter().find_map(|word| after(heading, word)).unwrap_or(heading);
    let (name, tail) =
        rest.split_at(rest.find(['(', '[']).filter(|&at| at > 0).unwrap_or(rest.len()));
    let name = name.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    let one = Unit::named(&name).filter(|_| !NOT_AMOUNTS.contains(&name.as_str()))?;
    // `Hours (x1000)` must not pass as hours.
    let unit = if tail.is_empty() { one } else { unit_in_tail(tail)? };
    Some(Match { unit: Some(unit), weak: true })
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
