//! Text in the markup of one report format. Everything that goes in is escaped.

mod escape;
mod prose;

use serde::{Serialize, Serializer};

use escape::LONGEST_WORD;
pub use escape::{anchor, path};
pub use prose::plain;

use super::figure::{ems, gsn::Tone};

/// What a report is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// One self-contained page.
    Html,
    /// A page for a git host, with its figures in a folder beside it.
    Markdown,
    /// Needs the `pdf` feature.
    Pdf,
}

/// A run of text that is built up piece by piece.
#[derive(Clone, Debug)]
pub struct Markup {
    format: Format,
    text: String,
    /// The width of the current line, in ems.
    column: f64,
    /// Those of the longest line and word, by which tables share out their width.
    pub longest_line: f64,
    pub longest_word: f64,
}

impl Serialize for Markup {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

/// The same piece of markup in HTML, Markdown and typst.
type Spelling = [&'static str; 3];

const STRONG: [Spelling; 2] = [["<strong>", "**", "#strong["], ["</strong>", "**", "];"]];
const EMPHASIS: [Spelling; 2] = [["<em>", "*", "#emph["], ["</em>", "*", "];"]];
const BREAK: Spelling = ["<br>", "<br>", "#linebreak();"];

impl Markup {
    pub fn new(format: Format) -> Self {
        Self { format, text: String::new(), column: 0.0, longest_line: 0.0, longest_word: 0.0 }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    fn tag(mut self, spelling: Spelling) -> Self {
        self.text.push_str(spelling[self.format as usize]);
        self
    }

    fn within(self, [open, close]: [Spelling; 2], inside: impl FnOnce(Self) -> Self) -> Self {
        inside(self.tag(open)).tag(close)
    }

    /// Makes room for text in a type that is `weight` times as wide as usual.
    fn measure(&mut self, text: &str, weight: f64) {
        for word in text.split_inclusive(' ') {
            let width = weight * ems(word);
            self.column += width;
            // Longer words are broken.
            let part = if word.len() > LONGEST_WORD + 1 { width.min(11.0) } else { width };
            self.longest_word = self.longest_word.max(part);
        }
        self.longest_line = self.longest_line.max(self.column);
    }

    /// Plain text.
    pub fn text(self, text: &str) -> Self {
        self.set(text, 1.0)
    }

    fn set(mut self, text: &str, weight: f64) -> Self {
        self.measure(text, weight);
        escape::text(self.format, text, &mut self.text);
        self
    }

    /// The tool's own words: names in backticks are code, and a figure such as `1e-3` stays on one line.
    pub fn words(mut self, text: &str) -> Self {
        let pieces = text.matches('`').count() + 1;
        for (index, piece) in text.splitn(if pieces % 2 == 1 { pieces } else { 1 }, '`').enumerate()
        {
            if index % 2 == 1 {
                self = self.code(piece);
            } else if self.format == Format::Html && piece.contains("e-") {
                for word in piece.split_inclusive(' ') {
                    let is_figure = word.len() < 24
                        && word.contains("e-")
                        && word.contains(|c: char| c.is_ascii_digit());
                    let (word, space) = word.split_at(word.trim_end().len());
                    self = match is_figure {
                        true => self
                            .tag(["<span class=\"whole\">", "", ""])
                            .text(word)
                            .tag(["</span>", "", ""]),
                        false => self.text(word),
                    }
                    .text(space);
                }
            } else {
                self = self.text(piece);
            }
        }
        self
    }

    pub fn strong(self, text: &str) -> Self {
        if text.trim().is_empty() {
            self
        } else {
            self.within(STRONG, |markup| markup.set(text.trim(), 1.1))
        }
    }

    pub fn code(mut self, text: &str) -> Self {
        if self.format != Format::Markdown {
            return self.within([["<code>", "", "#code["], ["</code>", "", "];"]], |markup| {
                markup.set(text, 1.15)
            });
        }
        // Nothing can be escaped between backticks.
        if text.trim().is_empty()
            || self.text.ends_with('`')
            || text.contains(|c: char| "`|<".contains(c) || c.is_control())
        {
            return self.text(text);
        }
        self.measure(text, 1.15);
        self.text.extend(["`", text, "`"]);
        self
    }

    /// A SHA-256 digest, with room to stay on one line.
    pub fn digest(mut self, hexadecimal: &str) -> Self {
        (self.longest_line, self.longest_word) = (35.0, 35.0);
        self.text.extend([
            ["<code class=\"digest\">", "`", "#code(\""][self.format as usize],
            hexadecimal,
        ]);
        self.tag(["</code>", "`", "\");"])
    }

    pub fn line_break(mut self) -> Self {
        self.column = 0.0;
        if self.is_empty() { self } else { self.tag(BREAK) }
    }

    /// A line of its own in smaller type, unless it would be empty.
    pub fn aside(mut self, inside: impl FnOnce(Self) -> Self) -> Self {
        let aside = inside(Self::new(self.format));
        if aside.is_empty() {
            return self;
        }
        if self.format == Format::Markdown {
            self = self.line_break();
        }
        self.column = 0.0;
        self.within([["<small>", "", "#aside["], ["</small>", "", "];"]], |markup| {
            markup.append(&aside)
        })
    }

    pub fn append(mut self, other: &Self) -> Self {
        self.text.push_str(&other.text);
        self.longest_line = self.longest_line.max(self.column + other.longest_line);
        self.longest_word = self.longest_word.max(other.longest_word);
        self.column += other.column;
        self
    }

    /// A link within the report. Anchors are of our own making and need no escaping.
    pub fn link(mut self, anchor: &str, text: &str) -> Self {
        self = match self.format {
            Format::Html => self.opening(["<a href=\"#", anchor, "\">"]),
            Format::Markdown => self.opening(["["]),
            Format::Pdf => self.opening(["#to(\"", anchor, "\")["]),
        }
        .text(text);
        if self.format == Format::Markdown {
            self.text.extend(["](#", anchor]);
        }
        self.tag(["</a>", ")", "];"])
    }

    /// Starts a link, which an exclamation mark before it must not turn into an image.
    fn opening<const N: usize>(mut self, markup: [&str; N]) -> Self {
        if self.format == Format::Markdown && self.text.ends_with('!') {
            self.text.insert(self.text.len() - 1, '\\');
        }
        self.text.extend(markup);
        self
    }

    /// The id of an entry, linked to where the report lists it.
    pub fn entry(self, id: &str) -> Self {
        self.link(&anchor(id), id)
    }

    /// Ids with commas between them, after a label unless there are none.
    pub fn entries<'a>(mut self, label: &str, ids: impl IntoIterator<Item = &'a str>) -> Self {
        for (index, id) in ids.into_iter().enumerate() {
            self = match index {
                0 if self.is_empty() || label.is_empty() => self.text(label),
                0 => self.text(" · ").text(label),
                _ => self.text(", "),
            }
            .entry(id);
        }
        self
    }

    /// An address, which is a link only if it is safe to follow.
    pub fn url(self, url: &str) -> Self {
        match escape::address(url) {
            Some(address) => self.open_url(&address).text(url).close_url(&address),
            None => self.text(url),
        }
    }

    fn open_url(self, address: &str) -> Self {
        let markup = match self.format {
            Format::Html => format!("<a href=\"{}\">", address.replace('&', "&amp;")),
            Format::Markdown => "[".into(),
            Format::Pdf => format!("#link(\"{address}\")["),
        };
        self.opening([&markup])
    }

    fn close_url(mut self, address: &str) -> Self {
        if self.format == Format::Markdown {
            self.text += &format!("]({})", address.replace('&', "&amp;"));
        }
        self.tag(["</a>", "", "];"])
    }

    /// A word with its sign and colour.
    pub fn status(mut self, tone: Tone, word: &str) -> Self {
        let open = match tone {
            Tone::Good => ["<b class=\"good\">", "✓\u{a0}", "#status(\"good\")["],
            Tone::Open => ["<b class=\"open\">", "○\u{a0}", "#status(\"open\")["],
            Tone::Stale => ["<b class=\"stale\">", "△\u{a0}", "#status(\"stale\")["],
            Tone::Bad => ["<b class=\"bad\">", "✗\u{a0}", "#status(\"bad\")["],
        };
        self.column += 1.2;
        self.longest_word = self.longest_word.max(1.2 + 1.1 * ems(word));
        self.within([open, ["</b>", "", "];"]], |markup| markup.set(word, 1.1))
    }
}

impl Format {
    /// How tera escapes a plain field.
    pub(super) fn escaper(self) -> tera::EscapeFn {
        fn write(format: Format, text: &str, out: &mut dyn std::io::Write) -> std::io::Result<()> {
            let mut escaped = String::new();
            escape::text(format, text, &mut escaped);
            out.write_all(escaped.as_bytes())
        }
        match self {
            Self::Html => |text, out| write(Self::Html, text, out),
            Self::Markdown => |text, out| write(Self::Markdown, text, out),
            Self::Pdf => |text, out| write(Self::Pdf, text, out),
        }
    }
}
