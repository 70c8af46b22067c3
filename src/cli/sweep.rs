//! `safecase sweep`

use super::console::Console;
use super::what::What;
use super::{Ending, Verdict};
use crate::assess::Assessment;
use crate::assess::sweep::Study;
use crate::case::sweep::{Range, Sweep, Variable};
use crate::case::{Case, Reader, argument};
use crate::output::report::figure;
use crate::output::sweep::{self, csv, plots};
use crate::source::yaml::Node;
use crate::source::{Finding, Findings, output};
use std::path::{Path, PathBuf};

/// Follow some results as one input runs through a range
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase sweep my-case pair.unreliability --vary time=0..10000h
  safecase sweep my-case pair.mttf tmr.mttf --vary lam=1e-7/h..1e-3/h --log --out mttf.svg
  safecase sweep my-case --name coverage --csv")]
pub struct Arguments {
    #[command(flatten)]
    case: What,
    /// Quantities, results such as pair.mttf, or expressions over them
    #[arg(value_name = "REF", required_unless_present = "name")]
    references: Vec<String>,
    /// A quantity, a model's key such as pair.time, or `time` for every mission time
    #[arg(long, value_name = "ID=FROM..TO", required_unless_present = "name")]
    vary: Option<String>,
    /// How many values to take [default: 21]
    #[arg(long, value_name = "N")]
    points: Option<String>,
    /// Space the values logarithmically
    #[arg(long)]
    log: bool,
    /// Run a sweep that the case names
    #[arg(long, conflicts_with_all = ["references", "vary", "points", "log"])]
    name: Option<String>,
    /// Print CSV in place of a table
    #[arg(long, conflicts_with_all = ["json", "out"])]
    csv: bool,
    /// Write a plot (.svg) or the numbers (.csv) to a file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

type Format = fn(&Study) -> Result<String, Finding>;

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let case = self.case.load(console)?;
        let format = self.out.as_deref().map(|path| format_of(&case, path)).transpose()?;
        let findings = &mut console.findings;
        let sweep = self.sweep(&case, findings).ok_or_else(Findings::default)?;
        for setting in &self.case.set {
            let id = setting.split('=').next().unwrap_or_default().trim();
            if sweep.varied.name == id || sweep.held.iter().any(|(variable, _)| variable.name == id)
            {
                findings.push(
                    finding!(BadValue, "the sweep itself sets `{id}`, so `--set` would be ignored")
                        .at(&argument(setting).at),
                );
            }
        }
        let formulas: Vec<_> = sweep.results.iter().map(|(_, formula)| formula.clone()).collect();
        let assessment = Assessment::only(&case, self.case.options(), &formulas, findings)
            .ok_or_else(Findings::default)?;
        let study = assessment.sweep(&sweep, findings).ok_or_else(Findings::default)?;
        console.describe(&assessment);
        console.field("sweep", sweep::json(&study));
        if self.csv {
            console.verbatim(&csv(&study)?);
            return Ok(Verdict::Valid);
        }
        if let Some((path, format)) = self.out.as_deref().zip(format) {
            output::write_bytes(path, format(&study)?.as_bytes())?;
            console.line(&format!("Wrote {}", path.display()));
        } else {
            console.table(&sweep::table(&study));
        }
        if console.hypothetical(&assessment) {
            console.end();
        }
        Ok(Verdict::Valid)
    }

    /// The sweep that the arguments name or describe.
    fn sweep(&self, case: &Case, findings: &mut Findings) -> Option<Sweep> {
        if let Some(name) = &self.name {
            let named = case.sweeps.iter().find(|sweep| sweep.name == *name).cloned();
            let unknown = finding!(UnknownId, "the case has no sweep `{name}`");
            return findings.take(named.ok_or_else(|| {
                unknown.suggest(name, case.sweeps.iter().map(|sweep| &*sweep.name))
            }));
        }
        let result = |text: &String| Some((text.clone(), case.formula(text, findings)?));
        let results = self.references.iter().filter_map(result).collect();
        let vary = argument(self.vary.as_deref()?);
        // `0...5` could end at 5 or at 0.5.
        let parts = vary.name().split_once('=').filter(|(_, range)| !range.contains("..."));
        let Some((id, (from, to))) =
            parts.and_then(|(id, range)| Some((id, range.split_once("..")?)))
        else {
            let finding = finding!(BadValue, "`--vary` takes `id=FROM..TO`").at(&vary.at);
            findings.push(finding.hint("as in `--vary lam=1e-6/h..1e-4/h`"));
            return None;
        };
        let [id, from, to] = [id, from, to].map(|text| Node::scalar(text, vary.at.clone()));
        let varied = Variable::read(case, &id, findings);
        let points = self.points.as_deref().map(argument);
        let mut reader = Reader::new(&case.index, findings);
        let range = Range::read(&mut reader, [&from, &to], self.log, points.as_ref())?;
        let (name, held) = (String::new(), Vec::new());
        Some(Sweep { name, text: None, label: None, results, varied: varied?, range, held })
    }
}

fn format_of(case: &Case, path: &Path) -> Result<Format, Finding> {
    case.check_output(path)?;
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => Ok(svg),
        Some(extension) if extension == "csv" => Ok(csv),
        _ => Err(finding!(Usage, "`--out` takes a file that ends in .svg or .csv")
            .hint("`--json` prints JSON")),
    }
}

fn svg(study: &Study) -> Result<String, Finding> {
    let only = if let [plot] = &plots(study)[..] { figure::svg(plot) } else { None };
    only.ok_or_else(|| {
        finding!(UnitMismatch, "results of unlike units cannot share a plot")
            .hint("sweep them one by one")
    })
}
