//! What the models show, and the formula, inputs and source of every number.

use std::collections::BTreeMap;

use super::provenance::place;
use super::targets::formula;
use super::{Body, Markup, Row, Subject, anchor, plain};
use crate::assess::States;
use crate::case::{Entry, Formula, Id, Measure, Purpose, Role, Section, filter, keys};
use crate::source::yaml::Node;
use crate::units::Round;
use crate::value::Value;

fn title(entry: &Entry) -> String {
    let text = plain(entry.text());
    let fits = !text.is_empty() && text.len() <= 90 && !text.contains('\n');
    format!("{}: {}", entry.id, if fits { &text } else { entry.class.name() })
}

/// Whether it holds, and why.
fn finding(subject: &Subject, body: &Body, id: Id) -> Markup {
    let Some(source) = subject.assessment.source(id) else { return body.markup() };
    let doubt = subject.assessment.doubt(&mut [id].into_iter());
    match doubt.map(|doubt| doubt.to_string()).or(source.remark.clone()) {
        Some(reason) => subject.status(body, id).words(&format!(": {reason}.")),
        None => body.markup(),
    }
}

pub fn analyses(subject: &Subject, body: &mut Body) {
    for section in [Section::Models, Section::Quantities, Section::Evidence] {
        for (id, entry) in subject.case.section(section) {
            let Some(source) =
                subject.assessment.source(id).filter(|source| !source.outcome.exhibits.is_empty())
            else {
                continue;
            };
            body.heading(title(entry), format!("analysis-{}", anchor(&entry.id)));
            let headlines = entry.item().map(|item| item.model.headlines()).unwrap_or_default();
            let is_shown = |one: &&Measure| one.name.is_empty() || headlines.contains(&one.name);
            let results: Vec<_> = source.outcome.measures.iter().filter(is_shown).collect();
            let few = results.iter().filter(|_| results.len() <= 3);
            let few = few.map(|one| format!("`{}` {}", one.full_name(entry), stated(&one.value)));
            body.facts([
                ("Entry", subject.link(body, id).text(&format!(" ({})", entry.class.name()))),
                ("Status", finding(subject, body, id)),
                ("Results", few.fold(body.markup(), |cell, line| cell.line_break().words(&line))),
            ]);
            body.exhibits(&source.outcome.exhibits);
        }
    }
}

fn stated(value: &Value) -> String {
    match value.known() {
        Some(_) => format!("= {}", value.show()),
        None if value.mean().is_infinite() => "has no finite mean".into(),
        None => format!("has mean {}", value.show()),
    }
}

pub fn calculations(subject: &Subject, body: &mut Body) {
    let Subject { assessment, case, .. } = *subject;
    let is_listed = |&id: &Id| match case[id].section {
        Section::Evidence => !assessment.measures(id).is_empty(),
        _ => assessment.source(id).is_some(),
    };
    let is_constant =
        |&id: &Id| case[id].quantity().is_some_and(|it| it.inference.is_none() && it.set.is_none());
    let listed = case.graph.order.iter().copied().filter(is_listed);
    let (constants, others): (Vec<Id>, Vec<Id>) = listed.partition(is_constant);
    let row = |id: Id| {
        let (entry, measure) = (&case[id], assessment.measures(id).first()?);
        let written =
            entry.inputs.first().map_or(body.markup(), |input| formula(subject, body, input));
        let cells = [
            body.markup().strong(&entry.id),
            subject.description(body, id),
            written.note(Some(place(&entry.at))),
            figures(body, &measure.value),
        ];
        Some(Row::new(cells).listing(&entry.id))
    };
    let rows = constants.into_iter().filter_map(row).collect();
    let columns = ["Quantity", "Description", "As written", "Value"];
    body.table("Quantities that are stated or derived", &columns, rows);
    others.into_iter().for_each(|id| calculation(subject, body, id));
}

fn figures(body: &Body, value: &Value) -> Markup {
    if value.known().is_some() {
        return body.words(&value.show());
    }
    let bound = value.unit.show(value.bound(value.safer, 0.99), value.safer.round());
    body.words(&format!("mean {}", value.show()))
        .line_break()
        .words(&format!("{} {bound} at 99 %", value.safer.sign()))
        .aside(|line| line.text(&value.method()))
}

fn calculation(subject: &Subject, body: &mut Body, id: Id) {
    let (entry, Some(source)) = (&subject.case[id], subject.assessment.source(id)) else { return };
    // Evidence has its anchor in the register.
    let prefix = if entry.section == Section::Evidence { "calculation-" } else { "" };
    let heading = title(entry);
    let has_text = heading.ends_with(&plain(entry.text()));
    body.heading(heading, format!("{prefix}{}", anchor(&entry.id)));
    let note = body
        .markup()
        .prose(entry.written(keys::NOTE).unwrap_or_default())
        .aside(|line| line.url(entry.written(keys::URL).unwrap_or_default()));
    body.paragraph(if has_text { note } else { subject.description(body, id) });
    let linked = |role| {
        let mut ids: Vec<Id> = entry.linked(role).collect();
        ids.dedup();
        subject.links(body, ids)
    };
    let users = subject.users(id, &[Role::Value, Role::SupportedBy, Role::AnsweredBy]);
    let kind = entry.item().map(|item| format!("`{}`. {}", item.kind.name, item.kind.help));
    let files = entry.files.iter().map(|file| format!("; reads {}", file.name)).collect::<String>();
    let facts = vec![
        ("Kind", body.words(&kind.unwrap_or_default())),
        ("Status", finding(subject, body, id)),
        ("Settings", body.markup().text(&settings(entry))),
        ("Tests", linked(Role::Test)),
        ("Relies on", linked(Role::ArguedBy)),
        ("Used by", subject.links(body, users)),
        ("Written in", body.markup().text(&(place(&entry.at) + &files))),
    ];
    inputs(subject, body, id, facts);
    let measures = &source.outcome.measures;
    let result = |(index, measure): (usize, &Measure)| {
        let is_repeated = measures[..index].last().is_some_and(|above| {
            above.formula == measure.formula && above.source == measure.source
        });
        let formula = match measure.source {
            _ if is_repeated => body.words("as above"),
            "" => body.words(&measure.formula),
            source => body.words(&measure.formula).aside(|line| line.text("Source: ").text(source)),
        };
        let name = body.markup().text(&measure.full_name(entry));
        Row::new([name, figures(body, &measure.value), formula])
    };
    let rows = measures.iter().enumerate().map(result).collect();
    body.table("", &["Result", "Value", "Formula"], rows);
}

