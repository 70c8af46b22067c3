//! The manual's tables of keys are made from `safecase schema`. To renew them:
//!
//!     RENEW=1 cargo test --no-default-features --test keys manual
//!
//! A table follows a line `<!-- keys of PLACE -->`, where PLACE is as `schedulability.tasks`. With
//! `PLACE: a b c` it has just those keys. They then stand in no table of the first sort, which is how
//! the keys that many kinds share are described once.

use crate::common::{files_under, repository};
use crate::{Key, declared, forms};
use serde_json::Value;

const MARK: &str = "<!-- keys of ";

fn is_same(a: &Key, b: &Key) -> bool {
    a.name == b.name && a.schema["description"] == b.schema["description"]
}

fn text(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), String::from)
}

fn either(words: &[String]) -> String {
    match words {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        _ => words.concat(),
    }
}

fn takes(schema: &Value) -> String {
    let forms = forms(schema);
    let whole = forms.iter().find(|form| form["type"][0] == "integer");
    let choices = forms.iter().find_map(|form| form["enum"].as_array());
    match (schema["x-takes"].as_str(), whole, choices) {
        (Some("any value"), ..) => String::new(),
        (Some(takes), ..) => takes.into(),
        (_, Some(whole), _) => match &schema["maximum"] {
            Value::Null => format!("a whole number from {}", whole["minimum"]),
            most => format!("a whole number from {} to {most}", whole["minimum"]),
        },
        _ if forms.iter().any(|form| form["type"] == "boolean") => "`true` or `false`".into(),
        (.., Some(choices)) if forms.iter().all(|form| form["properties"].is_null()) => {
            let choices: Vec<_> =
                choices.iter().map(|choice| format!("`{}`", text(choice))).collect();
            let is_list = forms.iter().any(|form| form["items"].is_object());
            format!("{}{}", if is_list { "a list of " } else { "" }, either(&choices))
        }
        _ => String::new(),
    }
}

fn cells(Key { name, required, schema, .. }: &Key) -> [String; 5] {
    let default = match (&schema["default"], &schema["x-default"]) {
        _ if *required => "required".into(),
        (Value::Null, Value::Null) => String::new(),
        (Value::Null, words) => text(words),
        (written, _) => format!("`{}`", text(written)),
    };
    let word = |change: &Value| match (text(change), schema["anyOf"][0]["type"] == "boolean") {
        (change, true) if change == "lower" => "`false`".into(),
        (change, true) if change == "higher" => "`true`".into(),
        (change, _) => change,
    };
    let changes: Vec<_> =
        schema["x-optimistic"].as_array().into_iter().flatten().map(word).collect();
    [format!("`{name}`"), text(&schema["description"]), takes(schema), default, either(&changes)]
}

/// Without the columns that would be empty.
fn table(heading: &str, keys: &[&Key]) -> String {
    let rows: Vec<_> = keys.iter().map(|key| cells(key)).collect();
    let line = |cells: [&str; 5]| {
        let used = (0..5).filter(|&column| rows.iter().any(|row| !row[column].is_empty()));
        used.map(|column| format!("| {} ", cells[column]).replace("|  ", "| ")).collect::<String>()
            + "|\n"
    };
    let head = line([heading, "Meaning", "Takes", "Default", "Optimistic if"]);
    let body: String = rows.iter().map(|row| line(row.each_ref().map(String::as_str))).collect();
    format!("{head}{}{body}", line(["---"; 5]).replace(' ', ""))
}

/// The place and the names in a line that marks a table.
fn mark(line: &str) -> Option<(&str, Vec<&str>)> {
    let mark = line.strip_prefix(MARK)?.strip_suffix(" -->")?;
    let (place, names) = mark.split_once(':').unwrap_or((mark, ""));
    Some((place, names.split_whitespace().collect()))
}

#[test]
fn its_tables_are_current_and_have_every_key() {
    let (keys, _) = declared();
    let pages = files_under(&repository("docs")).into_iter();
    let pages = pages.filter(|page| page.extension().is_some_and(|ending| ending == "md"));
    let pages: Vec<_> = pages.map(|page| (std::fs::read_to_string(&page).unwrap(), page)).collect();
    let find = |place: &str, name: &str| {
        let key = keys.iter().find(|key| key.place == place && key.name == name);
        key.unwrap_or_else(|| panic!("`{place}` has no key `{name}`"))
    };
    let marks = pages.iter().flat_map(|(text, _)| text.lines().filter_map(mark));
    let named: Vec<_> =
        marks.flat_map(|(place, names)| names.into_iter().map(move |name| (place, name))).collect();
    let named: Vec<_> = named.into_iter().map(|(place, name)| find(place, name)).collect();
    let mut shown = Vec::new();
    for (old, page) in &pages {
        let (mut new, mut lines) = (String::new(), old.lines().peekable());
        while let Some(line) = lines.next() {
            new += &format!("{line}\n");
            let Some((place, names)) = mark(line) else { continue };
            let heading =
                lines.peek().and_then(|head| head.split('|').nth(1)).unwrap_or("Key").trim();
            while lines.next_if(|line| line.starts_with('|')).is_some() {}
            let is_left =
                |key: &&Key| key.place == place && !named.iter().any(|it| is_same(it, key));
            let listed: Vec<_> = match names.is_empty() {
                true => keys.iter().filter(is_left).collect(),
                false => names.iter().map(|name| find(place, name)).collect(),
            };
            assert!(!listed.is_empty(), "`{place}` has no keys");
            new += &table(heading, &listed);
            shown.extend(listed);
        }
        if std::env::var_os("RENEW").is_some() {
            std::fs::write(page, &new).unwrap();
        } else {
            assert!(new == *old, "{} is out of date: run this test with RENEW=1", page.display());
        }
    }
    let missing = keys.iter().filter(|key| !shown.iter().any(|it| is_same(it, key)));
    assert_eq!(
        missing.map(|key| format!("{}.{}", key.place, key.name)).collect::<Vec<_>>(),
        [""; 0]
    );
}
