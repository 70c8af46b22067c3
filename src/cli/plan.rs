//! `safecase plan`

use super::console::Console;
use super::what::WhatAndWhen;
use super::{Ending, Verdict};
use crate::assess::Assessment;
use crate::assess::plan::{Bench, FAILURES_AHEAD};
use crate::case::{Expect, Id, Index, Reader, argument};
use crate::output::plan;
use crate::source::Finding;
use crate::units::Round;
use clap::value_parser;

const PACE_HINT: &str = "write exposure per calendar time: `16 h/d`, `200 demands/d` or `500 km/d`";

/// What testing remains, and what further failures would cost
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase plan my-case
  safecase plan my-case --claim G2 --failures 10
  safecase plan my-case --rigs 1,3 --pace '16 h/d'
  safecase plan my-case --pace '200 demands/d' --json")]
pub struct Arguments {
    #[command(flatten)]
    case: WhatAndWhen,
    /// Plan only this claim's target; may be repeated
    #[arg(long, value_name = "ID")]
    claim: Vec<String>,
    /// How many further failures to look ahead
    #[arg(long, value_name = "K", default_value_t = FAILURES_AHEAD, value_parser = value_parser!(u64).range(1..=1000))]
    failures: u64,
    /// The numbers of rigs for which to give calendar time
    #[arg(long, value_name = "N,…", value_delimiter = ',', default_values_t = Bench::default().rigs, value_parser = value_parser!(u32).range(1..))]
    rigs: Vec<u32>,
    /// What one rig runs: `16 h/d`, `200 demands/d`, `500 km/d`; may be repeated [default: 24 h/d]
    #[arg(long, value_name = "PACE")]
    pace: Vec<String>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        // `16 h/d` has no dimension, so a bare 16 would pass as sixteen times real time.
        for pace in self.pace.iter().filter(|pace| pace.trim().parse::<f64>().is_ok()) {
            let finding = finding!(UnitMismatch, "the pace `{pace}` has no unit");
            console.findings.push(finding.hint(PACE_HINT));
        }
        let index = Index::default();
        let mut reader = Reader::new(&index, &mut console.findings);
        let read = |pace: &String| reader.constant(&argument(pace), Expect::AMOUNT.positive());
        let bench =
            Bench { rigs: self.rigs.clone(), paces: self.pace.iter().filter_map(read).collect() };
        let assessment = self.case.assess(console, false)?;
        let claims = self.claims(&assessment)?.into_iter();
        let plans: Vec<_> =
            claims.map(|claim| (claim, assessment.plans(claim, self.failures))).collect();
        let all = || plans.iter().flat_map(|(_, plans)| plans);
        for &pace in bench.paces.iter().filter(|_| all().next().is_some()) {
            if !all().any(|plan| Bench::suits(pace, plan)) {
                console.findings.push(
                    finding!(
                        UnitMismatch,
                        "the pace {} suits no test that is planned",
                        pace.show(Round::Exact)
                    )
                    .hint(PACE_HINT),
                );
            }
        }
        if console.json {
            console.field("plans", plan::json::plans(&assessment, &plans, &bench));
        } else {
            plan::print(console, &assessment, plans, &bench);
        }
        Ok(Verdict::Valid)
    }

    fn claims(&self, assessment: &Assessment) -> Result<Vec<Id>, Finding> {
        let named = |name: &String| match assessment.case.find(name)? {
            id if assessment.target(id).is_some() => Ok(id),
            _ => Err(finding!(BadValue, "`{name}` has no target to plan for")),
        };
        if self.claim.is_empty() {
            Ok(assessment.claims_to_plan())
        } else {
            self.claim.iter().map(named).collect()
        }
    }
}
