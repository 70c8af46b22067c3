//! Measures and wraps text without a font at hand.

use unicode_width::UnicodeWidthChar;

use super::canvas::Font;

/// The size of ordinary text, and the distance between its lines, in pixels.
pub const BODY: f64 = 11.0;
pub const LINE: f64 = 13.0;

/// Advances of printable ASCII in Helvetica, Arial and Liberation Sans, in hundredths of an em, rounded up.
const ADVANCES: [u8; 95] = [
    28, 28, 36, 56, 56, 89, 67, 20, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
    56, 56, 28, 28, 59, 59, 59, 56, 102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73,
    78, 67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 28, 28, 28, 47, 56, 34, 56, 56, 50, 56, 56, 28,
    56, 56, 23, 23, 50, 23, 84, 56, 56, 56, 56, 34, 50, 28, 56, 50, 73, 50, 50, 50, 34, 26, 34, 59,
];

fn advance(character: char) -> f64 {
    match (character, character.width()) {
        (' '..='~', _) => f64::from(ADVANCES[character as usize - 32]) / 100.0,
        ('…' | '—', _) | (_, Some(2)) => 1.0,
        (_, Some(0)) => 0.0,
        _ if character.is_uppercase() => 0.78,
        _ => 0.6,
    }
}

pub fn ems(text: &str) -> f64 {
    text.chars().map(advance).sum()
}

/// The width of the widest line.
pub fn widest(lines: &[String], font: Font) -> f64 {
    lines.iter().map(|line| font.width(line)).fold(0.0, f64::max)
}

/// The longest start of `text` within `width`, and at least one character.
fn head(text: &str, font: Font, width: f64) -> &str {
    let room = width / font.width("n") * advance('n');
    let mut used = 0.0;
    for (at, character) in text.char_indices() {
        used += advance(character);
        if used > room && at > 0 {
            return &text[..at];
        }
    }
    text
}

/// One line, cut short with an ellipsis if it is too wide.
pub fn shorten(text: &str, font: Font, width: f64) -> String {
    if head(text, font, width).len() == text.len() {
        return text.into();
    }
    format!("{}…", head(text, font, width - font.size).trim_end())
}

/// Lines of at most `width`. Text beyond `most` lines is cut short with an ellipsis.
pub fn wrap(text: &str, font: Font, width: f64, most: usize) -> Vec<String> {
    flow(text, font, &vec![width; most]).0
}

/// Fills lines of the given widths, and says whether all of the text went in with no word broken.
pub fn flow(text: &str, font: Font, widths: &[f64]) -> (Vec<String>, bool) {
    let (mut lines, mut rest, mut whole) = (Vec::new(), text.trim(), true);
    for (index, &width) in widths.iter().enumerate() {
        if rest.is_empty() {
            break;
        }
        let fits = head(rest, font, width);
        let end = match fits.find('\n') {
            Some(end) => end,
            None if rest[fits.len()..].chars().next().is_none_or(char::is_whitespace) => fits.len(),
            None => fits
                .rfind(' ')
                .or_else(|| fits.rfind(['-', '_', '/', '.', '*']).map(|at| at + 1))
                .unwrap_or_else(|| {
                    whole = false;
                    fits.len()
                }),
        };
        // The 3 of "SIL 3" is not left on a line by itself.
        let is_stray = (1..=2)
            .contains(&rest[end..].trim_start_matches(' ').split('\n').next().map_or(0, str::len));
        let end = rest[..end]
            .rfind(' ')
            .filter(|_| is_stray && rest[end..].starts_with(' '))
            .unwrap_or(end);
        let line = rest[..end].trim_end();
        rest = rest[end..].trim_start();
        let cut = index + 1 == widths.len() && !rest.is_empty();
        lines.push(if cut {
            format!("{}…", head(line, font, width - font.size))
        } else {
            line.into()
        });
    }
    (lines, whole && rest.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_keeps_every_word_and_stays_within_the_width() {
        let text = "Channel A misses a deadline less than once in 1000 hours of a_very_long_identifier_indeed 安全性の議論";
        for width in [40.0, 75.0, 120.0, 400.0] {
            let lines = wrap(text, Font::BODY, width, 100);
            assert!(widest(&lines, Font::BODY) <= width + 1e-9);
            assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
        }
    }

    #[test]
    fn text_that_is_cut_says_so() {
        assert_eq!(wrap("one\ntwo\nthree", Font::BODY, 100.0, 2), ["one", "two…"]);
        assert_eq!(shorten("short", Font::BODY, 100.0), "short");
        assert!(shorten(&"long ".repeat(50), Font::BODY, 100.0).ends_with('…'));
    }
}
