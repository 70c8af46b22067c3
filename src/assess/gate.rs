//! The stage gate.

use super::Treatment;
use super::{Assessment, States, Status};
use crate::case::{ClaimKind, Id, Role, Section, Stage};
use crate::codes::Code;
use crate::phrase::counted;
use crate::source::{Finding, Findings};

pub struct Gate {
    /// Why it does not pass, as clauses.
    pub obstacles: Vec<String>,
}

impl Gate {
    pub fn passes(&self) -> bool {
        self.obstacles.is_empty()
    }

    pub(super) fn of(assessment: &Assessment, findings: &mut Findings) -> Self {
        let (case, stage) = (&assessment.case, assessment.stage);
        let mut obstacles = Vec::new();
        if !case.claims().any(|(.., claim)| claim.kind == ClaimKind::Goal) {
            obstacles.push("the case has no goal".to_owned());
        }
        let mut list = |ids: Vec<Id>, one: &str, many: &str| {
            let mut names: Vec<_> =
                ids.iter().take(6).map(|&id| format!("`{}`", case[id].id)).collect();
            let last =
                if ids.len() > 6 { Some(format!("{} more", ids.len() - 6)) } else { names.pop() };
            obstacles.extend(last.map(|last| match ids.len() {
                1 => format!("{last} {one}"),
                _ => format!("{} and {last} {many}", names.join(", ")),
            }));
        };
        for status in [Status::Refuted, Status::Open, Status::Stale] {
            let blocking = case.claims().filter(|(id, _, claim)| {
                let found =
                    assessment.judgement(*id).map_or(Status::Open, |judgement| judgement.status);
                claim.kind.is_judged()
                    && found == status
                    && (claim.due <= stage || status == Status::Refuted)
            });
            list(
                blocking.map(|(id, ..)| id).collect(),
                &format!("is {}", status.name()),
                &format!("are {}", status.name()),
            );
        }
        let hazards = || case.section(Section::Hazards);
        let unmitigated =
            hazards().filter(|(_, hazard)| hazard.linked(Role::MitigatedBy).next().is_none());
        list(
            unmitigated.map(|(id, _)| id).collect(),
            "is mitigated by no goal",
            "are mitigated by no goal",
        );
        if stage == Stage::Operational {
            let intolerable = hazards()
                .filter(|(id, _)| assessment.risk(*id).is_none_or(|risk| risk.intolerable));
            list(
                intolerable.map(|(id, _)| id).collect(),
                "has an intolerable risk",
                "have an intolerable risk",
            );
        }
        let uncounted = case.ids().filter(|&id| has_uncounted_failures(assessment, id, findings));
        list(
            uncounted.collect(),
            "has failures that nothing counts",
            "have failures that nothing counts",
        );
        Self { obstacles }
    }
}

fn has_uncounted_failures(assessment: &Assessment, id: Id, findings: &mut Findings) -> bool {
    let (case, entry) = (&assessment.case, &assessment.case[id]);
    let Some(test) = assessment.source(id).and_then(|source| source.outcome.test.as_ref()) else {
        return false;
    };
    if test.failures() == 0 || test.excluded.is_some() {
        return false;
    }
    let uses = case
        .graph
        .users(id)
        .filter_map(|(quantity, _)| assessment.tested(quantity))
        .flat_map(|tested| &tested.uses);
    let accounted: std::collections::BTreeSet<_> = uses
        .filter(|used| {
            used.test == id && matches!(used.treatment, Treatment::Counted | Treatment::Superseded)
        })
        .map(|used| &used.version)
        .collect();
    let lost = test
        .runs
        .iter()
        .filter(|run| !accounted.contains(&run.version))
        .fold(0, |sum, run| run.failures.saturating_add(sum));
    if lost == 0 {
        return false;
    }
    let message = format!("no quantity counts {} of `{}`", counted(lost, "failure"), entry.id);
    let only_planned = entry.is_planned() && !assessment.options.planned;
    findings.push(Finding::warning(Code::UncountedFailures, message).at(&entry.at).hint(match only_planned {
        true => "a test that has had failures is no longer `planned`; until then the operational gate fails",
        false => "list it in a quantity of its version, name its version in `supersedes`, or give `excluded:` a reason",
    }));
    // An early plan may allow for failures that have not happened.
    !only_planned || test.log.is_some() || assessment.stage == Stage::Operational
}