/// The keys that are plain words or lists of them, such as a policy or a version.
fn settings(entry: &Entry) -> String {
    let is_shown_elsewhere = |key: &str| {
        [keys::KIND.name, keys::EVIDENCE.name].contains(&key)
            || entry.is_prose(key)
            || matches!(entry.purpose_of(key), Purpose::File | Purpose::Record | Purpose::ModelFile)
            || entry.inputs.iter().any(|input| *input.key == *key && input.part.is_empty())
    };
    let setting = |(key, value): &(Node, Node)| {
        if filter::KEYS.iter().any(|it| it.name == key.name()) && value.is_map() {
            let condition = |(column, values): &(Node, Node)| {
                let values = values.items().iter().map(|value| format!("\"{}\"", value.name()));
                format!("{} is {}", column.name(), Vec::from_iter(values).join(" or "))
            };
            let conditions = Vec::from_iter(value.pairs().iter().map(condition));
            return Some(format!("{}: {}", key.name(), conditions.join(", ")));
        }
        let words: Option<Vec<&str>> = match value.get("kind") {
            Some(kind) => Some(vec![kind.text()?]),
            None => value.items().iter().map(Node::text).collect(),
        };
        let words = words.filter(|words| !words.is_empty() && !is_shown_elsewhere(key.name()))?;
        Some(format!("{}: {}", key.name(), words.join(", ")))
    };
    entry.yaml.pairs().iter().filter_map(setting).collect::<Vec<_>>().join("; ")
}

/// An entry's facts and inputs. Inputs that belong to parts, such as tasks, get a row for each part and a column for each key.
fn inputs(subject: &Subject, body: &mut Body, id: Id, facts: Vec<(&str, Markup)>) {
    const MOST_COLUMNS: usize = 7;
    let cell = |body: &Body, (input, value): (&Formula, &Value)| {
        let shown = match value.known() {
            // What is typed out in full needs no second telling.
            Some(_) if input.references.is_empty() && !input.text.contains(['*', '+', '(']) => {
                String::new()
            }
            Some(known) => {
                let exact = value.unit.show(known, Round::Exact);
                format!(" = {}", if exact.len() <= 12 { exact } else { value.show() })
            }
            None => format!(", mean {}", value.show()),
        };
        formula(subject, body, input).words(&shown)
    };
    let all = || subject.case[id].inputs.iter().zip(subject.assessment.inputs(id));
    let mut keys = vec![""];
    for (input, _) in all().filter(|(input, _)| !input.part.is_empty()) {
        if keys.len() <= MOST_COLUMNS && !keys.contains(&&*input.key) {
            keys.push(&input.key);
        }
    }
    let is_listed = |input: &Formula| input.part.is_empty() || keys.len() > MOST_COLUMNS;
    let listed = all().filter(|(input, _)| is_listed(input)).map(|(input, value)| {
        let colon = if input.part.is_empty() { "" } else { ": " };
        let name = format!("{}{colon}{}", input.part, input.key);
        (body.markup().text(&name), cell(body, (input, value)))
    });
    let listed: Vec<(Markup, Markup)> = listed.collect();
    if listed.len() <= 4 {
        let line = |lines: Markup, (name, value): &(Markup, Markup)| {
            lines.line_break().append(name).text(": ").append(value)
        };
        body.facts(facts.into_iter().chain([("Inputs", listed.iter().fold(body.markup(), line))]));
    } else {
        body.facts(facts);
        let rows = listed.into_iter().map(|(name, value)| Row::new([name, value])).collect();
        body.table("", &["Input", "Value"], rows);
    }

    let (mut rows, mut places) = (Vec::<Row>::new(), BTreeMap::new());
    for (input, value) in all().filter(|(input, _)| !is_listed(input)) {
        let place = *places.entry(&input.part).or_insert_with(|| {
            let mut cells = vec![body.markup(); keys.len()];
            cells[0] = body.markup().text(&input.part);
            rows.push(Row::new(cells));
            rows.len() - 1
        });
        let column = keys.iter().position(|key| **key == *input.key).unwrap_or_default();
        let shown = &mut rows[place].cells[column];
        *shown = std::mem::replace(shown, body.markup())
            .line_break()
            .append(&cell(body, (input, value)));
    }
    keys[0] = "Inputs of";
    body.table("", &keys, rows);
}
