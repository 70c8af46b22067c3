//! `safecase plan`

use super::console::{Console, PLAIN, STRONG, UNSURE};
use super::json::number;
use super::what::WhatAndWhen;
use super::{Ending, Verdict};
use crate::assess::Assessment;
use crate::assess::plan::{Bench, Chance, FAILURES_AHEAD, Plan, Planner};
use crate::case::{Expect, Id, Index, Reader, argument};
use crate::codes::Code;
use crate::exhibit::Exhibit;
use crate::source::{Finding, Findings};
use crate::units::Round;
use clap::value_parser;
use serde_json::{Map, Value as Json, json};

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
            let finding =
                Finding::error(Code::UnitMismatch, format!("the pace `{pace}` has no unit"));
            console.findings.push(finding.hint(PACE_HINT));
        }
        let index = Index::default();
        let mut reader = Reader::new(&index, &mut console.findings);
        let paces = self
            .pace
            .iter()
            .filter_map(|pace| reader.constant(&argument(pace), Expect::AMOUNT.positive()));
        let bench = Bench { rigs: self.rigs.clone(), paces: paces.collect() };
        let assessment = self.case.assess(console, false)?;
        let claims = self.claims(&assessment)?;
        let plans: Vec<_> =
            claims.iter().map(|&claim| assessment.plans(claim, self.failures)).collect();
        let all = || plans.iter().flatten();
        for &pace in bench
            .paces
            .iter()
            .filter(|&&pace| all().next().is_some() && !all().any(|plan| Bench::suits(pace, plan)))
        {
            let message =
                format!("the pace {} suits no test that is planned", pace.show(Round::Exact));
            console.findings.push(Finding::error(Code::UnitMismatch, message).hint(PACE_HINT));
        }
        if console.json {
            let each = claims.iter().zip(&plans);
            let each = each.map(|(&id, plans)| {
                (assessment.case[id].id.to_string(), claim(&assessment, id, plans, &bench))
            });
            console.field("plans", each.collect::<Map<_, _>>());
            return Ok(Verdict::Valid);
        }
        heading(console, &assessment, &claims);
        let lacks_pace = all().any(|plan| bench.days(plan, 1, 0.0).is_none());
        let mut planner = Planner::new(&assessment, &bench);
        for (&claim, plans) in claims.iter().zip(plans) {
            print(
                console,
                &assessment,
                claim,
                plans.into_iter().flat_map(|plan| planner.lay_out(plan)),
            );
        }
        if lacks_pace {
            console.end();
            console.line("For calendar time, say what one rig runs, as in --pace '200 demands/d' or --pace '500 km/d'.");
        }
        Ok(Verdict::Valid)
    }

    /// Those asked for, or else the targets that are open and then those that a failure could reopen.
    fn claims(&self, assessment: &Assessment) -> Result<Vec<Id>, Findings> {
        let named = |name: &String| match assessment.case.find(name)? {
            id if assessment.target(id).is_some() => Ok(id),
            _ => Err(Finding::error(Code::BadValue, format!("`{name}` has no target to plan for"))),
        };
        if !self.claim.is_empty() {
            return Ok(self.claim.iter().map(named).collect::<Result<_, _>>()?);
        }
        let is_tested = |id| {
            assessment.target(id).is_some_and(|target| assessment.testable(target).next().is_some())
        };
        let mut claims: Vec<_> = assessment.case.claims().map(|(id, ..)| id).collect();
        claims.retain(|&id| is_open(assessment, id) || is_tested(id));
        claims.sort_by_key(|&id| !is_open(assessment, id));
        Ok(claims)
    }
}

fn is_open(assessment: &Assessment, claim: Id) -> bool {
    assessment.target(claim).is_some_and(|target| !target.is_met())
}

fn heading(console: &mut Console, assessment: &Assessment, claims: &[Id]) {
    console.print(STRONG, &format!("Test plan: {}", assessment.case.title)).end();
    if console.hypothetical(assessment) {
        console.end();
    }
    console.line(&match claims.iter().filter(|&&id| is_open(assessment, id)).count() {
        0 if claims.is_empty() => "No target is open, and none rests on testing.".into(),
        0 => "No testing remains. This is what further failures would cost.".into(),
        1 => "1 target is not met.".into(),
        open => format!("{open} targets are not met."),
    });
}

fn print(
    console: &mut Console,
    assessment: &Assessment,
    claim: Id,
    exhibits: impl Iterator<Item = Exhibit>,
) {
    let (entry, Some(target)) = (&assessment.case[claim], assessment.target(claim)) else { return };
    console.end();
    console.print(STRONG, &entry.id).print(PLAIN, &format!("  {}", entry.text())).end();
    console.line(&format!(
        "`{}` achieves {}, and needs {}.",
        target.of.text,
        target.achieved_text(),
        target.required_text()
    ));
    assessment
        .plan_obstacles(claim)
        .iter()
        .for_each(|obstacle| console.print(UNSURE, obstacle).end());
    for exhibit in exhibits {
        if matches!(exhibit, Exhibit::Table(_)) {
            console.end();
        }
        console.exhibit(&exhibit);
    }
}

fn claim(assessment: &Assessment, claim: Id, plans: &[Plan], bench: &Bench) -> Json {
    let tests =
        plans.iter().map(|plan| (assessment.case[plan.quantity].id.to_string(), test(plan, bench)));
    json!({
        "met": !is_open(assessment, claim),
        "obstacles": assessment.plan_obstacles(claim),
        "quantities": tests.collect::<Map<_, _>>(),
    })
}

fn test(plan: &Plan, bench: &Bench) -> Json {
    let (unit, seen) = (plan.tested.unit, plan.tested.seen);
    let exposure = |exposure| number(unit.exposure().shown(exposure));
    let after = |(more, &left): (u64, &f64)| json!({"failures": more, "remaining": exposure(left), "most_with_fixes": exposure(plan.most_with_fixes(more))});
    let calendar = |&rigs: &u32| {
        Some(json!({"rigs": rigs, "days": number(bench.days(plan, rigs, plan.left[0])?)}))
    };
    let chance = |chance: &Chance| json!({"value": number(unit.shown(chance.value)), "fixed_length": chance.fixed_length, "testing_on": chance.testing_on});
    let risk = plan.risk.as_ref().map(|risk| {
        let mut json = chance(&risk.at_limit);
        json["restarting"] = risk.restarting.into();
        json
    });
    let trade = plan.trade.iter().flat_map(|trade| &trade.points);
    json!({
        "unit": unit.exposure().symbol(),
        "exposure": exposure(seen.exposure),
        "failures": seen.failures,
        "credit": plan.credited,
        "after_failures": (0..).zip(&plan.left).map(after).collect::<Json>(),
        "after_fix": exposure(plan.restart()),
        "calendar": bench.rigs.iter().filter_map(calendar).collect::<Json>(),
        "chances": plan.chances.iter().map(chance).collect::<Json>(),
        "at_limit": risk,
        "trade": trade.map(|&(doubt, total)| json!({"imperfect": doubt, "required": exposure(total)})).collect::<Json>(),
    })
}
