//! `safecase eval`

use super::console::Console;
use super::what::What;
use super::{Ending, Verdict, json};
use crate::assess::{Assessment, States};
use crate::case::Measure;
use crate::source::Findings;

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
        let mut results = Vec::new();
        for formula in &formulas {
            let found = formula.alone().and_then(|reference| assessment.result(reference));
            let value = assessment.value(formula)?;
            let doubt = assessment.doubt_about(formula, &value);
            results.push(Measure {
                name: formula.text.to_string(),
                value,
                formula: found
                    .map_or_else(|| formula.text.to_string(), |found| found.formula.clone()),
                source: found.map_or("", |found| found.source),
            });
            if let Some(doubt) = doubt {
                findings.push(finding!(
                    ValueInDoubt,
                    "`{}` would meet no target, as {doubt}",
                    formula.text
                ));
            }
        }
        console.describe(&assessment);
        if console.json {
            let values = results.iter().map(|result| (&result.name, json::measure(result)));
            console.field("values", values.collect::<serde_json::Value>());
            return Ok(Verdict::Valid);
        }
        console.values(&results);
        if console.hypothetical(&assessment) {
            console.end();
        }
        Ok(Verdict::Valid)
    }
}
