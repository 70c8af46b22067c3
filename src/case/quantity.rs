//! Quantities: a stated value, or a prior with the tests that update it.

use super::entry::ANY_ENTRY;
use super::{Class, Expect, Field, Input, Key, Reader, Role, Shape, prior};
use crate::codes::Code;
use crate::source::Finding;
use crate::units::Unit;

pub const QUANTITY: &[Key] = &[
    Key::optional(
        "value",
        Shape::Value,
        "A number or an expression. A constant is taken as certain.",
    ),
    Key::optional("prior", prior::SHAPE, "The belief before testing. Uniform by default."),
    Key::optional("evidence", Shape::TEXTS, "The operational tests that update the prior."),
    Key::optional(
        "unit",
        Shape::Text,
        "What it is, such as /h or demands, where neither evidence nor prior says.",
    ),
    Key::optional("version", Shape::Text, "Only evidence of this version counts."),
    Key::optional("supersedes", Shape::TEXTS, "Earlier versions, whose failures were fixed."),
];

pub struct Quantity {
    /// Exactly one of these two is written.
    pub value: Option<Input>,
    pub inference: Option<Inference>,
    /// What `--set` puts in its place.
    pub set: Option<Input>,
}

/// Its tests are the entry's links with [`Role::Test`].
pub struct Inference {
    pub prior: prior::Stated,
    /// That of the rate or probability, if it is stated.
    pub unit: Option<Unit>,
    pub version: Option<String>,
    pub supersedes: Vec<String>,
}

pub(super) fn read(reader: &mut Reader, field: Field) -> Option<Quantity> {
    let fields = reader.fields(field, &[QUANTITY, ANY_ENTRY])?;
    if fields.has("value") {
        reader.forbid(
            &fields,
            &["prior", "evidence", "version", "supersedes"],
            "cannot stand beside `value`",
        );
        reader.forbid(
            &fields,
            &["unit"],
            "cannot stand beside `value`: write the unit in the value",
        );
        return Some(Quantity {
            value: Some(reader.input(fields.get("value"), Expect::ANY)?),
            inference: None,
            set: None,
        });
    }
    if !["prior", "evidence", "unit"].iter().any(|key| fields.has(key)) {
        return reader.one_of(&fields, &["value", "evidence"]).and(None);
    }
    reader.links(fields.get("evidence"), Role::Test, "operational tests", Class::is_test);
    let version = reader.text(fields.get("version")).map(String::from);
    let supersedes: Vec<_> = fields
        .get("supersedes")
        .items()
        .filter_map(|item| reader.text(item))
        .map(String::from)
        .collect();
    if !supersedes.is_empty() && !fields.has("version") {
        reader.missing::<()>(
            &fields,
            "version",
            "say which version replaces those in `supersedes`",
        );
    }
    if version.as_ref().is_some_and(|version| supersedes.contains(version)) {
        let finding = Finding::error(Code::BadValue, "a version cannot supersede itself");
        reader.findings.push(finding.at(fields.position("supersedes")));
    }
    if let Some(version) = &version
        && let Some(later) = supersedes.iter().find(|other| is_later(other, version))
    {
        let message = format!("version {version} supersedes {later}, which looks later");
        let finding =
            Finding::warning(Code::LaterVersion, message).at(fields.position("supersedes"));
        reader.findings.push(finding.hint("unless it was withdrawn, assess the later version"));
    }
    let unit = read_unit(reader, fields.get("unit"));
    let prior = prior::read(reader, fields.get("prior"))?;
    Some(Quantity {
        value: None,
        inference: Some(Inference { prior, unit, version, supersedes }),
        set: None,
    })
}

/// Only versions of dotted numbers, such as `v2.10`, have a known order.
fn is_later(one: &str, other: &str) -> bool {
    let numbers = |version: &str| -> Option<Vec<u64>> {
        version.trim_start_matches(['v', 'V']).split('.').map(|part| part.parse().ok()).collect()
    };
    numbers(one).zip(numbers(other)).is_some_and(|(one, other)| one > other)
}

/// `/h` and `h` both mean a rate per hour.
fn read_unit(reader: &mut Reader, field: Field) -> Option<Unit> {
    let (text, at) = (reader.text(field)?, &field.node?.at);
    if text.eq_ignore_ascii_case("probability") {
        return Some(Unit::NUMBER);
    }
    let unit = reader
        .findings
        .take(Unit::parse(text).map_err(|mistake| Finding::from(mistake).at(at)))?
        .unit;
    match unit {
        _ if unit.is_exposure() => Some(unit.inverse()),
        _ if unit.exposure().is_exposure() => Some(unit),
        _ => reader.refuse(
            Finding::error(Code::BadValue, "a quantity with a prior is a rate or a probability")
                .at(at),
        ),
    }
}
