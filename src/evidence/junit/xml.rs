//! Walks a JUnit file's XML, within limits.

use crate::codes::Code;
use crate::source::{File, Finding};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;
use std::sync::Arc;

const MOST_TESTS: usize = 2_000_000;
const MOST_NESTING: usize = 256;

pub struct Tag<'a> {
    pub name: &'a str,
    /// With their values trimmed.
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Tag<'a> {
    fn read(name: &'a str, tag: &'a BytesStart) -> Result<Self, quick_xml::Error> {
        let mut attributes = Vec::new();
        // The check for repeats takes quadratic time. Each is judged, so none hides another.
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = match attribute.normalized_value(XmlVersion::Implicit1_0)? {
                Cow::Borrowed(value) => value.trim().into(),
                Cow::Owned(value) => value.trim().to_owned().into(),
            };
            attributes.push((attribute.key.into_inner(), value));
        }
        Ok(Self { name, attributes })
    }

    /// Empty if it has no such attribute.
    pub fn get(&self, key: &str) -> &str {
        self.attributes.iter().find(|(name, _)| *name == key).map_or("", |(_, value)| value)
    }

    pub fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| !self.get(key).is_empty())
    }
}

pub enum Piece<'a> {
    Start(Tag<'a>),
    End(&'a str),
    Comment(&'a str),
    /// Character data, as it is written.
    Text(&'a str),
}

pub fn is_suite(element: &str) -> bool {
    matches!(element, "testsuites" | "testsuite")
}

pub fn walk(file: &Arc<File>, mut take: impl FnMut(Piece)) -> Result<(), Finding> {
    let mut reader = Reader::from_str(&file.text);
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut tests, mut has_root) = (0, 0, false);
    loop {
        let offset = reader.buffer_position() as usize;
        let refuse = |code, cause: String| {
            let before = &file.text[..file.text.floor_char_boundary(offset)];
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            Finding::new(code, format!("`{}` {cause}", file.name)).at(&file.at(
                before.matches('\n').count() + 1,
                column,
                1,
            ))
        };
        let malformed = |cause: quick_xml::Error| {
            refuse(Code::Syntax, format!("is not well-formed XML: {cause}"))
        };
        let not_junit = || {
            refuse(Code::Syntax, "is not JUnit XML".into())
                .hint("its outermost element must be `testsuites` or `testsuite`")
        };
        match reader.read_event().map_err(malformed)? {
            Event::Start(tag) => {
                let name = tag.local_name().into_inner();
                if depth == 0 && !is_suite(name) {
                    break Err(not_junit());
                }
                (depth, tests, has_root) =
                    (depth + 1, tests + usize::from(name == "testcase"), true);
                if depth > MOST_NESTING || tests > MOST_TESTS {
                    let cause =
                        format!("has more than {MOST_TESTS} tests or {MOST_NESTING} levels");
                    break Err(refuse(Code::TooLarge, cause));
                }
                take(Piece::Start(Tag::read(name, &tag).map_err(malformed)?));
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                take(Piece::End(tag.local_name().as_ref()));
            }
            Event::Eof if depth > 0 => {
                break Err(refuse(Code::Syntax, "is cut short".into())
                    .hint("the test run may have been stopped"));
            }
            Event::Eof if !has_root => break Err(not_junit()),
            Event::Eof => break Ok(()),
            event => {
                let text = file.text.get(offset..reader.buffer_position() as usize).unwrap_or("");
                match event {
                    Event::Comment(_) => {
                        take(Piece::Comment(text.trim_matches(['<', '!', '-', '>', ' '])))
                    }
                    Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                        take(Piece::Text(text))
                    }
                    _ => {}
                }
            }
        }
    }
}
