//! Document control: what a report's title page and sign-off block say.

use crate::case::{Field, Reader, keys};

keys! { pub KEYS:
    /// The document number.
    NUMBER: optional Text;
    /// Its issue or revision.
    ISSUE: optional Text;
    /// The organisation or team that issues it.
    AUTHOR: optional Text;
    /// The roles that sign the operational report.
    SIGNATORIES: optional Shape::TEXTS;
}

#[derive(Default)]
pub struct Document {
    pub number: Option<String>,
    pub issue: Option<String>,
    pub author: Option<String>,
    pub signatories: Vec<String>,
}

impl Document {
    pub(in crate::case) fn read(reader: &mut Reader, field: Field) -> Self {
        let Some(fields) = reader.map(field) else { return Self::default() };
        let [number, issue, author] =
            [NUMBER, ISSUE, AUTHOR].map(|key| reader.text(fields.get(key)).map(String::from));
        Self { number, issue, author, signatories: reader.texts(fields.get(SIGNATORIES)) }
    }
}
