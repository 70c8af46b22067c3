//! Writes YAML that a person can go on to edit, and that any reader takes as it was meant.

use crate::source::yaml::{Content, Node};
use serde_json::{Map, Value};

/// Every scalar is text, as it is in a case.
pub fn value(node: &Node) -> Value {
    match &node.content {
        Content::Empty => Value::Null,
        Content::Text(text) => (**text).into(),
        Content::List(items) => items.iter().map(value).collect(),
        Content::Map(pairs) => pairs.iter().map(|(key, item)| (key.name(), value(item))).collect(),
    }
}

/// A document, with a blank line before each of its maps.
pub fn text(document: &Map<String, Value>) -> String {
    let mut text = String::new();
    for (key, value) in document {
        if value.is_object() && !text.is_empty() {
            text.push('\n');
        }
        pair(key, value, "", &mut text);
    }
    text
}

fn pair(key: &str, value: &Value, indent: &str, text: &mut String) {
    let inner = format!("{indent}  ");
    *text += &format!("{indent}{}:", scalar(key));
    match value {
        Value::Object(map) if !map.is_empty() => {
            text.push('\n');
            map.iter().for_each(|(key, value)| pair(key, value, &inner, text));
        }
        Value::Array(items) if items.iter().any(Value::is_object) => {
            text.push('\n');
            items.iter().for_each(|item| *text += &format!("{inner}- {}\n", flow(item)));
        }
        Value::String(lines) if is_block(lines) => {
            *text += if lines.ends_with('\n') { " |\n" } else { " |-\n" };
            for line in lines.lines() {
                *text += &format!("{}{line}\n", if line.is_empty() { "" } else { &inner });
            }
        }
        _ => *text += &format!(" {}\n", flow(value)),
    }
}

fn flow(value: &Value) -> String {
    let joined = |parts: Vec<String>| parts.join(", ");
    match value {
        Value::String(text) => scalar(text),
        Value::Array(items) => format!("[{}]", joined(items.iter().map(flow).collect())),
        Value::Object(map) => {
            let pairs = map.iter().map(|(key, value)| format!("{}: {}", scalar(key), flow(value)));
            format!("{{{}}}", joined(pairs.collect()))
        }
        other => other.to_string(),
    }
}

fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn is_block(text: &str) -> bool {
    let odd_ends = text.starts_with(char::is_whitespace) || text.ends_with("\n\n");
    let blank = |line: &str| !line.is_empty() && line.trim().is_empty();
    text.contains('\n')
        && !odd_ends
        && !text.lines().any(blank)
        && !text.contains(|c| c != '\n' && needs_escape(c))
}

fn scalar(text: &str) -> String {
    const TYPED: &[&str] = &["true", "false", "null", "yes", "no", "on", "off", "y", "n"];
    let is_plain = text.starts_with(char::is_alphabetic)
        && !text.ends_with(' ')
        && text.chars().all(|c| c.is_alphanumeric() || " _-./()'".contains(c))
        && !TYPED.contains(&text.to_lowercase().as_str());
    if is_plain {
        return text.into();
    }
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        _ if needs_escape(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use crate::source::{File, Findings, yaml};
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};
    use serde_json::json;

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_text_is_read_back(text in "([a1 \n\n\t\r:#'\"\\\\|>,~é\u{85}\u{2028}\\[{-]|null|no|<<<<<<<|---){0,8}") {
            let document = json!({"a": {"text": text, "list": [text, {"in": text}]}, text.clone() + "k": text});
            let written = super::text(document.as_object().unwrap());
            let read = yaml::parse(&File::new("f", "", &written), &mut Findings::default());
            prop_assert_eq!(read.as_ref().map(super::value), Some(document), "{}", written);
        }
    }
}
