//! The catalogue as a list, and one pattern in full.

use super::prose::{glossary, heading, paragraph};
use crate::exhibit::Table;
use crate::models::patterns::{Pattern, Structure};
use crate::output::terminal::{FAINT, STRONG, Screen};
use crate::solve::patterns::Tests;
use serde_json::{Map, Value as Json, json};

pub fn list(screen: &mut Screen, found: &[&Pattern]) {
    if found.is_empty() {
        return screen.line("No pattern has all of these words.");
    }
    let mut table = Table::new("", &["Pattern", "SIL 1  2  3  4", "Idea"]);
    for pattern in found {
        let grades =
            pattern.recommendations().map(|grade| format!("{:>2}", grade.code())).join(" ");
        table.row([&*pattern.name, &format!("   {grades}"), &pattern.summary]);
    }
    screen.table(&table);
    paragraph(screen, "", Pattern::GRADES);
}

pub fn print(screen: &mut Screen, pattern: &Pattern) {
    let section = |screen: &mut Screen, title: &str, text: &str| {
        if !text.is_empty() {
            heading(screen, title);
            paragraph(screen, "  ", text);
        }
    };
    let names: Vec<_> = pattern.names().collect();
    screen.print(STRONG, &pattern.title).print(FAINT, &format!("  ({})", names.join(", "))).end();
    paragraph(screen, "", &pattern.summary);
    section(screen, "Context", &pattern.context);
    section(screen, "Problem", &pattern.problem);
    heading(screen, "Structure");
    structure(screen, &pattern.structure);
    heading(screen, "Assumptions");
    pattern.assumptions.iter().for_each(|(_, assumption)| paragraph(screen, "  - ", assumption));
    let faults: Vec<_> = pattern.profile.handles.iter().map(|fault| fault.words).collect();
    section(screen, "Deals with", &faults.join(", "));
    section(screen, "Drawbacks", &pattern.drawbacks);
    heading(screen, "Effects");
    let effects = [&pattern.cost, &pattern.modifiability, &pattern.execution_time];
    glossary(screen, ["Cost", "Modifiability", "Execution time"].into_iter().zip(effects));
    heading(screen, "Formulas");
    formulas(screen, pattern);
    let table = pattern.recommendation_table();
    heading(screen, "Recommendation for each SIL");
    screen.table(&Table { title: String::new(), ..table });
    paragraph(screen, "  ", Pattern::GRADES);
    section(screen, "Source", &pattern.source);
}

fn structure(screen: &mut Screen, structure: &Structure) {
    for line in structure.sketch.lines() {
        screen.line(&format!("  {line}"));
    }
    for [from, to, label] in structure.links.iter().filter(|_| structure.sketch.is_empty()) {
        let label = if label.is_empty() { String::new() } else { format!(" {label} ") };
        screen.line(&format!("  {from} ─{label}─► {to}"));
    }
    screen.end();
    glossary(screen, structure.parts.iter().cloned());
}

fn formulas(screen: &mut Screen, pattern: &Pattern) {
    let [unreliability, unsafe_failure] = pattern.formula.texts(Tests::Several, false);
    glossary(screen, [("unreliability", &*unreliability), ("unsafe", &unsafe_failure)]);
    screen.end();
    let keys = pattern.formula.keys();
    let rows = keys.map(|key| {
        let need = match key.default_text() {
            _ if pattern.formula.needs(key) => String::new(),
            Some(default) => format!(" Optional: {default} by default."),
            None => " Optional.".into(),
        };
        let symbol = pattern.formula.symbol(key.name, false).unwrap_or(" ");
        (format!("{symbol} {}", key.name), format!("{}{}", key.help, need))
    });
    let fixed = pattern
        .formula
        .fixed()
        .map(|(name, size)| (format!("  {name}"), format!("Always {size}.")));
    glossary(screen, rows.chain(fixed));
}

pub fn fields(pattern: &Pattern) -> Json {
    let map = |pairs: &[(String, String)]| Json::from_iter(pairs.iter().cloned());
    let Structure { parts, links, .. } = &pattern.structure;
    let links =
        links.iter().map(|[from, to, label]| json!({"from": from, "to": to, "label": label}));
    let techniques = pattern.techniques.iter().map(|technique| {
        (technique.name.clone(), json!({"title": technique.title, "sil": technique.grades()}))
    });
    let parameters = pattern.formula.keys().map(|key| {
        (key.name.into(), json!({"required": pattern.formula.needs(key), "text": key.help}))
    });
    let [unreliability, unsafe_failure] = pattern.formula.texts(Tests::Several, false);
    let mut fields = outline(pattern);
    for (name, value) in [
        ("context", json!(pattern.context)),
        ("problem", json!(pattern.problem)),
        ("structure", json!({"parts": map(parts), "links": links.collect::<Json>()})),
        ("assumptions", map(&pattern.assumptions)),
        ("drawbacks", json!(pattern.drawbacks)),
        ("cost", json!(pattern.cost)),
        ("modifiability", json!(pattern.modifiability)),
        ("execution_time", json!(pattern.execution_time)),
        ("techniques", techniques.collect::<Map<_, _>>().into()),
        ("parameters", parameters.collect::<Map<_, _>>().into()),
        ("formula", json!({"unreliability": unreliability, "unsafe": unsafe_failure})),
        ("source", json!(pattern.source)),
    ] {
        fields[name] = value;
    }
    fields
}

/// The fields that `list` and `show` share.
pub fn outline(pattern: &Pattern) -> Json {
    let grades = (1..)
        .zip(pattern.recommendations())
        .map(|(sil, grade): (u8, _)| (sil.to_string(), grade.code().into()));
    json!({
        "name": pattern.name,
        "title": pattern.title,
        "aliases": pattern.aliases,
        "group": pattern.group,
        "summary": pattern.summary,
        "handles": pattern.profile.handles.iter().map(|fault| fault.name).collect::<Vec<_>>(),
        "recommendations": grades.collect::<Map<_, _>>(),
    })
}
