//! How wide running text is, by which tables share out their width.

use super::html;
use super::tree::{Format, Inline, Markup, Style};
use super::typst::LONGEST_WORD;
use crate::output::report::figure::ems;

/// In ems.
#[derive(Default)]
pub struct Widths {
    pub longest_line: f64,
    pub longest_word: f64,
    this_line: f64,
}

impl Widths {
    pub fn of<'a>(cells: impl Iterator<Item = &'a Markup>) -> Self {
        let mut widths = Self::default();
        for cell in cells {
            widths.this_line = 0.0;
            widths.add(&cell.inlines, 1.0, cell.format);
        }
        widths
    }

    /// In a type that is `weight` times as wide as usual.
    fn add(&mut self, inlines: &[Inline], weight: f64, format: Format) {
        for inline in inlines {
            match inline {
                Inline::Figures(text) if format == Format::Html => {
                    html::words(text).for_each(|word| self.text(word, weight));
                }
                Inline::Text(text) | Inline::Figures(text) | Inline::Entry(text) => {
                    self.text(text, weight);
                }
                Inline::Code(text) => self.text(text, 1.15),
                Inline::Digest(_) => {
                    self.longest_line = self.longest_line.max(35.0);
                    self.longest_word = self.longest_word.max(35.0);
                }
                Inline::Status(_, word) => {
                    self.this_line += 1.2;
                    self.longest_word = self.longest_word.max(1.2 + 1.1 * ems(word));
                    self.text(word, 1.1);
                }
                Inline::Break => self.this_line = 0.0,
                Inline::Span(span) => {
                    if matches!(span.0, Style::Aside | Style::Item { .. }) {
                        self.this_line = 0.0;
                    }
                    let weight = if matches!(span.0, Style::Strong) { 1.1 } else { weight };
                    self.add(&span.1, weight, format);
                }
            }
        }
    }

    fn text(&mut self, text: &str, weight: f64) {
        for word in text.split_inclusive(' ') {
            let width = weight * ems(word);
            self.this_line += width;
            // Longer words are broken.
            let part = if word.len() > LONGEST_WORD + 1 { width.min(11.0) } else { width };
            self.longest_word = self.longest_word.max(part);
        }
        self.longest_line = self.longest_line.max(self.this_line);
    }
}
