//! Reads a catalogue file. The built-in files and a user's have the same form.

use super::catalogue::{Catalogue, Pattern, RATINGS, Structure, Technique};
use super::formula::Formula;
use super::profile::{self, FAULT_NAMES, Profile};
use super::setup::{self, Setup};
use crate::case::{Field, Index, Key, Reader, Shape, keyword};
use crate::codes::Code;
use crate::solve::patterns::Rating;
use crate::source::yaml::{self, Node};
use crate::source::{File, Finding, Findings};
use std::sync::Arc;

/// Selection tries the patterns in pairs and threes, and a structure is drawn on one page.
const MOST_ITEMS: usize = 100;

const FILE: &[Key] = &[
    Key::optional("techniques", Shape::Named(&Shape::Fields(TECHNIQUE)), "Techniques, by name."),
    Key::optional("patterns", Shape::Named(&Shape::Fields(PATTERN)), "Patterns, by name."),
];

const TECHNIQUE: &[Key] = &[
    Key::required("title", Shape::Text, "Its name in the standard."),
    Key::required("sil", Shape::List(&Shape::Choice(&RATINGS)), "Its grades for SIL 1 to 4."),
];

const PATTERN: &[Key] = &[
    Key::required("title", Shape::Text, "Its name in prose."),
    Key::optional("aliases", Shape::TEXTS, "Other names by which it can be found."),
    Key::optional("group", Shape::Text, "Its family, such as hardware or software."),
    Key::required("summary", Shape::Text, "The idea in one line."),
    Key::required("context", Shape::Text, "The situation in which it fits."),
    Key::required("problem", Shape::Text, "What it is for."),
    Key::required("structure", Shape::Fields(STRUCTURE), "Its parts and their links."),
    Key::required(
        "assumptions",
        Shape::Named(&Shape::Text),
        "What must be true, as claims under short names.",
    ),
    Key::required(
        "handles",
        Shape::List(&Shape::Choice(&FAULT_NAMES)),
        "The kinds of fault that it deals with.",
    ),
    Key::optional("drawbacks", Shape::Text, "What it does badly or not at all."),
    Key::required("cost", Shape::Text, "Its effect on the cost of each unit and of development."),
    Key::required("modifiability", Shape::Text, "Its effect on later changes."),
    Key::required("execution_time", Shape::Text, "Its effect on execution time."),
    Key::required("techniques", Shape::TEXTS, "The techniques that it is made of."),
    Key::required(
        "formula",
        Shape::Any,
        "A built-in formula's name, or `unreliability` and `unsafe` as expressions.",
    ),
    Key::optional("fixed", Shape::Any, "An `m` or `n` that belongs to the pattern."),
    Key::required("example", Shape::Fields(setup::KEYS), "Parameters to start a case from."),
    Key::required(
        "selection",
        Shape::Fields(profile::KEYS),
        "The facts that `pattern select` goes by.",
    ),
    Key::optional("source", Shape::Text, "Where it is described."),
];

const STRUCTURE: &[Key] = &[
    Key::required("parts", Shape::Named(&Shape::Text), "Each part, with what it does."),
    Key::required(
        "links",
        Shape::List(&Shape::TEXTS),
        "Each link as [from, to] or [from, to, label].",
    ),
    Key::optional("sketch", Shape::Text, "A drawing in text, for terminals."),
];

/// Adds what is sound in the file to the catalogue.
pub fn read(file: &Arc<File>, catalogue: &mut Catalogue, findings: &mut Findings) {
    let (index, root) = (Index::default(), yaml::parse(file, findings));
    let reader = &mut Reader::new(&index, findings);
    let Some(fields) = root.as_ref().and_then(|root| reader.fields(root, &[FILE])) else { return };
    for pair in named(reader, fields.get("techniques")) {
        let taken = catalogue.techniques.iter().map(|technique| &*technique.name);
        if is_new(reader, &pair.0, taken) {
            catalogue.techniques.push(Arc::new(technique(reader, pair)));
        }
    }
    for pair in named(reader, fields.get("patterns")) {
        let names = catalogue
            .patterns
            .iter()
            .flat_map(|pattern| pattern.aliases.iter().chain([&pattern.name]));
        if is_new(reader, &pair.0, names.map(String::as_str)) {
            let pattern = pattern(reader, pair, &catalogue.techniques);
            catalogue.patterns.extend(pattern.map(Arc::new));
        }
    }
    is_few(reader, fields.get("patterns"), catalogue.patterns.len());
}

fn is_few(reader: &mut Reader, field: Field, count: usize) -> bool {
    if let Some(key) = field.key.filter(|_| count > MOST_ITEMS) {
        let message = format!("there are more than {MOST_ITEMS} {}", key.name());
        reader.findings.push(Finding::error(Code::TooLarge, message).at(&key.at));
    }
    count <= MOST_ITEMS
}

fn named<'n>(reader: &mut Reader, field: Field<'n>) -> &'n [(Node, Node)] {
    let pairs = reader.named(field);
    if is_few(reader, field, pairs.len()) { pairs } else { &[] }
}

