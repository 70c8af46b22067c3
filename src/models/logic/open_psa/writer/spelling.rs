//! Numbers, labels and names as Open-PSA accepts them.

use crate::source::xml::Xml;
use std::collections::BTreeMap;

impl Xml {
    /// An element that has only a name, such as a reference.
    pub(super) fn name(&mut self, tag: &str, name: &str) {
        self.empty(tag, &[("name", name)]);
    }

    /// Opens a definition.
    pub(super) fn define(&mut self, what: &str, name: &str, label: &str) {
        self.open(&format!("define-{what}"), &[("name", name)]);
        self.label(label);
    }

    /// With the digits that read back as the same number.
    pub(super) fn number(&mut self, number: f64) {
        self.empty("float", &[("value", &format!("{:?}", number.clamp(f64::MIN, f64::MAX)))]);
    }

    pub(super) fn label(&mut self, text: &str) {
        // XML has no way to hold these.
        let words = text.split(|letter: char| {
            letter.is_control() || matches!(letter, ' ' | '\u{fffe}' | '\u{ffff}')
        });
        let text = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        if !text.is_empty() {
            self.text("label", &[], &text);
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
