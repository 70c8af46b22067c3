//! `safecase diff`

use super::console::{BAD, Console, GOOD, PLAIN, STRONG};
use super::{Ending, Verdict, json};
use crate::assess::Options;
use crate::history::Revision;
use crate::history::diff::{Concern, Diff, Edit, Figure, Move, Shift, Standing};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Compare two revisions: what got worse, what was weakened, and why
#[derive(clap::Args)]
#[command(after_help = "\
Exits 1 if a claim got worse or the case was weakened. The work tree is not touched.

Examples:
  safecase diff my-case --from HEAD
  safecase diff my-case --from v1.0 --to v1.1 --format markdown
  safecase diff my-case --from ../last-year/my-case")]
pub struct Arguments {
    /// The case: a YAML file, or a folder with case.yaml
    case: PathBuf,
    /// The old side: a git revision, or another copy of the case
    #[arg(long, value_name = "REV")]
    from: String,
    /// The new side, if it is not the case as it stands
    #[arg(long, value_name = "REV")]
    to: Option<String>,
    /// Markdown suits a comment on a pull request
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    #[value(alias = "md")]
    Markdown,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let options = Options::default();
        let (old, new) = rayon::join(
            || Revision::named(&self.case, &self.from, options),
            || match &self.to {
                Some(to) => Revision::named(&self.case, to, options),
                None => Revision::in_folder(&self.case, "the working copy", options),
            },
        );
        let (old, new) = match (old, new) {
            (Ok(old), Ok(new)) => (old, new),
            (old, new) => {
                console.findings.extend(old.err().unwrap_or_default().sorted());
                return Err(new.err().unwrap_or_default());
            }
        };
        let diff = Diff::new(&old, &new.assessment, &new.name)?;
        console.describe(&new.assessment);
        match self.format {
            _ if console.json => fields(&diff, console),
            Format::Markdown => console.verbatim(&diff.markdown()),
            Format::Text => text(&diff, console),
        }
        Ok(Verdict::of(diff.passes()))
    }
}

fn text(diff: &Diff, console: &mut Console) {
    console.print(STRONG, &format!("From {} to {}", diff.from.name, diff.to.name)).end();
    console.line(&diff.gates());
    for mut table in diff.tables() {
        table.rows.iter_mut().for_each(|row| row[0] = row[0].replace('`', ""));
        console.end();
        console.table(&table);
    }
    console.end();
    let (style, word) = if diff.passes() { (GOOD, "PASS") } else { (BAD, "FAIL") };
    console.print(style.bold(), word).print(PLAIN, ": ").line(&diff.summary());
}

fn fields(diff: &Diff, console: &mut Console) {
    let standing = |Standing { name, stage, passes }: &Standing| json!({"name": name, "stage": stage, "gate": if *passes { "pass" } else { "fail" }});
    let causes = |places: &[usize]| -> Value {
        places.iter().map(|&place| diff.edits[place].id.clone()).collect()
    };
    let shifts = |hazards: bool| -> Value {
        let shift = |Shift { id, from, to, worse, reason, causes: places, .. }: &Shift| {
            (
                id.clone(),
                json!({"from": from, "to": to, "worse": worse, "reason": reason, "causes": causes(places)}),
            )
        };
        diff.shifts.iter().filter(|shift| shift.is_hazard == hazards).map(shift).collect()
    };
    let moves = |confidences: bool| -> Value {
        let figure = |Figure { number, unit, .. }: &Figure| json!({"value": json::number(*number), "unit": unit});
        let moved = |Move { name, from, to, causes: places, .. }: &Move| {
            (
                name.clone(),
                json!({"from": figure(from), "to": figure(to), "causes": causes(places)}),
            )
        };
        diff.moves.iter().filter(|moved| moved.is_confidence == confidences).map(moved).collect()
    };
    let concern = |Concern { id, code, message }: &Concern| json!({"id": id, "code": code, "message": message});
    let edit = |Edit { id, change, details, .. }: &Edit| json!({"id": id, "change": change, "details": details});
    console.field("from", standing(&diff.from));
    console.field("to", standing(&diff.to));
    console.field("weakened", Value::from_iter(diff.weakenings.iter().map(concern)));
    console.field("cautions", Value::from_iter(diff.cautions.iter().map(concern)));
    console.field("claims", shifts(false));
    console.field("hazards", shifts(true));
    console.field("values", moves(false));
    console.field("confidences", moves(true));
    console.field("changes", Value::from_iter(diff.edits.iter().map(edit)));
}
