//! Prints running text as Markdown. It stays on one line, so that it fits in a table's cell.

use super::address::anchor;
use super::tree::{Inline, Style, item_mark};
use crate::output::words::Tone;

pub fn print(inlines: &[Inline], out: &mut String) {
    for inline in inlines {
        match inline {
            Inline::Text(text) | Inline::Figures(text) => escape(text, out),
            Inline::Code(text) | Inline::Digest(text) => code(text, out),
            Inline::Entry(id) => link(&format!("#{}", anchor(id)), |out| escape(id, out), out),
            Inline::Status(tone, word) => {
                out.push_str(match tone {
                    Tone::Good => "✓\u{a0}",
                    Tone::Open => "○\u{a0}",
                    Tone::Stale => "△\u{a0}",
                    Tone::Bad => "✗\u{a0}",
                });
                escape(word, out);
            }
            Inline::Break => line_break(out),
            Inline::Span(span) => styled(&span.0, |out| print(&span.1, out), out),
        }
    }
}

fn styled(style: &Style, inside: impl FnOnce(&mut String), out: &mut String) {
    let (open, close) = match style {
        Style::Strong => ("**", "**"),
        Style::Emphasis => ("*", "*"),
        Style::Link(anchor) => return link(&format!("#{anchor}"), inside, out),
        Style::Url(address) => return link(&address.replace('&', "&amp;"), inside, out),
        Style::List { ends_text, .. } => ("", if *ends_text { "" } else { "<br>" }),
        Style::Aside => (if out.is_empty() { "" } else { "<br>" }, ""),
        Style::Item { number } => {
            line_break(out);
            escape(&item_mark(*number), out);
            (" ", "")
        }
    };
    out.push_str(open);
    inside(out);
    out.push_str(close);
}

fn line_break(out: &mut String) {
    out.push_str(if out.is_empty() { "" } else { "<br>" });
}

fn link(target: &str, inside: impl FnOnce(&mut String), out: &mut String) {
    // An exclamation mark before it would turn it into an image.
    if out.ends_with('!') {
        out.insert(out.len() - 1, '\\');
    }
    out.push('[');
    inside(out);
    out.extend(["](", target, ")"]);
}

fn code(text: &str, out: &mut String) {
    // Nothing can be escaped between backticks.
    let needs_escape = |c: char| "`|<".contains(c) || c.is_control();
    if text.trim().is_empty() || out.ends_with('`') || text.contains(needs_escape) {
        return escape(text, out);
    }
    out.extend(["`", text, "`"]);
}

pub fn escape(text: &str, out: &mut String) {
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_markdown_reader_gets_the_text_back(original in "[!-~]{1,3}( ?[!-/:-@\\[-`{-~a1]){0,12}") {
            let mut escaped = String::new();
            escape(&original, &mut escaped);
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
