//! The words beside a row's figures.

use super::record::Record;

const TOTALS: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "subtotals",
    "sub-total",
    "sum",
    "overall",
    "summe",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "zwischensumme",
    "somme",
    "sous-total",
    "totale",
    "totaal",
    "totalt",
    "summa",
    "suma",
    "итого",
    "всего",
    "合計",
    "合计",
    "小計",
    "小计",
    "总计",
    "σ",
    "∑",
];
const STATISTICS: &[&str] =
    &["average", "avg", "mean", "median", "mittelwert", "max", "maximum", "min", "minimum"];

/// What a row's cells say of it, apart from its figures.
#[derive(Clone, Copy, PartialEq)]
pub enum Caption {
    None,
    /// A date, a run's number, `Rig 2`.
    Numbered,
    Worded,
    /// `Total`, `Grand total` or `March total` stands before the figures.
    Total,
    /// `Total` stands after them, where it could also be the extent of a loss.
    TotalAside,
    Statistic,
    /// Its one cell stands apart from the rows above.
    Remark,
}

impl Caption {
    pub fn of(record: &Record, figures: &[usize]) -> Self {
        let first = record.filled().next().map_or("", |(_, text)| text);
        let mut words = first.split([' ']);
        if words.next().into_iter().chain(words.next_back()).any(|word| is(word, TOTALS)) {
            return Self::Total;
        }
        if is(first, STATISTICS) {
            return Self::Statistic;
        }
        let mut others = record.filled().filter(|(field, _)| !figures.contains(field)).peekable();
        let Some(&(_, name)) = others.peek() else { return Self::None };
        match others.find(|(_, text)| is(text, TOTALS)) {
            Some((field, _)) if figures.iter().all(|&figure| field < figure) => Self::Total,
            Some(_) => Self::TotalAside,
            None if name.bytes().any(|byte| byte.is_ascii_digit()) => Self::Numbered,
            None => Self::Worded,
        }
    }

    pub fn is_total(self) -> bool {
        self == Self::Total
    }
}

pub fn is_word_for_total(text: &str) -> bool {
    is(text, TOTALS)
}

/// Whether a cell is one of these words, in any letter case.
fn is(text: &str, list: &[&str]) -> bool {
    if text.as_bytes().first().is_some_and(u8::is_ascii_digit) {
        return false;
    }
    let word = text.trim_matches([':', '.', '*', '(', ')', ' ']);
    if word.len() > 16 || word.starts_with(|c: char| c.is_ascii_digit()) {
        false
    } else if word.is_ascii() {
        list.iter().any(|known| known.eq_ignore_ascii_case(word))
    } else {
        list.contains(&word.to_lowercase().as_str())
    }
}
