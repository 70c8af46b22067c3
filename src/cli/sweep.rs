//! `safecase sweep`

use super::console::{Console, harmless};
use super::what::What;
use super::{Ending, Verdict, json};
use crate::assess::sweep::{Point, Study, heading};
use crate::assess::{Assessment, States};
use crate::case::sweep::{Knob, Range, Sweep};
use crate::case::{Case, Reader, argument};
use crate::codes::Code;
use crate::exhibit::Exhibit;
use crate::output::report::figure;
use crate::output::tables::{inert, plain_csv};
use crate::source::yaml::Node;
use crate::source::{Finding, Findings, output};
use serde_json::json;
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
        let out = self
            .out
            .as_deref()
            .map(|path| format_of(&case, path).map(|format| (path, format)))
            .transpose()?;
        let findings = &mut console.findings;
        let sweep = self.sweep(&case, findings).ok_or_else(Findings::default)?;
        for setting in &self.case.set {
            let id = setting.split('=').next().unwrap_or_default().trim();
            if sweep.varied.name == id || sweep.held.iter().any(|(knob, _)| knob.name == id) {
                let message = format!("the sweep itself sets `{id}`, so `--set` would be ignored");
                findings.push(Finding::error(Code::BadValue, message).at(&argument(setting).at));
            }
        }
        let formulas: Vec<_> = sweep.results.iter().map(|(_, formula)| formula.clone()).collect();
        let assessment = Assessment::only(&case, self.case.options(), &formulas, findings)
            .ok_or_else(Findings::default)?;
        let study = assessment.sweep(&sweep, findings).ok_or_else(Findings::default)?;
        if let Some(doubt) = assessment
            .reservations(&mut formulas.iter().flat_map(|formula| formula.entries()))
            .doubt
        {
            findings.push(Finding::warning(
                Code::ValueInDoubt,
                format!("a result would meet no target, as {doubt}"),
            ));
        }

        console.describe(&assessment);
        console.field("sweep", numbers(&study));
        if self.csv {
            console.verbatim(&csv(&study)?);
            return Ok(Verdict::Valid);
        }
        if let Some((path, format)) = out {
            output::write_bytes(path, format(&study)?.as_bytes())?;
            console.line(&format!("Wrote {}", path.display()));
        } else {
            console.table(&study.table());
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
            let unknown =
                Finding::error(Code::UnknownId, format!("the case has no sweep `{name}`"));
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
            let finding =
                Finding::error(Code::BadValue, "`--vary` takes `id=FROM..TO`").at(&vary.at);
            findings.push(finding.hint("as in `--vary lam=1e-6/h..1e-4/h`"));
            return None;
        };
        let [id, from, to] = [id, from, to].map(|text| Node::scalar(text, vary.at.clone()));
        let (varied, points) =
            (Knob::read(case, &id, findings), self.points.as_deref().map(argument));
        let range = Range::read(
            &mut Reader::new(&case.index, findings),
            [&from, &to],
            self.log,
            points.as_ref(),
        )?;
        Some(Sweep {
            name: String::new(),
            text: None,
            label: None,
            results,
            varied: varied?,
            range,
            held: Vec::new(),
        })
    }
}

fn format_of(case: &Case, path: &Path) -> Result<Format, Finding> {
    case.check_output(path)?;
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => Ok(svg),
        Some(extension) if extension == "csv" => Ok(csv),
        _ => Err(Finding::error(Code::Usage, "`--out` takes a file that ends in .svg or .csv")
            .hint("`--json` prints JSON")),
    }
}

fn svg(study: &Study) -> Result<String, Finding> {
    let only =
        <[_; 1]>::try_from(study.plots()).ok().and_then(|[plot]| figure::svg(&Exhibit::Plot(plot)));
    only.ok_or_else(|| {
        Finding::error(Code::UnitMismatch, "results of unlike units cannot share a plot")
            .hint("sweep them one by one")
    })
}

/// Unrounded. A sampled result has a second column, for the bound on its error.
fn csv(study: &Study) -> Result<String, Finding> {
    let inputs = study.inputs.iter().map(|input| input.unit.shown(input.value));
    let mut columns =
        vec![(heading(&study.sweep.varied.name, study.inputs[0].unit), inputs.collect::<Vec<_>>())];
    for (label, curve) in study.labelled() {
        let unit = curve[0].unit;
        columns.push((
            heading(label, unit),
            curve.iter().map(|point| unit.shown(point.mean)).collect(),
        ));
        if curve.iter().any(|point| point.error.is_some()) {
            let errors = curve.iter().map(|point| unit.shown(point.error.unwrap_or(0.0)));
            columns.push((heading(&format!("{label} error"), unit), errors.collect()));
        }
    }
    let header = columns.iter().map(|(name, _)| inert(&harmless(name))).collect::<Vec<_>>();
    let rows = (0..study.inputs.len())
        .map(|row| columns.iter().map(|(_, numbers)| format!("{:?}", numbers[row])).collect());
    plain_csv(std::iter::once(header).chain(rows))
}

fn numbers(study: &Study) -> serde_json::Value {
    let inputs: Vec<_> =
        study.inputs.iter().map(|input| json::number(input.unit.shown(input.value))).collect();
    let results = study.labelled().map(|(label, curve)| {
        let unit = curve[0].unit;
        let column = |number: fn(&Point) -> f64| {
            Vec::from_iter(curve.iter().map(|point| json::number(unit.shown(number(point)))))
        };
        let mut result = json!({"unit": unit.symbol(), "mean": column(|point| point.mean)});
        if curve.iter().any(|point| point.error.is_some()) {
            result["error"] = column(|point| point.error.unwrap_or(0.0)).into();
        }
        (label, result)
    });
    let held = study.sweep.held.iter().map(|(knob, amount)| (&*knob.name, json::amount(*amount)));
    json!({
        "vary": study.sweep.varied.name,
        "unit": study.inputs[0].unit.symbol(),
        "values": inputs,
        "set": held.collect::<serde_json::Value>(),
        "results": results.collect::<serde_json::Value>(),
    })
}
