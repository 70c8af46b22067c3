//! Text for a terminal, with anything that it would act on made harmless.

pub mod diagnostic;
mod tree;
mod values;
mod verdict;

use crate::assess::Assessment;
use crate::exhibit::{Exhibit, Table};
use crate::source::text::is_harmful;
use anstyle::{AnsiColor, Style};
use comfy_table::{ContentArrangement, presets};
use std::borrow::Cow;
use std::fmt::Write as _;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const UNSURE: Style = AnsiColor::Yellow.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();

pub struct Screen {
    /// In columns.
    pub width: usize,
    pub colour: bool,
    pub text: String,
}

impl Screen {
    /// Adds text to the current line.
    pub fn print(&mut self, style: Style, text: &str) -> &mut Self {
        if self.colour && !text.is_empty() {
            // Writing to a string cannot fail.
            let _ = write!(self.text, "{style}{}{style:#}", harmless(text));
        } else {
            self.text.push_str(&harmless(text));
        }
        self
    }

    /// Starts a line with PASS or FAIL.
    pub fn outcome(&mut self, passes: bool) -> &mut Self {
        if passes { self.print(GOOD.bold(), "PASS") } else { self.print(BAD.bold(), "FAIL") }
    }

    pub fn end(&mut self) {
        self.text.push('\n');
    }

    pub fn line(&mut self, text: &str) {
        self.print(PLAIN, text).end();
    }

    /// Adds text that is already safe and laid out, such as a schema or CSV.
    pub fn verbatim(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn table(&mut self, table: &Table) {
        if !table.title.is_empty() {
            self.print(STRONG, &table.title).end();
        }
        let mut drawn = comfy_table::Table::new();
        let width = u16::try_from(self.width).unwrap_or(u16::MAX);
        drawn.load_style(presets::UTF8_FULL_CONDENSED.with_rounded_corners());
        drawn.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
        drawn.set_header(table.columns.iter().map(|column| harmless(column)));
        drawn.add_rows(table.rows.iter().map(|row| row.iter().map(|cell| harmless(cell))));
        drawn.lines().for_each(|line| self.line(&line));
    }

    /// Prints text and tables. Plots and diagrams are for reports.
    pub fn exhibit(&mut self, exhibit: &Exhibit) {
        match exhibit {
            Exhibit::Text(text) => self.line(text),
            Exhibit::Table(table) => self.table(table),
            _ => {}
        }
    }

    /// Prints the day of a dated case, and starts a line with what makes a run hypothetical.
    /// Whether anything does.
    pub fn hypothetical(&mut self, assessment: &Assessment) -> bool {
        if let Some(day) = assessment.options.day.filter(|day| !day.as_of) {
            self.print(FAINT, &format!("Assessed on {}.", day.date)).end();
        }
        let hypotheses = assessment.hypotheses();
        if !hypotheses.is_empty() {
            self.print(UNSURE.bold(), &format!("HYPOTHETICAL ({}) ", hypotheses.join(", ")));
        }
        !hypotheses.is_empty()
    }
}

/// The text on one line, with nothing in it that a terminal would act on.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) || !text.contains(is_harmful) {
        return text.into();
    }
    let substitute = |c: char| if c.is_whitespace() { ' ' } else { '\u{fffd}' };
    text.chars().map(|c| if is_harmful(c) { substitute(c) } else { c }).collect()
}
