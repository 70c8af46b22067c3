//! Walks the XML that other tools write, a tag at a time. A DTD is passed over, and never fetched.

use super::{Cursor, File, Finding};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;
use std::sync::Arc;

const MOST_NESTING: usize = 256;

pub struct Tag<'a> {
    /// Without its prefix.
    pub name: &'a str,
    /// With their values trimmed.
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
    /// How many elements are around it.
    pub depth: usize,
    /// Where it starts in the file's text.
    pub offset: usize,
}

impl Tag<'_> {
    /// Empty if it has no such attribute.
    pub fn get(&self, key: &str) -> &str {
        self.attributes.iter().find(|(name, _)| *name == key).map_or("", |(_, value)| value)
    }

    pub fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| !self.get(key).is_empty())
    }
}

fn attributes<'a>(tag: &'a BytesStart) -> Result<Vec<(&'a str, Cow<'a, str>)>, quick_xml::Error> {
    let mut attributes = Vec::new();
    // The check for repeats takes quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute?;
        let value = match attribute.normalized_value(XmlVersion::Implicit1_0)? {
            Cow::Borrowed(value) => value.trim().into(),
            Cow::Owned(value) => value.trim().to_owned().into(),
        };
        attributes.push((attribute.key.into_inner(), value));
    }
    Ok(attributes)
}

pub enum Piece<'a> {
    Start(Tag<'a>),
    End(&'a str),
    Comment(&'a str),
    /// Character data, as it is written.
    Text(&'a str),
}

/// What a [`Piece::Text`] stands for.
pub fn unescaped(text: &str) -> Cow<'_, str> {
    match text.strip_prefix("<![CDATA[").and_then(|text| text.strip_suffix("]]>")) {
        Some(text) => text.into(),
        None => quick_xml::escape::unescape(text).unwrap_or(text.into()),
    }
}

/// A finding with no position is put at the piece that gave it.
pub fn walk(
    file: &Arc<File>,
    mut take: impl FnMut(Piece) -> Result<(), Finding>,
) -> Result<(), Finding> {
    let mut reader = Reader::from_str(&file.text);
    reader.config_mut().expand_empty_elements = true;
    let (name, mut depth) = (&file.name, 0);
    let malformed =
        |cause: quick_xml::Error| finding!(Syntax, "`{name}` is not well-formed XML: {cause}");
    loop {
        let offset = reader.buffer_position() as usize;
        let taken = match reader.read_event() {
            Err(cause) => Err(malformed(cause)),
            Ok(Event::Start(_)) if depth == MOST_NESTING => {
                Err(finding!(TooLarge, "`{name}` has more than {MOST_NESTING} levels"))
            }
            Ok(Event::Start(tag)) => attributes(&tag).map_err(malformed).and_then(|attributes| {
                let name = tag.local_name().into_inner();
                depth += 1;
                take(Piece::Start(Tag { name, attributes, depth: depth - 1, offset }))
            }),
            Ok(Event::End(tag)) => {
                depth = depth.saturating_sub(1);
                take(Piece::End(tag.local_name().as_ref()))
            }
            Ok(Event::Eof) if depth > 0 => Err(finding!(Syntax, "`{name}` is cut short")
                .hint("the run that wrote it may have been stopped")),
            Ok(Event::Eof) => return Ok(()),
            Ok(event) => {
                let text = file.text.get(offset..reader.buffer_position() as usize).unwrap_or("");
                match event {
                    Event::Comment(_) => {
                        take(Piece::Comment(text.trim_matches(['<', '!', '-', '>', ' '])))
                    }
                    Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                        take(Piece::Text(text))
                    }
                    _ => Ok(()),
                }
            }
        };
        taken.map_err(|finding| finding.or_at(&Cursor::new(file).advance(offset, 1)))?;
    }
}
