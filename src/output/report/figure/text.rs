//! Fits text into the shapes of a drawing.

use super::canvas::{Canvas, Font, Point};
use super::metrics::{LINE, advance};
use crate::exhibit::Node;
use crate::source::wrap::{self, line_end};

/// The label of a diagram's node, over its detail in smaller type.
pub struct Inscription {
    label: Vec<String>,
    detail: Vec<String>,
    pub size: Point,
}

impl Inscription {
    pub fn new(node: &Node, width: f64, most_lines: [usize; 2]) -> Self {
        let label = wrap_name(&node.label, Font::BODY, width, most_lines[0]);
        let detail = wrap(&node.detail, Font::SMALL, width, most_lines[1]);
        let width = widest(&label, Font::BODY).max(widest(&detail, Font::SMALL));
        Self { size: (width, (label.len() + detail.len()) as f64 * LINE), label, detail }
    }

    pub fn draw(&self, canvas: &mut Canvas, (x, middle): Point) {
        let below = canvas.lines((x, middle - self.size.1 / 2.0), &self.label, Font::BODY);
        canvas.lines((x, below), &self.detail, Font::SMALL);
    }
}

/// The width of the widest line.
pub fn widest(lines: &[String], font: Font) -> f64 {
    lines.iter().map(|line| font.width(line)).fold(0.0, f64::max)
}

fn head(text: &str, font: Font, width: f64) -> &str {
    wrap::head(text, width / font.width("n") * advance('n'), advance)
}

/// One line. If it is too wide its middle is left out, since names often differ only at their end.
pub fn shorten(text: &str, font: Font, width: f64) -> String {
    if head(text, font, width).len() == text.len() {
        return text.into();
    }
    let half = (width - font.size) / 2.0;
    format!("{}…{}", head(text, font, half).trim_end(), tail(text, font, half).trim_start())
}

fn tail(text: &str, font: Font, width: f64) -> &str {
    let backwards: String = text.chars().rev().collect();
    &text[text.len() - head(&backwards, font, width).len()..]
}

/// As [`wrap`], but a name that is too long keeps its end.
pub fn wrap_name(name: &str, font: Font, width: f64, most: usize) -> Vec<String> {
    let mut lines = wrap(name, font, width, most + 1);
    if lines.len() > most {
        lines.truncate(most.saturating_sub(1));
        lines.push(match most {
            1 => shorten(name, font, width),
            _ => format!("…{}", tail(name, font, width - font.size).trim_start()),
        });
    }
    lines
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
        let end = line_end(rest, fits).or_else(|| Some(fits.rfind(['-', '_', '/', '.', '*'])? + 1));
        whole &= end.is_some();
        let end = end.unwrap_or(fits.len());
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
    }

    #[test]
    fn a_name_that_is_cut_keeps_both_its_ends() {
        let name = format!("SYS-{}0001", "BRAKE-".repeat(50));
        for most in [1, 3] {
            let lines = wrap_name(&name, Font::BODY, 100.0, most);
            assert!(lines.len() == most && widest(&lines, Font::BODY) <= 100.0);
            let text = lines.concat();
            assert!(text.starts_with("SYS-") && text.contains('…') && text.ends_with("0001"));
        }
    }
}
