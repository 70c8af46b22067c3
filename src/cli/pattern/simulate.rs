//! `safecase pattern simulate`

use super::candidates::{self, Candidate, Parameters};
use super::runs::{Measure, Plan, Results, Run};
use super::scan::{self, CORRELATION, Scan};
use super::{Library, has_extension, write_svg, wrote};
use crate::case::{Expect, Index, Reader, argument};
use crate::cli::console::Console;
use crate::cli::{Ending, Verdict};
use crate::codes::Code;
use crate::exhibit::Exhibit;
use crate::models::patterns::{Estimate, cautions};
use crate::progress::Progress;
use crate::solve::patterns::Parameter;
use crate::solve::patterns::simulation::{Correlation, simulate};
use crate::source::{Finding, Findings};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

/// Demands times versions, over all runs: a few minutes of one core.
const MOST_WORK: f64 = 1e11;

/// Simulate the software patterns, demand by demand
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase pattern simulate NVP --n 3 --failure 0.01 --correlation 0.1
  safecase pattern simulate RB RBBV AV --n 3 --false-accept 0.05 --false-reject 0.02 \\
      --tests one --vary failure=0..0.1 --out scan.svg")]
pub struct Arguments {
    /// Software patterns, each with any parameters of its own
    #[arg(required = true, value_name = "NAME[:KEY=VALUE,…]")]
    names: Vec<String>,
    /// The share of a version's failures that fall on the same demands in the other versions
    #[arg(long, value_name = "SHARE")]
    correlation: Option<String>,
    /// How many versions are correlated [default: all]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(2..))]
    correlated: Option<u32>,
    /// The demands in each run
    #[arg(long, value_name = "N", default_value = "1e6")]
    demands: String,
    /// The same seed gives the same result
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// That of the two-sided intervals
    #[arg(long, value_name = "C", default_value = "99%")]
    confidence: String,
    #[command(flatten)]
    scan: scan::Arguments,
    /// Write the table as .csv, or the plot of a scan as .svg
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// What to plot, and to tabulate in a scan
    #[arg(long, value_enum, default_value_t, requires = "vary")]
    measure: Measure,
    #[command(flatten)]
    parameters: Parameters,
}

impl Arguments {
    pub fn run(self, library: &Library, console: &mut Console) -> Ending {
        let scan = self.scan.read()?;
        self.check_flags(scan.as_ref())?;
        let varied = scan.as_ref().filter(|scan| scan.key != CORRELATION);
        let shared = varied.map_or(self.parameters.clone(), |scan| {
            self.parameters.with(scan.key, &scan.values[0].to_string())
        });
        let candidates = candidates::named(library, &self.names, &shared)?;
        let index = Index::default();
        let mut reader = Reader::new(&index, &mut console.findings);
        let demands = reader.count(&argument(&self.demands));
        let confidence = reader.constant(&argument(&self.confidence), Expect::CONFIDENCE);
        let share = reader
            .constant(&argument(self.correlation.as_deref().unwrap_or("0")), Expect::PROBABILITY);
        let share = share.map_or(0.0, |share| share.value);
        let plans = candidates.iter().flat_map(|candidate| {
            self.plans(candidate, scan.as_ref(), share, &mut console.findings)
        });
        let plans: Vec<_> = plans.collect();
        let (Some(demands), Some(confidence), 0) = (demands, confidence, console.findings.errors())
        else {
            return Err(Findings::default());
        };
        let runs = self.simulate(plans, demands, confidence.value)?;
        let results = Results { runs, scan, measure: self.measure, confidence: confidence.value };
        console.table(&results.table());
        console.line(&format!("{demands} demands in each run, with seed {}.", self.seed));
        console.field("demands", demands);
        console.field("seed", self.seed);
        console.field("confidence", confidence.value);
        console.field("runs", results.json());
        if let Some(path) = &self.out {
            match results.plot().filter(|_| has_extension(path, "svg")) {
                Some(plot) => write_svg(path, &Exhibit::Plot(plot))?,
                None => results.write_csv(path)?,
            }
            wrote(console, path);
        }
        Ok(Verdict::Valid)
    }

