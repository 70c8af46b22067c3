//! Running text for a terminal.

use crate::output::terminal::{PLAIN, STRONG, Screen};
use crate::source::wrap::wrapped;
use unicode_width::UnicodeWidthStr;

/// Longer lines are hard to read, however wide the terminal is.
const WIDEST: usize = 96;

pub fn heading(screen: &mut Screen, text: &str) {
    screen.end();
    screen.print(STRONG, text).end();
}

/// Wraps `text`, with `lead` before its first line and as much space before the others.
pub fn paragraph(screen: &mut Screen, lead: &str, text: &str) {
    let (margin, width) = (lead.width(), screen.width.min(WIDEST));
    screen.print(PLAIN, lead);
    for (index, line) in wrapped(text, width.saturating_sub(margin)).iter().enumerate() {
        if index > 0 {
            screen.end();
            screen.print(PLAIN, &" ".repeat(margin));
        }
        screen.print(PLAIN, line);
    }
    screen.end();
}

/// Terms, each with its explanation beside it.
pub fn glossary(
    screen: &mut Screen,
    rows: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
) {
    let rows: Vec<_> = rows.into_iter().collect();
    let widest = rows.iter().map(|(term, _)| term.as_ref().width()).max().unwrap_or(0);
    for (term, text) in &rows {
        let (term, text) = (term.as_ref(), text.as_ref());
        paragraph(screen, &format!("  {term}{}  ", " ".repeat(widest - term.width())), text);
    }
}
