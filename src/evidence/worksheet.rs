//! What FMEA and HAZOP worksheets share: rows that are written inline or kept in a table, and
//! that name hazards and actions.

use crate::case::{Field, Fields, Key, Reader, keys, keyword, table};
use crate::exhibit;
use crate::source::table::{Column, Row, Table};
use crate::source::yaml::{Content, Node};
use crate::source::{Finding, Position};
use crate::units::Round;
use std::collections::BTreeSet;

const MOST_ROWS: usize = 20_000;
/// One slip in a table tends to repeat in every row.
const MOST_ERRORS: usize = 20;
/// How many rows or tests a verdict names.
pub const MOST_NAMED: usize = 3;

/// What people write in a cell to say that there is nothing.
const NOTHING: &[&str] = &[
    "",
    "–",
    "—",
    "none",
    "no",
    "nil",
    "n/a",
    "n.a.",
    "na",
    "none required",
    "not required",
    "no action",
    "not applicable",
];
/// What they write to say that they have not yet decided.
const UNDECIDED: &[&str] = &[
    "tbd",
    "tbc",
    "tba",
    "todo",
    "to be defined",
    "to be determined",
    "to be decided",
    "to be confirmed",
];
/// Words that name no measure, however they are put together.
const FILLERS: &str = "0 a action actions any applicable at available currently do false far further \
    identified in known n na needed nil no none not nothing open pending place planned present required \
    safeguard safeguards so taken to unknown yet";

pub const ID: Column = Column::optional("id").or(&["no", "number", "ref", "row"]).verbatim();
pub const HAZARDS: Column =
    Column::optional(HAZARD.name).or(&["hazards", "hazard id", "hazard ref"]);
pub const ACTIONS: Column = Column::optional("action").or(&[
    "actions",
    "recommended action",
    "recommended actions",
    "recommendation",
    "recommendations",
    "action required",
]);

keys! { pub _:
    /// A table that holds the rows, with a column for each of their keys.
    FILE: optional Text, purpose(Purpose::File);
    /// The hazards to which it leads.
    HAZARD: optional Shape::TEXTS;
}

/// The shape of one kind of worksheet.
pub struct Layout {
    /// The key under which its rows are written inline.
    pub inline: &'static Key,
    /// [`ID`], then a column for each key.
    pub columns: &'static [Column],
    /// From the widest heading inwards, the cells that are left empty to mean "as above".
    pub headings: &'static [&'static Key],
    /// The column without which a table would seem to have nothing left to do.
    pub essential: &'static Key,
}

pub struct Worksheet<T> {
    pub rows: Vec<(String, T)>,
    /// Why it cannot hold, whatever its rows say.
    pub gap: Option<String>,
    /// The rows as a map by name, wherever they are kept.
    pub written: Node,
}

impl<T> Worksheet<T> {
    pub fn names(&self, wanted: fn(&T) -> bool) -> Vec<&str> {
        self.rows.iter().filter(|(_, row)| wanted(row)).map(|(name, _)| &**name).collect()
    }
}