/// Whether it will do as a name on a command line or in an id.
fn is_plain(reader: &mut Reader, name: &Node) -> bool {
    let allowed = |c: char| c.is_alphanumeric() || "-_".contains(c);
    let plain = name.name().starts_with(char::is_alphanumeric)
        && name.name().len() <= 60
        && name.name().chars().all(allowed);
    if !plain {
        let finding = Finding::error(Code::BadValue, "this cannot be a name").at(&name.at);
        reader.findings.push(finding.hint("use up to 60 letters, digits, `-` and `_`"));
    }
    plain
}

fn is_new<'a>(reader: &mut Reader, name: &Node, taken: impl Iterator<Item = &'a str>) -> bool {
    if keyword(name.name(), taken).is_some() {
        let finding = Finding::error(
            Code::DuplicateId,
            format!("the catalogue already has `{}`", name.name()),
        );
        reader.findings.push(finding.at(&name.at).hint("nothing is replaced; choose another name"));
        return false;
    }
    is_plain(reader, name)
}

/// A technique with a mistake is kept, so that the patterns which use it raise no second error.
fn technique(reader: &mut Reader, pair: &(Node, Node)) -> Technique {
    use Rating::*;
    let mut technique =
        Technique { name: pair.0.name().into(), title: String::new(), ratings: [Neutral; 4] };
    let Some(fields) = reader.fields(pair, &[TECHNIQUE]) else { return technique };
    technique.title = reader.text(fields.get("title")).unwrap_or_default().into();
    if fields.has("sil") && fields.get("sil").items().count() != 4 {
        let finding = Finding::error(Code::BadValue, "`sil` must have four grades")
            .at(fields.position("sil"));
        reader.findings.push(finding.hint("as in `[\"-\", R, HR, HR]`, for SIL 1 to 4"));
    }
    for (rating, grade) in technique.ratings.iter_mut().zip(fields.get("sil").items()) {
        let place = reader.choice(grade, &RATINGS);
        *rating = place.map_or(Neutral, |place| {
            [NotRecommended, Neutral, Recommended, HighlyRecommended][place]
        });
    }
    technique
}

fn pattern(reader: &mut Reader, pair: &(Node, Node), known: &[Arc<Technique>]) -> Option<Pattern> {
    let fields = reader.fields(pair, &[PATTERN])?;
    let structure = structure(reader, fields.get("structure"));
    let profile = Profile::read(reader, fields.get("handles"), fields.get("selection"));
    let formula = Formula::read(reader, fields.get("formula"), fields.get("fixed"));
    if let (Some(formula), Some(example)) =
        (&formula, reader.fields(fields.get("example"), &[setup::KEYS]))
    {
        Setup::read(reader, &example, pair.0.name(), formula);
    }
    let names: Vec<_> = known.iter().map(|technique| &*technique.name).collect();
    let techniques =
        fields.get("techniques").items().filter_map(|name| reader.choice(name, &names));
    let techniques = techniques.map(|place| known[place].clone()).collect();
    for (name, _) in fields.get("assumptions").node.map_or(&[][..], Node::pairs) {
        is_plain(reader, name);
    }
    let assumptions = texts(reader, fields.get("assumptions"));
    let aliases = fields
        .get("aliases")
        .items()
        .filter_map(|alias| reader.text(alias))
        .map(String::from)
        .collect();
    let mut text = |key| reader.text(fields.get(key)).unwrap_or_default().to_owned();
    Some(Pattern {
        name: pair.0.name().into(),
        title: text("title"),
        aliases,
        group: text("group"),
        summary: text("summary"),
        context: text("context"),
        problem: text("problem"),
        drawbacks: text("drawbacks"),
        cost: text("cost"),
        modifiability: text("modifiability"),
        execution_time: text("execution_time"),
        source: text("source"),
        assumptions,
        techniques,
        example: texts(reader, fields.get("example")),
        structure: structure?,
        formula: formula?,
        profile: profile?,
    })
}

fn texts(reader: &mut Reader, field: Field) -> Vec<(String, String)> {
    let pairs = named(reader, field).iter();
    pairs.filter_map(|pair| Some((pair.0.name().into(), reader.text(pair)?.into()))).collect()
}

fn structure(reader: &mut Reader, field: Field) -> Option<Structure> {
    let fields = reader.fields(field, &[STRUCTURE])?;
    let parts = texts(reader, fields.get("parts"));
    is_few(reader, fields.get("links"), fields.get("links").items().count()).then_some(())?;
    let links = fields.get("links").items().map(|link| {
        let ends: Vec<_> = link.items().map(|end| reader.text(end)).collect::<Option<_>>()?;
        match ends[..] {
            [from, to] => Some([from, to, ""].map(String::from)),
            [from, to, label] => Some([from, to, label].map(String::from)),
            _ => reader.refuse(
                Finding::error(Code::BadValue, "a link is [from, to] or [from, to, label]")
                    .at(&link.node?.at),
            ),
        }
    });
    let links: Vec<_> = links.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
    for (part, _) in fields.get("parts").node?.pairs() {
        if !links.iter().any(|link| link[..2].iter().any(|end| end == part.name())) {
            let finding =
                Finding::error(Code::BadValue, format!("no link names the part `{}`", part.name()));
            reader.findings.push(finding.at(&part.at).hint("check its spelling in `links`"));
        }
    }
    // Read twice, because the spaces that start a drawing are part of it.
    let sketch =
        reader.text(fields.get("sketch")).and(fields.get("sketch").node).map_or("", Node::name);
    Some(Structure { parts, links, sketch: sketch.into() })
}
