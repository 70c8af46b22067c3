//! The keys that pick the rows of a table, or the records of another file.

use crate::case::{Field, Fields, Key, Reader, bad_value, keys};
use crate::source::table::{Condition, Filter};
use crate::source::yaml::Node;

const MOST_COLUMNS: usize = 100;
const MOST_VALUES: usize = 1000;

keys! { pub _:
    /// Keeps only the rows with one of these values in each of these columns, in any letter case,
    /// as in `{site: [North, East]}`. A value that no row has leaves the entry open.
    WHERE: optional Named(&Shape::TEXTS), presence(AddingOrRemovingMayBeOptimistic), changing(AnyChangeMayBeOptimistic), called(Code::SelectionChanged);
    /// Values that `where` is right to leave out, though it cannot tell, as in `{site: ["", unknown]}`.
    DROP: optional Named(&Shape::TEXTS), presence(AddingIsOptimistic), changing(AnyChangeMayBeOptimistic), called(Code::SelectionChanged);
    /// It is right that `where` finds no row, or none with one of its values.
    MAY_BE_EMPTY: optional Flag, default("false"), changing(HigherIsOptimistic), called(Code::SelectionChanged);
}

pub const KEYS: [&Key; 3] = [WHERE, DROP, MAY_BE_EMPTY];

/// A mistake in it is recorded.
pub fn read(reader: &mut Reader, fields: &Fields) -> Filter {
    let may_be_empty = reader.flag(fields.get(MAY_BE_EMPTY)) == Some(true);
    let (errors, pairs) = (reader.findings.errors(), reader.named(fields.get(WHERE)));
    let is_sized = (1..=MOST_COLUMNS).contains(&pairs.len());
    if fields.has(WHERE) && !is_sized && reader.findings.errors() == errors {
        let message = format!("`where` must name from 1 to {MOST_COLUMNS} columns");
        reader.findings.push(fields.bad(WHERE, message));
    }
    let condition = |pair: &(Node, Node)| Condition {
        column: pair.0.name().trim().into(),
        at: pair.0.at.clone(),
        kept: values(reader, pair),
        dropped: Vec::new(),
    };
    let mut conditions: Vec<_> = pairs.iter().take(MOST_COLUMNS).map(condition).collect();
    for pair @ (column, _) in reader.named(fields.get(DROP)) {
        match conditions.iter_mut().find(|condition| condition.is_about(column.name())) {
            Some(condition) => condition.dropped = values(reader, pair),
            None => {
                let message = format!("`where` does not go by `{}`", column.name());
                reader.findings.push(bad_value(&column.at, message));
            }
        }
    }
    Filter { conditions, may_be_empty }
}

fn values(reader: &mut Reader, pair @ (column, node): &(Node, Node)) -> Vec<String> {
    if node.items().is_empty() {
        let finding = bad_value(&column.at, format!("`{}` has no value", column.name()));
        reader.findings.push(finding.hint("write `\"\"` for an empty cell"));
    }
    if node.items().len() > MOST_VALUES {
        let finding = finding!(TooLarge, "`{}` has more than {MOST_VALUES} values", column.name());
        return reader.refuse(finding.at(&column.at)).unwrap_or_default();
    }
    let value = |item: Field| match item.node?.text().map(str::trim) {
        Some(text) => Some(text.to_owned()),
        None => reader.text(item).map(String::from),
    };
    Field::from(pair).items().filter_map(value).collect()
}
