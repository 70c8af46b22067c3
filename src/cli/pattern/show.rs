//! `safecase pattern show`

use super::prose::{glossary, heading, paragraph};
use super::{Library, has_extension, list, write_svg, wrote};
use crate::cli::console::{Console, FAINT, STRONG};
use crate::cli::{Ending, Verdict};
use crate::codes::Code;
use crate::exhibit::{Exhibit, Table};
use crate::models::patterns::{Pattern, Structure};
use crate::solve::patterns::Tests;
use crate::source::Finding;
use serde_json::{Map, Value as Json, json};
use std::path::PathBuf;

/// Explain one pattern
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  safecase pattern show watchdog\n  safecase pattern show TMR --out tmr.svg"
)]
pub struct Arguments {
    /// Its name, or another by which it is known
    name: String,
    /// Also draw its structure, as SVG
    #[arg(long, value_name = "FILE.svg")]
    out: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, library: &Library, console: &mut Console) -> Ending {
        let pattern = library.find(&self.name)?;
        print(console, pattern);
        console.field("pattern", fields(pattern));
        if let Some(path) = &self.out {
            if !has_extension(path, "svg") {
                return Err(Finding::error(Code::Usage, "`--out` must name an .svg file").into());
            }
            write_svg(path, &Exhibit::Diagram(pattern.diagram()))?;
            wrote(console, path);
        }
        Ok(Verdict::Valid)
    }
}

fn print(console: &mut Console, pattern: &Pattern) {
    let section = |console: &mut Console, title: &str, text: &str| {
        if !text.is_empty() {
            heading(console, title);
            paragraph(console, "  ", text);
        }
    };
    let names: Vec<_> =
        std::iter::once(&pattern.name).chain(&pattern.aliases).map(String::as_str).collect();
    console.print(STRONG, &pattern.title).print(FAINT, &format!("  ({})", names.join(", "))).end();
    paragraph(console, "", &pattern.summary);
    section(console, "Context", &pattern.context);
    section(console, "Problem", &pattern.problem);
    heading(console, "Structure");
    structure(console, &pattern.structure);
    heading(console, "Assumptions");
    pattern.assumptions.iter().for_each(|(_, assumption)| paragraph(console, "  - ", assumption));
    let faults: Vec<_> = pattern.profile.handles.iter().map(|fault| fault.words).collect();
    section(console, "Deals with", &faults.join(", "));
    section(console, "Drawbacks", &pattern.drawbacks);
    heading(console, "Effects");
    glossary(
        console,
        [
            ("Cost", &*pattern.cost),
            ("Modifiability", &pattern.modifiability),
            ("Execution time", &pattern.execution_time),
        ],
    );
    heading(console, "Formulas");
    formulas(console, pattern);
    let table = pattern.recommendation_table();
    heading(console, "Recommendation for each SIL");
    console.table(&Table { title: String::new(), ..table });
    paragraph(console, "  ", Pattern::GRADES);
    section(console, "Source", &pattern.source);
}

fn structure(console: &mut Console, structure: &Structure) {
    for line in structure.sketch.lines() {
        console.line(&format!("  {line}"));
    }
    for [from, to, label] in structure.links.iter().filter(|_| structure.sketch.is_empty()) {
        let label = if label.is_empty() { String::new() } else { format!(" {label} ") };
        console.line(&format!("  {from} ─{label}─► {to}"));
    }
    console.end();
    glossary(console, structure.parts.iter().map(|(name, role)| (name.as_str(), role.as_str())));
}

fn formulas(console: &mut Console, pattern: &Pattern) {
    let [unreliability, unsafe_failure] = pattern.formula.texts(Tests::Several, false);
    glossary(console, [("unreliability", &*unreliability), ("unsafe", &unsafe_failure)]);
    console.end();
    let keys = pattern.formula.keys();
    let rows = keys.map(|key| {
        let symbol =
            pattern.formula.symbol(key.name).filter(|_| key.name != "common").unwrap_or(" ");
        (
            format!("{symbol} {}", key.name),
            format!("{}{}", key.help, if pattern.formula.needs(key) { "" } else { " Optional." }),
        )
    });
    let fixed = pattern
        .formula
        .fixed()
        .map(|(name, size)| (format!("  {name}"), format!("Always {size}.")));
    let rows: Vec<_> = rows.chain(fixed).collect();
    glossary(console, rows.iter().map(|(term, text)| (term.as_str(), text.as_str())));
}

fn fields(pattern: &Pattern) -> Json {
    let map = |pairs: &[(String, String)]| {
        pairs.iter().map(|(name, text)| (name.clone(), text.as_str().into())).collect::<Map<_, _>>()
    };
    let links = pattern
        .structure
        .links
        .iter()
        .map(|[from, to, label]| json!({"from": from, "to": to, "label": label}));
    let techniques = pattern.techniques.iter().map(|technique| {
        (technique.name.clone(), json!({"title": technique.title, "sil": technique.grades()}))
    });
    let parameters = pattern.formula.keys().map(|key| {
        (key.name.into(), json!({"required": pattern.formula.needs(key), "text": key.help}))
    });
    let [unreliability, unsafe_failure] = pattern.formula.texts(Tests::Several, false);
    let mut fields = list::outline(pattern);
    for (name, value) in [
        ("context", json!(pattern.context)),
        ("problem", json!(pattern.problem)),
        (
            "structure",
            json!({"parts": map(&pattern.structure.parts), "links": links.collect::<Vec<_>>()}),
        ),
        ("assumptions", map(&pattern.assumptions).into()),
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
