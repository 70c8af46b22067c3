//! Claims of the argument, and their targets.

use super::entry::ANY_ENTRY;
use super::{Class, Expect, Field, Input, Key, Reader, Role, Shape};
use crate::codes::Code;
use crate::source::Finding;
use crate::value::Side;

const KINDS: &[&str] = &["goal", "strategy", "context", "assumption", "justification", "defeater"];
const ATTRIBUTES: &[&str] =
    &["safety", "reliability", "availability", "maintainability", "security"];

const KIND: Key =
    Key::optional("kind", Shape::Choice(KINDS), "The kind of claim. A goal by default.");
const ATTRIBUTE: Key =
    Key::optional("attribute", Shape::Choice(ATTRIBUTES), "What it is about. Safety by default.");
const IN_CONTEXT_OF: Key =
    Key::optional("in_context_of", Shape::TEXTS, "Context, assumptions and justifications.");
const UNDEVELOPED: Key =
    Key::optional("undeveloped", Shape::Flag, "The argument for it is still to be made.");
const DUE: Key =
    Key::optional("due", Shape::Choice(Stage::NAMES), "The stage by which it must be supported.");

/// Goals and strategies.
pub const CLAIM: &[Key] = &[
    KIND,
    ATTRIBUTE,
    IN_CONTEXT_OF,
    UNDEVELOPED,
    DUE,
    Key::optional(
        "supported_by",
        Shape::TEXTS,
        "Goals, strategies, evidence and models. All must hold.",
    ),
    Key::optional("target", Shape::Fields(TARGET), "A limit that a number must meet."),
];
/// Context, assumptions and justifications.
pub const CONTEXT: &[Key] = &[KIND, ATTRIBUTE, IN_CONTEXT_OF, UNDEVELOPED, DUE];
pub const DEFEATER: &[Key] = &[
    KIND,
    ATTRIBUTE,
    IN_CONTEXT_OF,
    UNDEVELOPED,
    DUE,
    Key::required("challenges", Shape::TEXTS, "The claims or evidence that it puts in doubt."),
    Key::optional(
        "answered_by",
        Shape::TEXTS,
        "Goals, strategies, evidence and models that remove the doubt.",
    ),
];
/// Known on every kind of claim, so that using one on the wrong kind gets its reason.
const OF_ANY_KIND: &[Key] =
    &[Key::optional("challenges", Shape::Any, ""), Key::optional("answered_by", Shape::Any, "")];
const TARGET: &[Key] = &[
    Key::required("of", Shape::Value, "The quantity or result that is judged."),
    Key::optional("below", Shape::Value, "It must be strictly below this."),
    Key::optional("above", Shape::Value, "It must be strictly above this."),
    Key::optional("sil", Shape::Value, "It must meet this IEC 61508 level, 1 to 4."),
    Key::optional(
        "survives",
        Shape::Value,
        "There must be no failure in this much further exposure.",
    ),
    Key::optional(
        "confidence",
        Shape::Value,
        "The probability with which it must. Without it, the mean is judged.",
    ),
];

/// The stage of a project at which its safety case is judged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// The plan, before the evidence exists.
    Preliminary,
    /// The evidence is being gathered.
    Interim,
    /// The system is to enter service.
    #[default]
    Operational,
}

impl Stage {
    pub(crate) const ALL: [Self; 3] = [Self::Preliminary, Self::Interim, Self::Operational];
    pub(crate) const NAMES: &[&str] = &["preliminary", "interim", "operational"];

    /// As written in a case.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(super) fn read(reader: &mut Reader, field: Field) -> Self {
        reader.choice(field, Self::NAMES).map(|stage| Self::ALL[stage]).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimKind {
    Goal,
    Strategy,
    Context,
    Assumption,
    Justification,
    Defeater,
}

impl ClaimKind {
    pub fn name(self) -> &'static str {
        KINDS[self as usize]
    }

    pub fn is_judged(self) -> bool {
        matches!(self, Self::Goal | Self::Strategy)
    }

    pub fn is_context(self) -> bool {
        matches!(self, Self::Context | Self::Assumption | Self::Justification)
    }

    pub(super) fn read(reader: &mut Reader, field: Field) -> Option<Self> {
        use ClaimKind::*;
        match field.node {
            None => Some(Goal),
            Some(_) => Some(
                [Goal, Strategy, Context, Assumption, Justification, Defeater]
                    [reader.choice(field, KINDS)?],
            ),
        }
    }
}

