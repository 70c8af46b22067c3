//! Keeps text, ids and addresses from becoming markup.

use std::fmt::Write;

use super::Format;
use crate::output::report::figure::Xml;

/// Typst does not break a word that is wider than its column, so longer ones get places to break.
pub const LONGEST_WORD: usize = 24;

pub fn text(format: Format, text: &str, out: &mut String) {
    match format {
        Format::Html => drop(write!(out, "{}", Xml(text))),
        Format::Markdown => markdown(text, out),
        Format::Pdf => typst(text, out),
    }
}

fn markdown(text: &str, out: &mut String) {
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let escaped = match character {
            '<' | '&' => {
                out.push_str(if character == '<' { "&lt;" } else { "&amp;" });
                continue;
            }
            // Four spaces would start a block of code.
            ' ' if out.is_empty() && after.starts_with(' ') => continue,
            '\\' | '`' | '*' | '[' | ']' | '|' | '~' | '$' | '#' => true,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            // These start a list or a quotation.
            '-' | '+' | '=' | '>' => out.trim_start().is_empty(),
            '.' | ')' => {
                let number = out.trim_start();
                (1..10).contains(&number.len())
                    && number.bytes().all(|byte| byte.is_ascii_digit())
                    && !after.starts_with(|c| c != ' ')
            }
            _ => false,
        };
        if escaped {
            out.push('\\');
        }
        out.push(if character.is_control() { ' ' } else { character });
    }
}

/// As a string literal, in which only the quote and the backslash mean anything.
fn typst(text: &str, out: &mut String) {
    if text.is_empty() {
        return;
    }
    out.push_str("#\"");
    for word in text.split_inclusive(' ') {
        let long = word.chars().count() > LONGEST_WORD;
        let mut run = 0;
        for character in word.chars() {
            if matches!(character, '"' | '\\') {
                out.push('\\');
            }
            out.push(if character.is_control() { ' ' } else { character });
            run += 1;
            if long && (run == 12 || matches!(character, '_' | '/')) {
                out.push('\u{200b}');
                run = 0;
            }
        }
    }
    out.push_str("\";");
}

/// The anchor of an entry. Different ids give different anchors.
pub fn anchor(id: &str) -> String {
    let mut anchor = String::from("id-");
    for byte in id.bytes() {
        match byte {
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => anchor.push(char::from(byte)),
            _ => drop(write!(anchor, "-{byte:02x}")),
        }
    }
    anchor
}

/// An http, https, mailto or relative address, with nothing left in it that could end a link.
pub fn address(url: &str) -> Option<String> {
    let first_part = url.split(['/', '?', '#']).next().unwrap_or_default();
    let safe = match first_part.split_once(':') {
        Some((scheme, _)) => {
            ["http", "https", "mailto"].iter().any(|known| scheme.eq_ignore_ascii_case(known))
        }
        None => !url.is_empty() && !url.starts_with("//"),
    };
    (safe && url.len() <= 2000).then(|| percent_encoded(url, b"-._~:/?#@!&+,;=%"))
}

/// A file's name, as part of an address.
pub fn path(name: &str) -> String {
    percent_encoded(name, b"-._")
}

fn percent_encoded(text: &str, kept: &[u8]) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || kept.contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

    use super::*;

    #[test]
    fn only_web_mail_and_relative_addresses_are_links() {
        for url in [
            "https://example.org/a?b=c",
            "HTTP://example.org",
            "mailto:a@example.org",
            "docs/plan.pdf#page=2",
        ] {
            assert_eq!(address(url).as_deref(), Some(url));
        }
        for url in [
            "javascript:alert(1)",
            " javascript:x",
            "java\tscript:x",
            "data:text/html,x",
            "file:///a",
            "//a",
            "",
        ] {
            assert_eq!(address(url), None, "{url}");
        }
        assert_eq!(address("a b\"(c)\\").as_deref(), Some("a%20b%22%28c%29%5C"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_markdown_reader_gets_the_text_back(original in "[!-~]{1,3}( ?[!-/:-@\\[-`{-~a1]){0,12}") {
            let mut escaped = String::new();
            markdown(&original, &mut escaped);
            let mut read = String::new();
            for event in Parser::new_ext(&escaped, Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH) {
                match event {
                    Event::Text(text) => read += &text,
                    other => prop_assert!(matches!(other, Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph)), "{other:?}"),
                }
            }
            prop_assert_eq!(read, original);
        }
    }
}
