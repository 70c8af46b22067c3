//! Checks of the argument's shape, beyond what each link shows by itself.

use super::{Case, Class, Entry, Id, Role, Section, bad_value};
use crate::source::Findings;
use std::collections::BTreeMap;

pub(super) fn check(case: &Case, findings: &mut Findings) {
    check_copied_logs(case, findings);
    let argues = case.section(Section::Claims).next().is_some();
    for (id, entry) in case.ids().zip(&case.entries) {
        let unused = case.graph.users(id).next().is_none();
        let warning = match entry.class {
            Class::Hazard if entry.linked(Role::MitigatedBy).next().is_none() => {
                finding!(UnmitigatedHazard, "no goal deals with the hazard `{}`", entry.id)
                    .hint("name one in `mitigated_by`; until then no gate passes")
            }
            Class::Evidence(_) if unused => {
                finding!(Unused, "nothing uses the evidence `{}`", entry.id)
                    .hint("name it in a claim's `supported_by` or a quantity's `evidence`")
            }
            Class::Quantity if unused && argues && entry.linked(Role::Test).next().is_some() => {
                finding!(Unused, "nothing uses the tested quantity `{}`", entry.id)
                    .hint("its failures bear on no claim until a target rests on it")
            }
            Class::Model(kind) if unused && argues && kind.judges => {
                finding!(Unused, "no claim rests on the model `{}`", entry.id)
                    .hint("name it in a claim's `supported_by`")
            }
            Class::Claim(kind)
                if kind.is_context() && unused && case.graph.defeaters(id).next().is_some() =>
            {
                finding!(Unused, "no claim cites `{}`, so challenging it opens none", entry.id)
                    .hint("name it in the `in_context_of` of each claim that relies on it")
            }
            Class::Claim(_) => {
                check_models_under(case, entry, findings);
                continue;
            }
            _ => continue,
        };
        findings.push(warning.at(&entry.at));
    }
}

/// A model that only gives numbers is no argument, unless the claim has a target on those numbers.
fn check_models_under(case: &Case, claim: &Entry, findings: &mut Findings) {
    let gives_numbers = |to: Id| matches!(case[to].class, Class::Model(kind) if !kind.judges);
    for link in claim.links.iter().filter(|link| link.role.is_support() && gives_numbers(link.to)) {
        let rests_on = match claim.claim().and_then(|claim| claim.target.as_ref()) {
            Some(target) => case
                .graph
                .beneath(claim[target.of].entries(), Role::carries_numbers)
                .contains(&link.to),
            // A target with errors of its own has been reported.
            None => claim.yaml.get(super::keys::TARGET.name).is_some(),
        };
        if !rests_on {
            let message =
                format!("`{}` gives numbers, and neither holds nor fails", case[link.to].id);
            let finding = bad_value(&link.at, message);
            findings.push(
                finding.hint("it supports only a claim whose `target` rests on one of its results"),
            );
        }
    }
}

/// Two rigs could write the same bytes, but a copy that would count twice is likelier.
fn check_copied_logs(case: &Case, findings: &mut Findings) {
    let mut by_size: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for test in case.entries.iter().filter(|entry| entry.class.is_test()) {
        for log in &test.files {
            by_size.entry(log.size).or_default().push((test, log));
        }
    }
    let mut by_digest = BTreeMap::new();
    for (test, log) in by_size.into_values().filter(|alike| alike.len() > 1).flatten() {
        let Ok(digest) = log.digest() else { continue };
        let first = *by_digest.entry(digest).or_insert(log);
        if first.identity != log.identity {
            let finding =
                finding!(CopiedLog, "`{}` is an exact copy of `{}`", log.name, first.name)
                    .at(&test.at);
            findings.push(finding.hint("if both record the same runs, they must not both count"));
        }
    }
}
