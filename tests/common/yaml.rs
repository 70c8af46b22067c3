//! YAML for tests that must see it as other tools do.

use saphyr_parser::{Event, Parser, ScalarStyle};
use serde_json::Value;
use std::collections::BTreeMap;

/// YAML as other tools read it, with numbers and flags typed.
pub fn typed(text: &str) -> Value {
    let (mut open, mut anchors) = (vec![(0, Vec::<Value>::new())], BTreeMap::new());
    for event in Parser::new_from_str(text) {
        let (anchor, value) = match event.unwrap().0 {
            Event::Scalar(text, ScalarStyle::Plain, anchor, _) if matches!(&*text, "" | "~") => {
                (anchor, Value::Null)
            }
            Event::Scalar(text, ScalarStyle::Plain, anchor, _) => {
                (anchor, serde_json::from_str(&text).unwrap_or(text.as_ref().into()))
            }
            Event::Scalar(text, _, anchor, _) => (anchor, text.as_ref().into()),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((anchor, Vec::new()));
                continue;
            }
            Event::SequenceEnd => open.pop().map(|(anchor, items)| (anchor, items.into())).unwrap(),
            Event::MappingEnd => {
                let (anchor, items) = open.pop().unwrap();
                let pairs = items.chunks(2).flat_map(|pair| {
                    match (pair[0].as_str(), pair[1].as_object()) {
                        (Some("<<"), Some(merged)) => merged.clone().into_iter().collect(),
                        (key, _) => {
                            vec![(key.map_or(pair[0].to_string(), String::from), pair[1].clone())]
                        }
                    }
                });
                (anchor, pairs.collect())
            }
            Event::Alias(anchor) => (0, Value::clone(&anchors[&anchor])),
            _ => continue,
        };
        anchors.insert(anchor, value.clone());
        open.last_mut().unwrap().1.push(value);
    }
    open[0].1.pop().unwrap_or_default()
}
