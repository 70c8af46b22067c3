//! Running text for a terminal.

use crate::cli::console::{Console, PLAIN, STRONG};
use crate::source::wrap::wrapped;
use unicode_width::UnicodeWidthStr;

/// Longer lines are hard to read, however wide the terminal is.
const WIDEST: usize = 96;

pub fn heading(console: &mut Console, text: &str) {
    console.end();
    console.print(STRONG, text).end();
}

/// Wraps `text`, with `lead` before its first line and as much space before the others.
pub fn paragraph(console: &mut Console, lead: &str, text: &str) {
    let (margin, width) = (lead.width(), console.width.min(WIDEST));
    console.print(PLAIN, lead);
    for (index, line) in wrapped(text, width.saturating_sub(margin)).iter().enumerate() {
        if index > 0 {
            console.end();
            console.print(PLAIN, &" ".repeat(margin));
        }
        console.print(PLAIN, line);
    }
    console.end();
}

/// Terms, each with its explanation beside it.
pub fn glossary<'a>(console: &mut Console, rows: impl IntoIterator<Item = (&'a str, &'a str)>) {
    let rows: Vec<_> = rows.into_iter().collect();
    let widest = rows.iter().map(|(term, _)| term.width()).max().unwrap_or(0);
    for (term, text) in rows {
        paragraph(console, &format!("  {term}{}  ", " ".repeat(widest - term.width())), text);
    }
}
