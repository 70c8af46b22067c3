//! `safecase pattern compare`

use super::candidates::{self, Candidate, Parameters};
use super::{Library, prose};
use crate::cli::console::Console;
use crate::cli::{Ending, Verdict, json};
use crate::codes::Code;
use crate::exhibit::Table;
use crate::models::patterns::{Pattern, cautions};
use crate::solve::patterns::{Parameter, Recommendation};
use crate::source::{Finding, Findings};
use crate::units::{Round, figure};
use crate::value::Side;
use serde_json::{Map, json};

/// Put patterns side by side, for given parameters and a SIL
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase pattern compare --failure 1e-3 --coverage 0.95 --common 1e-6 --sil 3
  safecase pattern compare NVP:n=3 NVP:n=5 n-self-checking:n=4 --failure 0.01")]
pub struct Arguments {
    /// Patterns, each with any parameters of its own. By default, all that the parameters suffice for
    #[arg(value_name = "NAME[:KEY=VALUE,…]")]
    names: Vec<String>,
    /// Show each one's grade for this SIL, and whether `unsafe` is below its limit per demand
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=4))]
    sil: Option<u8>,
    #[command(flatten)]
    parameters: Parameters,
}

struct Row<'a> {
    candidate: Candidate<'a>,
    /// The unreliability, the probability of unsafe failure, RRI and RSI.
    measures: [f64; 4],
}

impl Arguments {
    pub fn run(self, library: &Library, console: &mut Console) -> Ending {
        let mut left_out = Vec::new();
        let candidates = match self.names.is_empty() {
            true => self.possible(library, &mut left_out)?,
            false => candidates::named(library, &self.names, &self.parameters)?,
        };
        let (mut rows, mut notes) = (Vec::new(), Vec::new());
        for candidate in candidates {
            let Some(design) = candidate.design(&self.parameters, &mut console.findings) else {
                continue;
            };
            let subject = format!("`{}`", candidate.label);
            notes.extend(cautions(&subject, &design, design[Parameter::Common] > 0.0));
            rows.push(Row { measures: candidate.pattern.formula.measures(&design)?, candidate });
        }
        // One note on independence does for all.
        let (independence, others): (Vec<_>, Vec<_>) =
            notes.into_iter().partition(|note| note.code == Code::IndependenceAssumed);
        console.findings.extend(others);
        if let Some(first) = independence.into_iter().next() {
            let message = "with no `common` above 0, channels and versions are taken to fail independently; experiments show that versions do not";
            console.findings.push(Finding { message: message.into(), ..first });
        }
        rows.sort_by(|a, b| a.measures[1].total_cmp(&b.measures[1]));
        self.print(console, &rows, &left_out);
        console.field("patterns", rows.iter().map(|row| self.fields(row)).collect::<Vec<_>>());
        console.field(
            "left_out",
            left_out.into_iter().map(|(name, why)| (name, why.into())).collect::<Map<_, _>>(),
        );
        Ok(Verdict::Valid)
    }

    /// The patterns for which the parameters will do. Each other goes into `left_out`, with the reason.
    fn possible<'a>(
        &self,
        library: &'a Library,
        left_out: &mut Vec<(String, String)>,
    ) -> Result<Vec<Candidate<'a>>, Findings> {
        if !self.parameters.has("failure") {
            let hint = "give the failure probability of one channel, as in `--failure 1e-3`";
            return Err(Finding::error(Code::MissingKey, "`--failure` is missing")
                .hint(hint)
                .into());
        }
        let n = self.parameters.get("n").and_then(|n| n.parse::<u32>().ok());
        let mut possible = Vec::new();
        for pattern in &library.catalogue.patterns {
            let lacking = pattern
                .formula
                .keys()
                .filter(|key| pattern.formula.needs(key) && !self.parameters.has(key.name));
            let mut lacking: Vec<_> =
                lacking.map(|key| format!("--{}", key.name.replace('_', "-"))).collect();
            lacking.extend(
                n.filter(|n| n % 2 == 1 && pattern.formula.pairs_up())
                    .map(|_| "an even --n".into()),
            );
            match lacking.is_empty() {
                true => possible.push(&**pattern),
                false => {
                    left_out.push((pattern.name.clone(), format!("needs {}", lacking.join(", "))))
                }
            }
        }
        Ok(possible.into_iter().map(Candidate::from).collect())
    }

    /// Its grade, and whether it is below the limit.
    fn against_sil(&self, row: &Row) -> Option<(Recommendation, bool)> {
        let sil = self.sil?;
        let grade = row.candidate.pattern.recommendations()[usize::from(sil) - 1];
        Some((grade, Side::Below.holds(row.measures[1], 0.1f64.powi(sil.into()))))
    }

    fn print(&self, console: &mut Console, rows: &[Row], left_out: &[(String, String)]) {
        let mut table =
            Table::new("", &["Pattern", "Unreliability", "Unsafe", "RRI", "RSI", "Expense"]);
        table.columns.extend(
            self.sil
                .into_iter()
                .flat_map(|sil| [format!("SIL {sil}"), format!("Unsafe < 1e-{sil}")]),
        );
        for row in rows {
            let [unreliability, unsafe_failure, rri, rsi] = row.measures;
            let figures = [
                figure(unreliability, Round::Up),
                figure(unsafe_failure, Round::Up),
                improvement(rri),
                improvement(rsi),
            ];
            let expense = format!("{} of 5", row.candidate.pattern.profile.expense);
            let sil = self
                .against_sil(row)
                .into_iter()
                .flat_map(|(grade, below)| [grade.code(), if below { "yes" } else { "no" }]);
            table.row(
                [row.candidate.label.clone()]
                    .into_iter()
                    .chain(figures)
                    .chain([expense])
                    .chain(sil.map(String::from)),
            );
        }
        console.table(&table);
        let key = "Safest first. RRI and RSI are the shares of one bare channel's failures, and of its unsafe failures, that are gone.";
        prose::paragraph(
            console,
            "",
            &format!("{key} {}", self.sil.map_or("", |_| Pattern::GRADES)),
        );
        if !left_out.is_empty() {
            prose::heading(console, "Left out");
            prose::glossary(
                console,
                left_out.iter().map(|(name, why)| (name.as_str(), why.as_str())),
            );
        }
    }

    fn fields(&self, row: &Row) -> serde_json::Value {
        let [unreliability, unsafe_failure, rri, rsi] = row.measures.map(json::number);
        let Candidate { label, pattern, .. } = &row.candidate;
        let mut fields = json!({
            "pattern": label, "unreliability": unreliability, "unsafe": unsafe_failure, "rri": rri, "rsi": rsi,
            "expense": pattern.profile.expense,
        });
        if let Some((grade, below)) = self.against_sil(row) {
            (fields["recommendation"], fields["below_limit"]) = (grade.code().into(), below.into());
        }
        fields
    }
}

/// RRI or RSI as a percentage, rounded down. Unlike a confidence, it can be negative.
pub fn improvement(share: f64) -> String {
    match share {
        ..0.0 => format!("{} %", figure(100.0 * share, Round::Down)),
        // Twelve digits shed the noise that would make 0.95 into 94.9999999 %.
        _ => crate::units::percent((share * 1e12).round() / 1e12),
    }
}
