//! The one way to break text into lines, for terminals and drawings alike.

use unicode_width::UnicodeWidthChar;

/// The longest start of `text` within `room`, and at least one character.
pub fn head(text: &str, room: f64, width: impl Fn(char) -> f64) -> &str {
    let mut used = 0.0;
    let overflows = |&(at, character): &(usize, char)| {
        used += width(character);
        used > room && at > 0
    };
    text.char_indices().find(overflows).map_or(text, |(at, _)| &text[..at])
}

/// Where the first line of `text` ends, given its [`head`]. `None` if its first word is too long.
pub fn line_end(text: &str, head: &str) -> Option<usize> {
    let ends_word = text[head.len()..].chars().next().is_none_or(char::is_whitespace);
    head.find('\n').or(ends_word.then_some(head.len())).or_else(|| head.rfind(' '))
}

/// With one space between each two words.
pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Lines of at most so many columns of a terminal. A longer word gets a line to itself.
pub fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let words = one_line(text);
    let (mut lines, mut rest) = (Vec::new(), words.as_str());
    while !rest.is_empty() {
        let head = head(rest, columns as f64, |c| c.width().unwrap_or(1) as f64);
        let end = line_end(rest, head).or_else(|| rest.find(' ')).unwrap_or(rest.len());
        lines.push(rest[..end].trim_end().into());
        rest = rest[end..].trim_start();
    }
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn lines_are_filled_and_no_word_is_broken() {
        let lines = super::wrapped(" a bb\nccc overlong 安全 d", 4);
        assert_eq!(lines, ["a bb", "ccc", "overlong", "安全", "d"]);
    }
}
