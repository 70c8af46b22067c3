//! Indented XML, and names that Open-PSA accepts.

use std::collections::BTreeMap;

use quick_xml::escape::escape;

pub(super) struct Xml {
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

    pub fn into_text(self) -> String {
        self.text
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(self.margin + self.open.len()));
    }

    fn tag(&mut self, name: &str, attributes: &[(&str, &str)], end: &str) {
        let attributes =
            attributes.iter().map(|&(key, value)| format!(" {key}=\"{}\"", escape(value)));
        self.line(&format!("<{name}{}{end}", attributes.collect::<Vec<_>>().concat()));
    }

    pub fn open(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.tag(name, attributes, ">");
        self.open.push(name.into());
    }

    pub fn close(&mut self) {
        if let Some(name) = self.open.pop() {
            self.line(&format!("</{name}>"));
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

    /// With the digits that read back as the same number.
    pub fn number(&mut self, number: f64) {
        self.empty("float", &[("value", &format!("{:?}", number.clamp(f64::MIN, f64::MAX)))]);
    }

    pub fn label(&mut self, text: &str) {
        // XML has no way to hold these.
        let words = text.split(|letter: char| {
            letter.is_control() || matches!(letter, ' ' | '\u{fffe}' | '\u{ffff}')
        });
        let text = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        if !text.is_empty() {
            self.line(&format!("<label>{}</label>", escape(text)));
        }
    }
}

/// Each identifier in use, with the last number that was added to it to make another.
#[derive(Default)]
pub(super) struct Identifiers(BTreeMap<String, usize>);

impl Identifiers {
    /// The identifier nearest to `name` that is not in use.
    pub fn fresh(&mut self, name: &str) -> String {
        let stem = identifier(name);
        let mut name = stem.clone();
        while self.0.contains_key(&name) {
            let number = self.0.entry(stem.clone()).or_default();
            *number += 1;
            name = format!("{stem}-{}", *number + 1);
        }
        self.0.insert(name.clone(), 0);
        name
    }
}

/// Letters, digits and `_`, with single hyphens between them, and no digit first.
fn identifier(name: &str) -> String {
    let allowed = |letter: char| {
        letter.is_ascii_alphanumeric()
            || letter == '_'
            || (('À'..='ÿ').contains(&letter) && letter.is_alphabetic())
    };
    let joined = name
        .split(|letter| !allowed(letter))
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-");
    if joined.starts_with(|first: char| !first.is_ascii_digit()) {
        joined
    } else {
        format!("_{joined}")
    }
}
