//! `safecase pattern simulate`

use super::has_extension;
use crate::case::{Expect, Index, Reader, argument};
use crate::cli::console::Console;
use crate::cli::{Ending, Verdict};
use crate::exhibit::Exhibit;
use crate::models::patterns::choosing::simulation::Simulation;
use crate::models::patterns::choosing::{CORRELATION, Candidate, Parameters, Scan};
use crate::models::patterns::{Catalogue, MEASURES};
use crate::output::pattern::simulation::Results;
use crate::output::report::figure::svg;
use crate::source::{Finding, Findings, output};
use std::path::PathBuf;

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
    /// Scan a parameter, or the correlation
    #[arg(long, value_name = "KEY=FROM..TO")]
    vary: Option<String>,
    /// How many values to scan [default: 11, or each whole number for `n`]
    #[arg(long, value_name = "N", requires = "vary", value_parser = clap::value_parser!(u32).range(2..=1000))]
    steps: Option<u32>,
    /// Space them evenly on a logarithmic scale, and plot them on one
    #[arg(long, requires = "vary")]
    log: bool,
    /// Write the table as .csv, or the plot of a scan as .svg
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// What to plot, and to tabulate in a scan
    #[arg(long, value_parser = MEASURES, default_value = MEASURES[0], requires = "vary")]
    measure: String,
    #[command(flatten)]
    parameters: Parameters,
}

impl Arguments {
    pub fn run(self, catalogue: &Catalogue, console: &mut Console) -> Ending {
        let scan =
            self.vary.as_ref().map(|text| Scan::parse(text, self.steps, self.log)).transpose()?;
        self.check_flags(scan.as_ref())?;
        let varied = scan.as_ref().filter(|scan| scan.key != CORRELATION);
        let shared = varied.map_or(self.parameters.clone(), |scan| {
            self.parameters.with(scan.key, &scan.values[0].to_string())
        });
        let candidates = Candidate::named(catalogue, &self.names, &shared)?;
        let index = Index::default();
        let mut reader = Reader::new(&index, &mut console.findings);
        let demands = reader.count(&argument(&self.demands));
        let confidence = reader.constant(&argument(&self.confidence), Expect::CONFIDENCE);
        let share = reader
            .constant(&argument(self.correlation.as_deref().unwrap_or("0")), Expect::PROBABILITY);
        let Self { parameters, correlated, seed, .. } = self;
        let correlation = share.map_or(0.0, |share| share.value);
        let simulation = Simulation { parameters, scan, correlation, correlated, seed };
        let plans = candidates
            .iter()
            .flat_map(|one| simulation.plans(one, &mut console.findings))
            .collect();
        let (Some(demands), Some(confidence), 0) = (demands, confidence, console.findings.errors())
        else {
            return Err(Findings::default());
        };
        let (confidence, scan) = (confidence.value, simulation.scan.as_ref());
        let runs = simulation.run(plans, demands, confidence)?;
        let measure = MEASURES.iter().position(|name| *name == self.measure).unwrap_or(0);
        let results = Results { runs, scan, measure, confidence, demands, seed };
        results.print(console);
        console.fields(results.fields());
        if let Some(path) = &self.out {
            let text = match results.plot().filter(|_| has_extension(path, "svg")) {
                Some(plot) => svg(&Exhibit::Plot(plot)).unwrap_or_default(),
                None => results.csv()?,
            };
            output::write_bytes(path, text.as_bytes())?;
            console.wrote([path.clone()]);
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
        Err(finding!(Usage, "{problem}"))
    }
}
