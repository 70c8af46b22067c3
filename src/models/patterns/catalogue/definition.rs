//! Reads a catalogue file. The built-in files and a user's have the same form.

use super::formula::Formula;
use super::parameters;
use super::profile::{self, FAULT_NAMES, Profile};
use super::setup::Setup;
use super::{Catalogue, Pattern, RATINGS, Structure, Technique};
use crate::case::{Field, Index, Reader, keys, keyword};
use crate::solve::patterns::Rating;
use crate::source::yaml::{self, Node};
use crate::source::{Attachment, File, Findings};
use std::sync::{Arc, LazyLock};

const BUILT_IN: [(&str, &str); 5] = [
    ("techniques.yaml", include_str!("../../../../patterns/techniques.yaml")),
    ("redundancy.yaml", include_str!("../../../../patterns/redundancy.yaml")),
    ("monitors.yaml", include_str!("../../../../patterns/monitors.yaml")),
    ("software.yaml", include_str!("../../../../patterns/software.yaml")),
    ("combined.yaml", include_str!("../../../../patterns/combined.yaml")),
];

/// Selection tries the patterns in pairs and threes, and a structure is drawn on one page.
const MOST_ITEMS: usize = 100;

keys! { pub FILE:
    /// Techniques, by name.
    NEW_TECHNIQUES "techniques": optional Named(&Fields(TECHNIQUE));
    /// Patterns, by name.
    PATTERNS: optional Named(&Fields(PATTERN));
}

keys! { TECHNIQUE + TITLE:
    /// Its grades for SIL 1 to 4.
    SIL: required List(&Choice(&RATINGS));
}

keys! { PATTERN:
    /// Its name in prose.
    TITLE: required Text;
    /// Other names by which it can be found.
    ALIASES: optional Shape::TEXTS;
    /// Its family, such as hardware or software.
    GROUP: optional Text;
    /// The idea in one line.
    SUMMARY: required Text;
    /// The situation in which it fits.
    CONTEXT: required Text;
    /// What it is for.
    PROBLEM: required Text;
    /// Its parts and their links.
    STRUCTURE: required Fields(LAYOUT);
    /// What must be true, as claims under short names. Reports list them, and `init` makes each an
    /// open goal.
    ASSUMPTIONS: required Named(&Text);
    /// The kinds of fault that it deals with.
    HANDLES: required List(&Choice(&FAULT_NAMES));
    /// What it does badly or not at all.
    DRAWBACKS: optional Text;
    /// Its effect on the cost of each unit and of development.
    COST: required Text;
    /// Its effect on later changes.
    MODIFIABILITY: required Text;
    /// Its effect on execution time.
    EXECUTION_TIME: required Text;
    /// The techniques that it is made of, from `patterns/techniques.yaml` or from your own
    /// `techniques`.
    TECHNIQUES: required Shape::TEXTS;
    /// A built-in formula's name, or `unreliability` and `unsafe` as expressions.
    FORMULA: required Any;
    /// An `m` or `n` that is part of the pattern, as `{m: 2, n: 3}` is of triple redundancy.
    FIXED: optional Any;
    /// The parameters that `init` starts from.
    EXAMPLE: required Fields(parameters::KEYS);
    /// The facts that `pattern select` goes by.
    SELECTION: required Fields(profile::KEYS);
    /// Where it is described.
    SOURCE: optional Text;
}

keys! { LAYOUT:
    /// Each part, with what it does.
    PARTS: required Named(&Text);
    /// Each link as `[from, to]` or `[from, to, label]`. An end that is not a part is an input or
    /// output.
    LINKS: required List(&Shape::TEXTS);
    /// A drawing in text, for terminals.
    SKETCH: optional Text;
}

impl Catalogue {
    /// The built-in patterns, then those of each file.
    pub fn with(files: &[Attachment], findings: &mut Findings) -> Option<Self> {
        static PARSED: LazyLock<(Catalogue, Findings)> = LazyLock::new(|| {
            let (mut catalogue, mut findings) = Default::default();
            for (name, text) in BUILT_IN {
                read(&File::new(name, "", text), &mut catalogue, &mut findings);
            }
            (catalogue, findings)
        });
        let (mut catalogue, mut found) = PARSED.clone();
        for file in files {
            if let Some(file) = found.take(file.text()) {
                read(&file, &mut catalogue, &mut found);
            }
        }
        let sound = found.errors() == 0;
        findings.extend(found.sorted());
        sound.then_some(catalogue)
    }
}

/// Adds what is sound in the file to the catalogue.
fn read(file: &Arc<File>, catalogue: &mut Catalogue, findings: &mut Findings) {
    let (index, root) = (Index::default(), yaml::parse(file, findings));
    let reader = &mut Reader::new(&index, findings);
    let Some(fields) = root.as_ref().and_then(|root| reader.fields(root, &[FILE])) else { return };
    for pair in named(reader, fields.get(NEW_TECHNIQUES)) {
        let taken = catalogue.techniques.iter().map(|technique| &*technique.name);
        if is_new(reader, &pair.0, taken) {
            catalogue.techniques.push(Arc::new(technique(reader, pair)));
        }
    }
    for pair in named(reader, fields.get(PATTERNS)) {
        let names = catalogue.patterns.iter().flat_map(|pattern| pattern.names());
        if is_new(reader, &pair.0, names) {
            let pattern = pattern(reader, pair, &catalogue.techniques);
            catalogue.patterns.extend(pattern.map(Arc::new));
        }
    }
    is_few(reader, fields.get(PATTERNS), catalogue.patterns.len());
}

