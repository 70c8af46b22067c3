//! The one writer of XML, and the one way to escape text for it.

use std::fmt::{self, Display};

/// Text that is safe in the content and attributes of XML and HTML. XML 1.0 has no way to write
/// most control characters, so each becomes a space.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = 0;
        for (at, character) in self.0.char_indices() {
            let replacement = match character {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                '\u{fffe}' | '\u{ffff}' => " ",
                _ if character.is_control() => " ",
                _ => continue,
            };
            out.write_str(&self.0[written..at])?;
            out.write_str(replacement)?;
            written = at + character.len_utf8();
        }
        out.write_str(&self.0[written..])
    }
}

/// Indented XML, an element to a line.
pub struct Xml {
    text: String,
    open: Vec<String>,
    margin: usize,
}

impl Xml {
    pub fn document() -> Self {
        Self { text: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".into(), ..Self::at_depth(0) }
    }

    /// A piece that is to be appended inside so many elements.
    pub fn at_depth(margin: usize) -> Self {
        Self { text: String::new(), open: Vec::new(), margin }
    }

    pub fn append(&mut self, piece: &Self) {
        self.text += &piece.text;
    }

    /// Closes all that is still open.
    pub fn finish(mut self) -> String {
        (0..self.open.len()).for_each(|_| self.close());
        self.text
    }

    fn tag(&mut self, name: &str, attributes: &[(&str, &str)], end: &str) {
        self.text.extend([&"  ".repeat(self.margin + self.open.len()), "<", name]);
        let pair = |&(key, value): &(&str, &str)| format!(" {key}=\"{}\"", Escaped(value));
        self.text.extend(attributes.iter().map(pair));
        self.text.extend([end, "\n"]);
    }

    pub fn open(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.tag(name, attributes, ">");
        self.open.push(name.into());
    }

    pub fn close(&mut self) {
        if let Some(name) = self.open.pop() {
            self.tag(&format!("/{name}"), &[], ">");
        }
    }

    pub fn within(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.open(name, &[]);
        content(self);
        self.close();
    }

    pub fn empty(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.tag(name, attributes, "/>");
    }

    /// An element that holds text, whose line ends are kept.
    pub fn text(&mut self, name: &str, attributes: &[(&str, &str)], text: &str) {
        let lines: Vec<_> = text.split('\n').map(|line| Escaped(line).to_string()).collect();
        self.tag(name, attributes, &format!(">{}</{name}>", lines.join("\n")));
    }
}