impl Layout {
    /// Reads each row, wherever it is kept, as the same map of keys.
    pub fn read<T>(
        &self,
        reader: &mut Reader,
        fields: &Fields,
        read: impl Fn(&mut Reader, &Fields) -> Option<T>,
    ) -> Option<Worksheet<T>> {
        let (mut nodes, mut gap, mut most_errors) = (Vec::new(), None, usize::MAX);
        if reader.planned && !fields.has(self.inline) && !fields.has(FILE) {
            return Some(Worksheet { rows: Vec::new(), gap, written: map(fields.at, nodes) });
        }
        let errors = reader.findings.errors();
        if reader.one_of(fields, &[self.inline, FILE])? == self.inline {
            table::forbid(reader, fields, "goes with `file`");
            nodes = self.inline_rows(reader, fields.get(self.inline))?;
        } else if let Some(file) = reader.attachment(fields.get(FILE)) {
            let table = table::read(reader, fields, &file, self.columns)?;
            let mut columns = self.columns.iter().enumerate();
            if !columns.any(|(at, column)| column.name == self.essential.name && table.has(at)) {
                let cause = format!("`{}` has no column `{}`", file.name, self.essential);
                let finding = finding!(MissingColumn, "{cause}, so it supports nothing");
                let hint =
                    format!("add one, or name it with `columns: {{{}: HEADER}}`", self.essential);
                reader.findings.push(finding.hint(hint).at(fields.position(FILE)));
                gap = Some(cause);
            }
            (nodes, most_errors) = (self.table_rows(reader, &table), MOST_ERRORS);
        }
        if let Some((name, _)) = nodes.get(MOST_ROWS) {
            let finding = finding!(TooLarge, "this worksheet has more than {MOST_ROWS} rows");
            return reader.refuse(finding.hint("split it by subsystem").at(&name.at));
        }
        let (mut rows, mut names) = (Vec::new(), BTreeSet::new());
        for pair @ (name, _) in &nodes {
            // The name ends up in `<id>.rpn.<row>`.
            let text = name.name().split_whitespace().collect::<Vec<_>>().join("_");
            if !names.insert(text.clone()) {
                reader
                    .findings
                    .push(finding!(DuplicateId, "two rows are named `{text}`").at(&name.at));
            }
            let row = reader
                .fields(pair, &[self.inline.inner()])
                .and_then(|row| reader.part(&text, |reader| read(reader, &row)));
            rows.extend(row.map(|row| (text, row)));
            if reader.findings.errors() - errors >= most_errors {
                break;
            }
        }
        (reader.findings.errors() == errors).then(|| Worksheet {
            rows,
            gap,
            written: map(fields.at, nodes),
        })
    }

    /// A map names its rows, and a list numbers them.
    fn inline_rows(&self, reader: &mut Reader, field: Field) -> Option<Vec<(Node, Node)>> {
        let (node, errors) = (field.node?, reader.findings.errors());
        let rows: Vec<_> = match &node.content {
            Content::List(rows) => {
                let numbered = |(row, number): (&Node, usize)| {
                    (Node::scalar(&number.to_string(), row.at.clone()), row.clone())
                };
                rows.iter().zip(1..).map(numbered).collect()
            }
            _ => reader.named(field).to_vec(),
        };
        if rows.is_empty() && !reader.planned && reader.findings.errors() == errors {
            let finding = finding!(BadValue, "`{}` has no rows", self.inline);
            return reader.refuse(
                finding
                    .hint("mark an analysis that is still to be done with `planned: true`")
                    .at(&field.key?.at),
            );
        }
        Some(rows)
    }

    fn table_rows(&self, reader: &mut Reader, table: &Table) -> Vec<(Node, Node)> {
        let mut rows: Vec<(Node, Node)> = Vec::new();
        table.each(reader.findings, |row| {
            if rows.len() > MOST_ROWS {
                return Ok(());
            }
            let (start, mut pairs) = (row.at(0), Vec::new());
            let key = |name| Node::scalar(name, start.clone());
            for (index, column) in self.columns.iter().enumerate().skip(1) {
                if let Some(text) = self.cell(&row, index)? {
                    pairs.push((
                        Node::scalar(column.name, row.at(index)),
                        Node::scalar(&text, row.at(index)),
                    ));
                }
            }
            let empty = self
                .headings
                .iter()
                .map(|key| key.name)
                .take_while(|name| pairs.iter().all(|(key, _)| key.name() != *name));
            let above: Vec<_> = empty
                .filter_map(|name| Some((key(name), rows.last()?.1.get(name)?.clone())))
                .collect();
            pairs.extend(above);
            let name = row.text(0).map_or_else(|| (rows.len() + 1).to_string(), String::from);
            rows.push((Node::scalar(&name, start.clone()), map(&start, pairs)));
            Ok(())
        });
        rows
    }

