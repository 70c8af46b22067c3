//! `safecase assess`

use super::console::{BAD, Console, GOOD, PLAIN, STRONG};
use super::what::WhatAndWhen;
use super::{Ending, Verdict, json, tree};
use crate::assess::{Assessment, States, Status};
use crate::case::{Role, Section, Stage};
use crate::exhibit::Table;

/// Judge a case: the status of each claim, what is still needed, and the gate
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase assess my-case
  safecase assess my-case --stage interim --json
  safecase assess my-case --planned --set pnp_B=1e-3")]
pub struct Arguments {
    #[command(flatten)]
    case: WhatAndWhen,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let assessment = self.case.assess(console, false)?;
        if console.json {
            console.field("obstacles", assessment.gate.obstacles.clone());
            console.field("values", json::values(&assessment));
            console.field("claims", json::claims(&assessment));
            console.field("hazards", json::hazards(&assessment));
        } else {
            console.print(STRONG, &assessment.case.title).end();
            console.end();
            tree::print(console, &assessment);
            for table in [hazards(&assessment), targets(&assessment)]
                .iter()
                .filter(|table| !table.rows.is_empty())
            {
                console.end();
                console.table(table);
            }
            console.end();
            verdict(console, &assessment);
        }
        let passes = assessment.gate.passes();
        // The process is about to end, and freeing a large case piece by piece takes a fifth of its run.
        std::mem::forget(assessment);
        Ok(Verdict::of(passes))
    }
}

fn hazards(assessment: &Assessment) -> Table {
    let (case, mut table) = (
        &assessment.case,
        Table::new("", &["Hazard", "Severity", "Frequency", "Risk", "Mitigated by"]),
    );
    for (id, entry) in case.section(Section::Hazards) {
        let (Some(hazard), Some(risk)) = (entry.hazard(), assessment.risk(id)) else { continue };
        let column = risk.column.map_or("–", |column| &case.risk.frequencies[column]);
        let class = risk.class.as_deref().unwrap_or("not classed");
        table.row([
            format!("{} {}", entry.id, entry.text()),
            hazard.severity.map_or("–", |row| &case.risk.severities[row]).into(),
            match (&risk.doubt, &risk.frequency) {
                (Some(doubt), _) => format!("{column}, as {doubt}"),
                (_, Some(value)) => format!("{column} ({})", value.show()),
                _ => column.into(),
            },
            if risk.intolerable && class != "intolerable" {
                format!("{class}, intolerable")
            } else {
                class.into()
            },
            entry
                .linked(Role::MitigatedBy)
                .map(|goal| &*case[goal].id)
                .collect::<Vec<_>>()
                .join(", "),
        ]);
    }
    table
}

fn targets(assessment: &Assessment) -> Table {
    let mut table =
        Table::new("", &["Claim", "Of", "Required", "Achieved", "Margin", "Still needed"]);
    for (id, entry, _) in assessment.case.claims() {
        let Some(target) = assessment.target(id) else { continue };
        let needed =
            [target.reservations.doubt.clone().unwrap_or_default(), assessment.needs_text(id)];
        let needed: Vec<_> = needed.into_iter().filter(|part| !part.is_empty()).collect();
        table.row([
            entry.id.to_string(),
            target.of.text.to_string(),
            target.required_text(),
            target.achieved_text(),
            target.margin_text(),
            if needed.is_empty() {
                target.refutation.clone().unwrap_or("–".into())
            } else {
                needed.join("; ")
            },
        ]);
    }
    table
}

/// The one-line verdict.
pub fn verdict(console: &mut Console, assessment: &Assessment) {
    console.hypothetical(assessment);
    let (style, word) = if assessment.gate.passes() { (GOOD, "PASS") } else { (BAD, "FAIL") };
    console
        .print(style.bold(), word)
        .print(PLAIN, &format!(" at the {} gate: ", assessment.stage.name()));
    if !assessment.gate.passes() {
        return console.line(&(assessment.gate.obstacles.join("; ") + "."));
    }
    let judged: Vec<_> =
        assessment.case.claims().filter(|(.., claim)| claim.kind.is_judged()).collect();
    let supported = judged
        .iter()
        .filter(|(id, ..)| {
            assessment.judgement(*id).is_some_and(|found| found.status == Status::Supported)
        })
        .count();
    let rest = if supported < judged.len() { ", and the rest are not due yet" } else { "" };
    let hazards = assessment.case.section(Section::Hazards);
    let unclassed =
        hazards.filter_map(|(id, _)| assessment.risk(id)).filter(|risk| risk.class.is_none());
    let unjudged = match unclassed.count() {
        _ if assessment.stage != Stage::Operational => String::new(),
        0 => String::new(),
        1 => "; 1 hazard has no frequency, so its risk was not judged".into(),
        count => format!("; {count} hazards have no frequency, so their risk was not judged"),
    };
    console.line(&format!("{supported} of {} claims supported{rest}{unjudged}.", judged.len()));
}