    fn check_flags(&self, scan: Option<&Scan>) -> Result<(), Finding> {
        let fits = |path: &PathBuf| {
            has_extension(path, "csv") || (has_extension(path, "svg") && scan.is_some())
        };
        let varies = |key| scan.is_some_and(|scan| scan.key == key);
        let problem = match scan {
            _ if !self.out.iter().all(fits) => {
                "`--out` must name a .csv file, or with `--vary` an .svg file".into()
            }
            Some(Scan { key, .. })
                if self.parameters.has(key)
                    || (varies(CORRELATION) && self.correlation.is_some()) =>
            {
                format!("`{key}` is both given and varied")
            }
            _ if self.correlated.is_some()
                && self.correlation.is_none()
                && !varies(CORRELATION) =>
            {
                "`--correlated` does nothing without `--correlation`".into()
            }
            _ => return Ok(()),
        };
        Err(Finding::error(Code::Usage, problem))
    }

    /// One for each value of the scan, or just one.
    fn plans<'a>(
        &self,
        candidate: &'a Candidate,
        scan: Option<&Scan>,
        share: f64,
        findings: &mut Findings,
    ) -> Vec<Plan<'a>> {
        let (label, formula) = (&*candidate.label, &candidate.pattern.formula);
        let refuse = |problem: &str| Finding::error(Code::BadValue, format!("`{label}` {problem}"));
        if !formula.scheme.has_versions() {
            let hint = "only the patterns with software versions can be; `safecase pattern compare` has formulas for all";
            findings.push(refuse("cannot be simulated").hint(hint));
            return Vec::new();
        }
        if let Some(scan) = scan.filter(|scan| candidate.own.has(scan.key)) {
            findings.push(refuse(&format!("sets `{}`, which is varied", scan.key)));
        }
        let points = scan.map_or(vec![None], |scan| {
            scan.values.iter().map(|&value| Some((scan.key, value))).collect()
        });
        let plan = |point: Option<(&str, f64)>| {
            let (shared, share) = match point {
                Some((CORRELATION, value)) => (self.parameters.clone(), value),
                Some((key, value)) => (self.parameters.with(key, &value.to_string()), share),
                None => (self.parameters.clone(), share),
            };
            let design = candidate.design(&shared, findings)?;
            let correlation = Correlation { share, versions: self.correlated.unwrap_or(design.n) };
            Some(Plan { label, formula, at: point.map(|(_, value)| value), design, correlation })
        };
        let plans: Vec<_> = points.into_iter().map_while(plan).collect();
        if plans.iter().any(|plan| plan.correlation.versions > plan.design.n) {
            findings.push(refuse("has fewer versions than `--correlated`"));
        }
        let dependent = plans
            .iter()
            .any(|plan| plan.correlation.share > 0.0 || plan.design[Parameter::Common] > 0.0);
        let notes = plans
            .first()
            .into_iter()
            .flat_map(|plan| cautions("the simulation", &plan.design, dependent));
        findings.extend(notes.map(|note| match note.code {
            Code::IndependenceAssumed => note.hint("give `--correlation` or `--common`"),
            _ => note,
        }));
        plans
    }

    fn simulate<'a>(
        &self,
        plans: Vec<Plan<'a>>,
        demands: u64,
        confidence: f64,
    ) -> Result<Vec<Run<'a>>, Finding> {
        if demands == 0 {
            return Err(Finding::error(Code::BadValue, "`--demands` must be at least 1"));
        }
        if plans.iter().map(|plan| f64::from(plan.design.n) * demands as f64).sum::<f64>()
            > MOST_WORK
        {
            let message = format!("this would run more than {MOST_WORK:e} versions in all");
            return Err(Finding::error(Code::TooLarge, message)
                .hint("take fewer demands or steps; rare failures are for the formulas"));
        }
        let (progress, done) =
            (Progress::new("simulating", Some(demands * plans.len() as u64)), AtomicU64::new(0));
        let run = |plan: Plan<'a>| {
            let tally = simulate(&plan.design, plan.correlation, demands, self.seed, |batch| {
                progress.reached(done.fetch_add(batch, Ordering::Relaxed) + batch);
            });
            let [failed, unsafely] = [tally.failed, tally.failed_unsafely]
                .map(|count| Estimate::new(count, demands, confidence));
            let estimates = [
                failed,
                unsafely,
                failed.improvement(&plan.design),
                unsafely.improvement(&plan.design),
            ];
            Ok(Run { formulas: plan.formula.measures(&plan.design)?, estimates, plan })
        };
        plans.into_iter().map(run).collect()
    }
}
