//! `safecase eval`

use super::console::{Console, UNSURE};
use super::what::What;
use super::{Ending, Verdict, json};
use crate::assess::{Assessment, States};
use crate::exhibit::Table;
use crate::source::{Finding, Findings};
use crate::value::{Side, Value};

/// Compute some values of a case, and nothing else
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase eval my-case fr_A timing.bound
  safecase eval my-case 'timing.bound * 10 h' --set pnp_B=1e-3
  safecase eval tree.xml tree.probability tree.cut_sets --json")]
pub struct Arguments {
    #[command(flatten)]
    case: What,
    /// Quantities, results such as timing.bound, or expressions over them
    #[arg(required = true, value_name = "REF")]
    references: Vec<String>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let case = self.case.load(console)?;
        let findings = &mut console.findings;
        let formulas: Vec<_> =
            self.references.iter().filter_map(|text| case.formula(text, findings)).collect();
        let assessment = Assessment::only(&case, self.case.options(), &formulas, findings)
            .ok_or_else(Findings::default)?;
        let mut values = Vec::new();
        for formula in &formulas {
            values.push((&*formula.text, assessment.value(formula)?));
            if let Some(doubt) = assessment.trust(&mut formula.entries()).doubt {
                findings.push(Finding::warning(
                    "value-in-doubt",
                    format!("`{}` would meet no target, as {doubt}", formula.text),
                ));
            }
        }
        console.describe(&assessment);
        if console.json {
            console.field(
                "values",
                values
                    .iter()
                    .map(|(name, value)| (*name, json::value(value)))
                    .collect::<serde_json::Value>(),
            );
            return Ok(Verdict::Valid);
        }
        console.table(&summary(&values));
        for (name, value) in values.iter().filter(|(_, value)| value.roots().len() > 1) {
            console.table(&value.influence_table(name));
        }
        let hypotheses = assessment.hypotheses();
        if !hypotheses.is_empty() {
            console
                .print(UNSURE.bold(), &format!("HYPOTHETICAL ({})", hypotheses.join(", ")))
                .end();
        }
        Ok(Verdict::Valid)
    }
}

fn summary(values: &[(&str, Value)]) -> Table {
    let uncertain = values.iter().any(|(_, value)| value.known().is_none());
    let columns: &[_] = if uncertain {
        &["", "Mean", "5 %", "Median", "95 %", "99 %", "Method"]
    } else {
        &["", "Value"]
    };
    let mut table = Table::new("", columns);
    for (name, value) in values {
        let quantile = |level: f64| match value.known() {
            Some(_) => String::new(),
            None if value.safer == Side::Below => {
                value.unit.show(value.bound(Side::Below, level), value.safer.round())
            }
            None => value.unit.show(value.bound(Side::Above, 1.0 - level), value.safer.round()),
        };
        let cells = [name.to_string(), value.show()]
            .into_iter()
            .chain([0.05, 0.5, 0.95, 0.99].map(quantile));
        table.row(cells.chain([value.method()]).take(columns.len()));
    }
    table
}
