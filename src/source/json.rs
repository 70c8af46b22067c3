//! JSON as the tree that YAML gives. Unlike `serde_json`'s own, it keeps positions, and refuses a
//! key that is written twice.

use super::yaml::{Content, Node};
use super::{Cursor, File, Finding};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MOST_NODES: usize = 8_000_000;
const MOST_NESTING: usize = 128;

pub fn parse(file: &Arc<File>) -> Result<Node, Finding> {
    let text = &file.text;
    // All that follows can then count on a valid text.
    serde_json::from_str::<serde::de::IgnoredAny>(text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        finding!(Syntax, "`{}` is not valid JSON: {cause}", file.name).at(&file.at(
            error.line().max(1),
            error.column().max(1),
            1,
        ))
    })?;
    let (mut cursor, mut start, mut count) = (Cursor::new(file), 0, 0);
    // The nodes of all open lists and maps, and where each one's own begin.
    let (mut nodes, mut open) = (Vec::new(), Vec::new());
    while let Some(&first) = text.as_bytes().get(start) {
        let token = &text[start..start + token_length(&text.as_bytes()[start..])];
        match first {
            b'[' | b'{' => open.push((cursor.advance(start, 1), nodes.len())),
            b']' | b'}' => {
                let Some((at, own)) = open.pop() else { break };
                let inner = nodes.drain(own..);
                let content =
                    if first == b']' { Content::List(inner.collect()) } else { map(inner)? };
                nodes.push(Node { at, content });
            }
            _ if is_between_values(first) => {}
            _ => {
                let at = cursor.advance(start, token.chars().count());
                nodes.push(Node { at, content: scalar(token) });
            }
        }
        count += usize::from(!is_between_values(first));
        if count > MOST_NODES || open.len() > MOST_NESTING {
            let limits = format!("{MOST_NODES} keys and values, or {MOST_NESTING} levels");
            let finding = finding!(TooLarge, "`{}` has more than {limits}", file.name);
            return Err(finding.at(&cursor.advance(start, 1)));
        }
        start += token.len();
    }
    Ok(nodes.pop().unwrap_or(Node { at: file.at(1, 1, 1), content: Content::Empty }))
}

fn is_between_values(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b",:]}".contains(&byte)
}

fn token_length(rest: &[u8]) -> usize {
    match rest[0] {
        b'"' => {
            let mut end = 1;
            while rest.get(end).is_some_and(|&byte| byte != b'"') {
                end += 1 + usize::from(rest[end] == b'\\');
            }
            rest.len().min(end + 1)
        }
        b' ' => rest.iter().take_while(|&&byte| byte == b' ').count(),
        first if is_between_values(first) || first == b'[' || first == b'{' => 1,
        _ => rest.iter().take_while(|&&byte| !is_between_values(byte)).count(),
    }
}

fn scalar(token: &str) -> Content {
    match token.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        Some(text) if text.contains('\\') => {
            Content::Text(serde_json::from_str::<String>(token).as_deref().unwrap_or(text).into())
        }
        None if token == "null" => Content::Empty,
        text => Content::Text(text.unwrap_or(token).into()),
    }
}

fn map(mut nodes: impl Iterator<Item = Node>) -> Result<Content, Finding> {
    let pairs: Arc<[_]> = std::iter::from_fn(|| nodes.next().zip(nodes.next())).collect();
    let mut lines = FxHashMap::with_capacity_and_hasher(pairs.len(), Default::default());
    for (key, _) in pairs.iter() {
        if let Some(line) = lines.insert(key.name(), key.at.line) {
            let finding = finding!(DuplicateId, "`{}` is written twice", key.name());
            return Err(finding.at(&key.at).hint(format!("the first is on line {line}")));
        }
    }
    Ok(Content::Map(pairs.clone()))
}
