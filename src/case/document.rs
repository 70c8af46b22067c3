//! Document control: what a report's title page and sign-off block say.

use super::{Field, Key, Reader, Shape};

pub const KEYS: &[Key] = &[
    Key::optional("number", Shape::Text, "The document number."),
    Key::optional("issue", Shape::Text, "Its issue or revision."),
    Key::optional("author", Shape::Text, "The organisation or team that issues it."),
    Key::optional("signatories", Shape::TEXTS, "The roles that sign the operational report."),
];

#[derive(Default)]
pub struct Document {
    pub number: Option<String>,
    pub issue: Option<String>,
    pub author: Option<String>,
    pub signatories: Vec<String>,
}

impl Document {
    pub(super) fn read(reader: &mut Reader, field: Field) -> Self {
        let Some(fields) = reader.fields(field, &[KEYS]) else { return Self::default() };
        let [number, issue, author] =
            ["number", "issue", "author"].map(|key| reader.text(fields.get(key)).map(String::from));
        let signatories = fields
            .get("signatories")
            .items()
            .filter_map(|role| reader.text(role))
            .map(String::from)
            .collect();
        Self { number, issue, author, signatories }
    }
}
