//! Whether a quantity's prior and tests can be added up: one unit, one version, and nothing twice.

use crate::assess::evaluator::Evaluator;
use crate::case::{Context, Formula, Inference, Link, Reference, Section, Test};
use crate::phrase::listed;
use crate::source::Finding;
use crate::units::Unit;
use std::collections::{BTreeMap, BTreeSet};

pub fn common_unit(
    context: &Context,
    stated: [Option<Unit>; 2],
    tests: &[(&Link, &Test)],
) -> Result<Unit, Finding> {
    let entry = context.entry();
    let of_tests = tests.iter().map(|(link, test)| {
        (test.unit.inverse(), format!("`{}`", context.case[link.to].id), &link.at)
    });
    let [own, of_prior] = [(stated[0], "`unit`"), (stated[1], "the prior")]
        .map(|(unit, by)| Some((unit?, by.to_owned(), &entry.at)));
    let mut all = own.into_iter().chain(of_prior).chain(of_tests);
    let (mut unit, first, _) = all.next().ok_or_else(|| {
        finding!(MissingKey, "nothing says whether `{}` is a rate or a probability", entry.id)
            .hint("list its `evidence`, or add `unit: /h` or `unit: demands`")
    })?;
    for (other, by, at) in all {
        if !unit.matches(other) {
            return Err(finding!(
                UnitMismatch,
                "{first} is for {}, but {by} is for {}",
                unit.describe(),
                other.describe()
            )
            .at(at));
        }
        unit = unit.or(other);
    }
    Ok(unit)
}

pub fn check_versions(
    context: &Context,
    inference: &Inference,
    tests: &[(&Link, &Test)],
) -> Result<(), Finding> {
    let mut versions = BTreeSet::new();
    for (link, test) in tests.iter().filter(|(_, test)| test.excluded.is_none()) {
        versions.extend(test.runs.iter().map(|run| run.version.as_deref()));
        let (quantity, evidence) = (&context.entry().id, &context.case[link.to].id);
        let (message, hint) = match &inference.version {
            Some(own) if versions.contains(&None) => (
                format!(
                    "`{quantity}` is for version {own}, but `{evidence}` has runs with no version"
                ),
                "give the evidence its `version`",
            ),
            None if versions.len() > 1 => {
                let names = listed(versions.iter().map(|version| version.unwrap_or("none")), 10);
                let hint = "a fixed program is a new program: give the quantity a `version`, and list earlier ones in `supersedes`";
                (format!("the evidence for `{quantity}` is of several versions: {names}"), hint)
            }
            _ => continue,
        };
        return Err(finding!(MixedVersions, "{message}").at(&link.at).hint(hint));
    }
    Ok(())
}

/// One figure of other evidence is the exposure of one test at most.
pub(super) fn check_exposures(with: &Evaluator, tests: &[(&Link, &Test)]) -> Result<(), Finding> {
    let mut owners = BTreeMap::new();
    for (link, _) in tests.iter().filter(|(_, test)| test.excluded.is_none()) {
        let is_exposure = |used: &&Reference| {
            with.case[used.entry].section == Section::Evidence
                && with.states.measure(used).is_some_and(|value| value.unit.is_exposure())
        };
        let named = with.case[link.to].inputs.iter().filter_map(Formula::alone).find(is_exposure);
        let record = match named {
            Some(used) if with.case[used.entry].class.is_test() => (used.entry, ""),
            Some(used) => (used.entry, &*used.measure),
            None => (link.to, ""),
        };
        if let Some(first) = owners.insert(record, link.to).filter(|&first| first != link.to) {
            let [first, second, source] = [first, link.to, record.0].map(|id| &with.case[id].id);
            let message = format!("`{first}` and `{second}` both count the exposure of `{source}`");
            let hint = "nothing counts twice: give one test the sum of their failures";
            return Err(finding!(DuplicateId, "{message}").at(&link.at).hint(hint));
        }
    }
    Ok(())
}

pub fn check_logs(
    context: &Context,
    inference: &Inference,
    tests: &[(&Link, &Test)],
) -> Result<(), Finding> {
    let mut readers = BTreeMap::<_, Vec<(_, &Test)>>::new();
    let logs = tests.iter().flat_map(|it| it.1.book.tables.iter().map(move |log| (it, log)));
    for (&(link, test), log) in logs {
        let (name, earlier) = (&context.case[link.to].id, readers.entry(log).or_default());
        let rival = earlier.iter().find(|(_, other)| !test.book.is_apart_from(&other.book, log));
        let rival = rival.map(|(name, _)| *name);
        earlier.push((name, test));
        let (message, hint) = match rival {
            _ if inference.prior.fleet().is_some_and(|fleet| fleet.identity == *log) => (
                format!("the prior is fitted to the log of `{name}`"),
                "nothing counts twice: the fleet is the other units",
            ),
            Some(first) => {
                (format!("`{first}` and `{name}` read the same log"), "nothing counts twice")
            }
            None => continue,
        };
        return Err(finding!(DuplicateId, "{message}").at(&link.at).hint(hint));
    }
    Ok(())
}