fn is_few(reader: &mut Reader, field: Field, count: usize) -> bool {
    if let Some(key) = field.key.filter(|_| count > MOST_ITEMS) {
        reader.findings.push(
            finding!(TooLarge, "there are more than {MOST_ITEMS} {}", key.name()).at(&key.at),
        );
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
        let finding = finding!(BadValue, "this cannot be a name").at(&name.at);
        reader.findings.push(finding.hint("use up to 60 letters, digits, `-` and `_`"));
    }
    plain
}

fn is_new<'a>(reader: &mut Reader, name: &Node, taken: impl Iterator<Item = &'a str>) -> bool {
    if keyword(name.name(), taken).is_some() {
        let finding = finding!(DuplicateId, "the catalogue already has `{}`", name.name());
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
    technique.title = reader.text(fields.get(TITLE)).unwrap_or_default().into();
    if fields.has(SIL) && fields.get(SIL).items().count() != 4 {
        let finding = finding!(BadValue, "`sil` must have four grades").at(fields.position(SIL));
        reader.findings.push(finding.hint("as in `[\"-\", R, HR, HR]`, for SIL 1 to 4"));
    }
    for (rating, grade) in technique.ratings.iter_mut().zip(fields.get(SIL).items()) {
        let place = reader.chosen(grade);
        *rating = place.map_or(Neutral, |place| {
            [NotRecommended, Neutral, Recommended, HighlyRecommended][place]
        });
    }
    technique
}

fn pattern(reader: &mut Reader, pair: &(Node, Node), known: &[Arc<Technique>]) -> Option<Pattern> {
    let fields = reader.fields(pair, &[PATTERN])?;
    let structure = structure(reader, fields.get(STRUCTURE));
    let profile = Profile::read(reader, fields.get(HANDLES), fields.get(SELECTION));
    let formula = Formula::read(reader, fields.get(FORMULA), fields.get(FIXED));
    if let (Some(formula), Some(example)) = (&formula, reader.map(fields.get(EXAMPLE))) {
        Setup::read(reader, &example, pair.0.name(), formula);
    }
    let names: Vec<_> = known.iter().map(|technique| &*technique.name).collect();
    let techniques = fields.get(TECHNIQUES).items().filter_map(|name| reader.choice(name, &names));
    let techniques = techniques.map(|place| known[place].clone()).collect();
    for (name, _) in fields.get(ASSUMPTIONS).node.map_or(&[][..], Node::pairs) {
        is_plain(reader, name);
    }
    let assumptions = texts(reader, fields.get(ASSUMPTIONS));
    let aliases = reader.texts(fields.get(ALIASES));
    let mut text = |key| reader.text(fields.get(key)).unwrap_or_default().to_owned();
    Some(Pattern {
        name: pair.0.name().into(),
        title: text(TITLE),
        aliases,
        group: text(GROUP),
        summary: text(SUMMARY),
        context: text(CONTEXT),
        problem: text(PROBLEM),
        drawbacks: text(DRAWBACKS),
        cost: text(COST),
        modifiability: text(MODIFIABILITY),
        execution_time: text(EXECUTION_TIME),
        source: text(SOURCE),
        assumptions,
        techniques,
        example: texts(reader, fields.get(EXAMPLE)),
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
    let fields = reader.map(field)?;
    let parts = texts(reader, fields.get(PARTS));
    is_few(reader, fields.get(LINKS), fields.get(LINKS).items().count()).then_some(())?;
    let links = fields.get(LINKS).items().map(|link| {
        let ends: Vec<_> = link.items().map(|end| reader.text(end)).collect::<Option<_>>()?;
        match ends[..] {
            [from, to] => Some([from, to, ""].map(String::from)),
            [from, to, label] => Some([from, to, label].map(String::from)),
            _ => reader.refuse(
                finding!(BadValue, "a link is [from, to] or [from, to, label]").at(&link.node?.at),
            ),
        }
    });
    let links: Vec<_> = links.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?;
    for (part, _) in fields.get(PARTS).node?.pairs() {
        if !links.iter().any(|link| link[..2].iter().any(|end| end == part.name())) {
            let finding = finding!(BadValue, "no link names the part `{}`", part.name());
            reader.findings.push(finding.at(&part.at).hint("check its spelling in `links`"));
        }
    }
    // Read twice, because the spaces that start a drawing are part of it.
    let sketch =
        reader.text(fields.get(SKETCH)).and(fields.get(SKETCH).node).map_or("", Node::name);
    Some(Structure { parts, links, sketch: sketch.into() })
}