/// The side of dependability that a claim is about. They sort in the order in which reports show them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attribute(usize);

impl Attribute {
    pub fn name(self) -> &'static str {
        ATTRIBUTES[self.0]
    }
}

pub struct Claim {
    pub kind: ClaimKind,
    pub due: Stage,
    pub undeveloped: bool,
    pub attribute: Attribute,
    pub target: Option<Target>,
}

pub struct Target {
    pub of: Input,
    pub limit: Limit,
    pub confidence: Option<Input>,
}

#[derive(Clone, Copy)]
pub enum Limit {
    Value(Side, Input),
    Sil(u8),
    Survives(Input),
}

pub(super) fn read(reader: &mut Reader, field: Field, kind: ClaimKind) -> Option<Claim> {
    let own = if kind == ClaimKind::Defeater { DEFEATER } else { OF_ANY_KIND };
    let fields = reader.fields(field, &[CLAIM, own, ANY_ENTRY])?;
    let supports = |class| match class {
        Class::Claim(kind) => kind.is_judged(),
        _ => matches!(class, Class::Evidence(_) | Class::Model(_)),
    };
    let support = "goals, strategies, evidence and models";
    let mut target = None;
    if kind.is_judged() {
        reader.links(fields.get("supported_by"), Role::SupportedBy, support, supports);
        target = read_target(reader, fields.get("target"));
    } else {
        reader.forbid(
            &fields,
            &["supported_by", "target"],
            "is only for goals and strategies, since no other claim is judged",
        );
    }
    if kind == ClaimKind::Defeater {
        let challengeable = |class| matches!(class, Class::Claim(_) | Class::Evidence(_));
        reader.links(
            fields.get("challenges"),
            Role::Challenges,
            "claims and evidence",
            challengeable,
        );
        reader.links(fields.get("answered_by"), Role::AnsweredBy, support, supports);
        if fields.has("challenges") && fields.get("challenges").items().next().is_none() {
            let finding = Finding::error(Code::BadValue, "a defeater must challenge something");
            reader.findings.push(finding.at(fields.position("challenges")));
        }
    } else {
        reader.forbid(&fields, &["challenges", "answered_by"], "needs `kind: defeater`");
    }
    let is_context = |class| matches!(class, Class::Claim(kind) if kind.is_context());
    reader.links(
        fields.get("in_context_of"),
        Role::InContextOf,
        "context, assumptions and justifications",
        is_context,
    );
    Some(Claim {
        kind,
        target,
        due: Stage::read(reader, fields.get("due")),
        undeveloped: reader.flag(fields.get("undeveloped")).unwrap_or(false),
        attribute: reader
            .choice(fields.get("attribute"), ATTRIBUTES)
            .map(Attribute)
            .unwrap_or_default(),
    })
}

fn read_target(reader: &mut Reader, field: Field) -> Option<Target> {
    let errors = reader.findings.errors();
    let fields = reader.fields(field, &[TARGET])?;
    let of = reader.input(fields.get("of"), Expect::ANY);
    let confidence = reader.input(fields.get("confidence"), Expect::CONFIDENCE);
    let limit = match reader.one_of(&fields, &["below", "above", "sil", "survives"])? {
        "below" => {
            Limit::Value(Side::Below, reader.input(fields.get("below"), Expect::ANY.certain())?)
        }
        "above" => {
            Limit::Value(Side::Above, reader.input(fields.get("above"), Expect::ANY.certain())?)
        }
        "sil" => Limit::Sil(read_sil(reader, fields.get("sil"))?),
        _ if !fields.has("confidence") => {
            return reader.missing(
                &fields,
                "confidence",
                "say how likely it must be that no failure comes",
            );
        }
        _ => Limit::Survives(reader.input(fields.get("survives"), Expect::EXPOSURE.positive())?),
    };
    Some(Target { of: of?, limit, confidence }).filter(|_| reader.findings.errors() == errors)
}

fn read_sil(reader: &mut Reader, field: Field) -> Option<u8> {
    let text = reader.text(field)?;
    match text.to_lowercase().trim_start_matches("sil").trim_start_matches([' ', '-']).parse() {
        Ok(level @ 1..=4) => Some(level),
        _ => reader.refuse(
            Finding::error(Code::BadValue, format!("`{text}` is not a SIL"))
                .at(&field.node?.at)
                .hint("write 1, 2, 3 or 4"),
        ),
    }
}
