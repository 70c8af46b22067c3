//! Counts and lists in running text, for every layer that writes a sentence.

use std::fmt::Display;

/// "1 claim", "2 claims".
pub fn counted(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// "a", "a and b", "a, b and c", or past the first `most`, "a, b and 4 more".
pub fn listed(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// As [`listed`], with each name in backticks.
pub fn named(names: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    listed(names.into_iter().map(|name| format!("`{name}`")), most)
}

/// What ends a list of which only the first `most` are shown: " and 4 more", or nothing.
pub fn and_more(all: usize, most: usize) -> String {
    if all > most { format!(" and {} more", all - most) } else { String::new() }
}

/// What ends the caption of such a table: ": the first 100 of 340", or nothing.
pub fn the_first(most: usize, all: usize) -> String {
    if all > most { format!(": the first {most} of {all}") } else { String::new() }
}

pub fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// Clauses as one sentence, with only the first few of many.
pub fn sentence(clauses: &[impl Display]) -> String {
    const MOST: usize = 4;
    let shown: Vec<_> = clauses.iter().take(MOST).map(ToString::to_string).collect();
    let end = if shown.is_empty() { "" } else { "." };
    capitalised(&shown.join("; ")) + &and_more(clauses.len(), MOST) + end
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_says_how_many_it_leaves_out() {
        let lists = [0, 1, 2, 3, 7].map(|length| listed(1..=length, 3));
        assert_eq!(lists, ["", "1", "1 and 2", "1, 2 and 3", "1, 2, 3 and 4 more"]);
    }
}
