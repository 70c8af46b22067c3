//! How much of a verdict the prior carries.

use crate::assess::quantity::explain::worst_prior;
use crate::assess::{Assessment, Requirement, Scenario, States, TargetResult, Testing};
use crate::belief::Prior;
use crate::case::Id;
use crate::exhibit::{Exhibit, Table};
use std::sync::OnceLock;

impl Assessment {
    /// For every report: the verdict on a claim's target under other priors, and the worst prior of a partial belief.
    pub fn prior_exhibits(&self, claim: Id) -> Vec<Exhibit> {
        let Some(target) = self.target(claim).filter(|target| !target.quantities.is_empty()) else {
            return Vec::new();
        };
        // Without its prior, a belief that no test bears on would say nothing at all.
        let tested: Vec<_> = self.testable(target).collect();
        let replaced = if tested.is_empty() { &target.quantities } else { &tested };
        let names = |ids: &mut dyn Iterator<Item = &Id>, mark: &str| {
            let mut names: Vec<_> =
                ids.take(7).map(|&id| format!("{mark}{}{mark}", self.case[id].id)).collect();
            names.iter_mut().skip(6).for_each(|name| *name = "others".into());
            names.join(", ")
        };
        let title = format!(
            "{} under other priors for {}",
            self.case[claim].id,
            names(&mut replaced.iter(), "")
        );
        let mut table = Table::new(title, &["Prior", "Required", "Achieved", "Margin", "Target"]);
        let (mut rows, mut differing) = (vec![row("As stated", target)], Vec::new());
        for (name, prior) in [("Uniform", Prior::Uniform), ("Jeffreys", Prior::Jeffreys)] {
            if replaced
                .iter()
                .all(|&id| self.tested(id).is_some_and(|tested| tested.prior == prior))
            {
                rows[0][0] = format!("{name}, as stated");
                continue;
            }
            let testing = replaced.iter().map(|&id| (id, Testing::Prior(prior.clone()))).collect();
            let Some(other) = self.target_if(target, &Scenario { testing, ..Scenario::default() })
            else {
                continue;
            };
            differing.extend((other.reached != target.reached).then_some(name.replace('U', "u")));
            rows.push(row(name, &other));
        }
        table.rows = rows;
        let mut text = match (differing.is_empty(), target.reached) {
            (true, _) => "The verdict is the same under each of these priors.".to_owned(),
            (false, true) => format!(
                "The verdict rests on the prior: under the {} one, the target is not met.",
                differing.join(" or the ")
            ),
            (false, false) => format!(
                "The stated prior is the stricter: under the {} one, the target would be met.",
                differing.join(" or the ")
            ),
        };
        let kept = names(&mut target.quantities.iter().filter(|id| !replaced.contains(id)), "`");
        if !kept.is_empty() {
            text += &format!(" No test bears on {kept}: each row takes that belief as stated.");
        }
        [Exhibit::Table(table), Exhibit::Text(text)]
            .into_iter()
            .chain(self.worst_prior(claim, target))
            .collect()
    }

    /// The worst prior for a mean is shown with its quantity.
    fn worst_prior(&self, claim: Id, target: &TargetResult) -> Option<Exhibit> {
        if matches!(target.requirement, Requirement::Mean { .. }) || target.achieved == 0.0 {
            return None;
        }
        let quantity = target.direct()?;
        let title = format!(
            "The prior of {} that is worst for {}",
            self.case[quantity].id, self.case[claim].id
        );
        worst_prior(title, self.tested(quantity)?, target.requirement.aim()?)
    }

    /// The target's numbers under a scenario. None if that makes the case invalid.
    pub(in crate::assess) fn target_if(
        &self,
        target: &TargetResult,
        scenario: &Scenario,
    ) -> Option<TargetResult> {
        let value = self.values_if(scenario, &[&target.of]).ok()?.pop()?;
        let achieved = target.requirement.achieved(&value);
        Some(TargetResult {
            of: target.of.clone(),
            value,
            achieved,
            reached: target.requirement.is_met(achieved),
            reservations: target.reservations.clone(),
            quantities: target.quantities.clone(),
            refutation: None,
            needs: OnceLock::new(),
            ..*target
        })
    }
}

fn row(prior: &str, target: &TargetResult) -> Vec<String> {
    let verdict = if target.reached { "met" } else { "not met" };
    vec![
        prior.into(),
        target.required_text(),
        target.achieved_text(),
        target.margin_text(),
        verdict.into(),
    ]
}
