//! Runs of the simulator for each candidate and each value of a scan, beside what the formulas give.

use super::candidates::{Candidate, Parameters};
use super::estimate::Estimate;
use super::scan::{CORRELATION, Scan};
use crate::codes::Code;
use crate::models::patterns::catalogue::formula::Formula;
use crate::models::patterns::model::cautions;
use crate::progress::Progress;
use crate::solve::patterns::simulation::{Correlation, simulate};
use crate::solve::patterns::{Design, Parameter};
use crate::source::{Finding, Findings};
use std::sync::atomic::{AtomicU64, Ordering};

/// Demands times versions, over all runs: a few minutes of one core.
const MOST_WORK: f64 = 1e11;

pub struct Simulation {
    pub parameters: Parameters,
    pub scan: Option<Scan>,
    /// The share of a version's failures that fall on the same demands in the others.
    pub correlation: f64,
    /// How many versions share them, if not all.
    pub correlated: Option<u32>,
    pub seed: u64,
}

/// One design at one value of the scanned parameter.
pub struct Plan<'a> {
    pub label: &'a str,
    pub formula: &'a Formula,
    pub at: Option<f64>,
    pub design: Design,
    pub correlation: Correlation,
}

pub struct Run<'a> {
    pub plan: Plan<'a>,
    /// One for each measure, as is `formulas`.
    pub estimates: [Estimate; 4],
    pub formulas: [f64; 4],
}

impl Simulation {
    /// One for each value of the scan, or just one.
    pub fn plans<'a>(&self, candidate: &'a Candidate, findings: &mut Findings) -> Vec<Plan<'a>> {
        let (scan, share) = (self.scan.as_ref(), self.correlation);
        let (label, formula) = (&*candidate.label, &candidate.pattern.formula);
        let refuse = |problem: &str| finding!(BadValue, "`{label}` {problem}");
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

    pub fn run<'a>(
        &self,
        plans: Vec<Plan<'a>>,
        demands: u64,
        confidence: f64,
    ) -> Result<Vec<Run<'a>>, Finding> {
        if demands == 0 {
            return Err(finding!(BadValue, "`--demands` must be at least 1"));
        }
        if plans.iter().map(|plan| f64::from(plan.design.n) * demands as f64).sum::<f64>()
            > MOST_WORK
        {
            return Err(finding!(
                TooLarge,
                "this would run more than {MOST_WORK:e} versions in all"
            )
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