    /// A cell as it would be written inline.
    fn cell(&self, row: &Row, column: usize) -> Result<Option<String>, Finding> {
        let Some(text) = row.text(column) else { return Ok(None) };
        if text == "=formula" {
            return row.amount(column).map(|_| None);
        }
        // The units and decimal marks of amounts are the table's.
        let is_amount = |key: &Key| key.name == self.columns[column].name && key.expect().is_some();
        Ok(match self.inline.inner().iter().any(is_amount) {
            true if is_one_of(text, NOTHING) => None,
            // One that starts with a letter names a quantity.
            true if !text.starts_with(char::is_alphabetic) => {
                Some(row.amount(column)?.show(Round::Exact))
            }
            _ => Some(text.to_owned()),
        })
    }
}

pub fn map(at: &Position, pairs: Vec<(Node, Node)>) -> Node {
    Node { at: at.clone(), content: Content::Map(pairs.into()) }
}

fn is_one_of(text: &str, words: &[&str]) -> bool {
    keyword(text, words.iter().copied())
        .or_else(|| keyword(text.strip_suffix('.')?, words.iter().copied()))
        .is_some()
}

/// A cell's text, which may be empty.
pub fn text(reader: &mut Reader, row: &Fields, key: &'static Key) -> String {
    let field = row.get(key);
    let is_empty = field.node.is_none_or(|node| {
        matches!(node.content, Content::Empty)
            || node.text().is_some_and(|text| text.trim().is_empty())
    });
    if is_empty { String::new() } else { reader.text(field).unwrap_or_default().to_owned() }
}

/// Whether a cell has more than a word for "none".
pub fn says_something(text: &str) -> bool {
    !is_one_of(text, NOTHING)
}

/// In lower case, with `t.b.d.` as one word.
fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace('.', "");
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Whether a cell starts with `TBD` or the like.
pub fn is_undecided(text: &str) -> bool {
    let words = words(text);
    (1..=words.len().min(3)).any(|count| UNDECIDED.contains(&words[..count].join(" ").as_str()))
}

/// Whether a cell names a measure, and does not just hold its place.
pub fn names_a_measure(text: &str) -> bool {
    let is_filler = |word: &String| FILLERS.split(' ').any(|filler| filler == word);
    !is_undecided(text) && !words(text).iter().all(is_filler)
}

/// The ids of the hazards that a row names, in a list or with commas between them.
pub fn hazards(reader: &mut Reader, row: &Fields) -> Vec<String> {
    let mut ids = Vec::new();
    for item in row.get(HAZARD).items() {
        let (Some(text), Some(node)) = (reader.text(item), item.node) else { continue };
        let is_id = reader.index.get(text).is_some();
        if !is_id && !says_something(text) {
            continue;
        }
        for id in text
            .split(|c| !is_id && matches!(c, ',' | ';' | '\n'))
            .map(str::trim)
            .filter(|id| !id.is_empty())
        {
            let node = Node::scalar(id, node.at.clone());
            ids.extend(reader.hazard(Field { node: Some(&node), ..item }).map(|_| id.to_owned()));
        }
    }
    ids
}

/// A table without the columns that are empty in every row. Other empty cells show `blank`.
pub fn exhibit<const N: usize>(
    title: &str,
    columns: [&str; N],
    rows: &[[String; N]],
    blank: &str,
) -> exhibit::Exhibit {
    let used: Vec<_> = (0..N).filter(|&at| rows.iter().any(|row| !row[at].is_empty())).collect();
    let mut table =
        exhibit::Table::new(title, &used.iter().map(|&at| columns[at]).collect::<Vec<_>>());
    rows.iter().for_each(|row| {
        table.row(used.iter().map(|&at| if row[at].is_empty() { blank } else { &row[at] }))
    });
    exhibit::Exhibit::Table(table)
}
