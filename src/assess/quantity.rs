//! A quantity's value: as stated, or its prior updated by the tests of its version.

use super::Testing;
use super::evaluate::Evaluator;
use super::state::Trust;
use crate::belief::{Observed, Prior, Scale};
use crate::case::{Context, Id, Inference, Link, Quantity, Role, Test};
use crate::source::Finding;
use crate::units::{Round, Unit, figure};
use crate::value::{Root, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// A quantity with a prior.
pub struct Tested {
    pub prior: Prior,
    pub scale: Scale,
    /// That of the rate or probability.
    pub unit: Unit,
    /// With the exposure shrunk by `detection` and `credit`.
    pub seen: Observed,
    pub as_run: Observed,
    /// One for each version in each test that it lists.
    pub uses: Vec<Use>,
    pub trust: Trust,
}

pub struct Use {
    pub test: Id,
    pub version: Option<Arc<str>>,
    pub fate: Fate,
    pub as_run: Observed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Counted,
    Superseded,
    OtherVersion,
    Excluded,
    Planned,
}

impl Tested {
    pub fn counts(&self, test: Id) -> bool {
        self.uses.iter().any(|used| used.test == test && used.fate == Fate::Counted)
    }
}

pub(super) fn evaluate(
    with: &Evaluator,
    quantity: &Quantity,
    context: &mut Context,
) -> Result<Option<Tested>, Finding> {
    let tested =
        quantity.inference.as_ref().map(|inference| infer(with, inference, context)).transpose()?;
    let (mut value, mut formula) = match (&tested, quantity.value) {
        (Some(tested), _) => (posterior(with, tested, context), formula(tested)),
        (_, Some(input)) => (context.value(input).clone(), context.entry()[input].text.to_string()),
        _ => return Ok(None),
    };
    let set = with
        .scenario
        .value(context.id)
        .map(Value::from)
        .or(quantity.set.map(|input| context.value(input).clone()));
    if let Some(set) = set {
        let name = &context.entry().id;
        if !set.unit.matches(value.unit) && set.known() != Some(0.0) {
            let message = format!(
                "`{name}` is {}, and cannot be set to {}",
                value.unit.describe(),
                set.unit.describe()
            );
            return Err(Finding::error("unit-mismatch", message));
        }
        if tested.as_ref().is_some_and(|tested| {
            set.strays(0.0, if tested.scale == Scale::Rate { f64::INFINITY } else { 1.0 })
        }) {
            return Err(Finding::error(
                "bad-value",
                format!("`{name}` cannot be set to {}", set.show()),
            ));
        }
        let unit = value.unit;
        (value, formula) = (set, "set for this run".into());
        value.unit = unit;
    }
    context.give(
        "",
        value,
        formula,
        if tested.is_some() { "Bayes' theorem; Littlewood & Wright (1997)" } else { "" },
    );
    Ok(tested)
}

fn infer(
    with: &Evaluator,
    inference: &Inference,
    context: &mut Context,
) -> Result<Tested, Finding> {
    let links = context.entry().links.iter().filter(|link| link.role == Role::Test);
    let tests: Vec<_> = links
        .filter_map(|link| Some((link, with.states.source(link.to)?.outcome.test.as_ref()?)))
        .collect();
    let (prior, implied) =
        inference.prior.resolve(&|input| (context.amount(input), context.at(input).clone()))?;
    let unit = common_unit(context, [inference.unit, implied], &tests)?;
    check_versions(context, inference, &tests)?;
    check_logs(context, &tests)?;
    let scale = if unit.is_number() { Scale::Demands } else { Scale::Rate };
    let (seen, as_run) = Default::default();
    let mut tested =
        Tested { prior, scale, unit, seen, as_run, uses: Vec::new(), trust: Trust::default() };
    for (link, test) in tests {
        count(with, inference, link, test, &mut tested, context);
    }
    for change in with.scenario.testing(context.id) {
        match change {
            Testing::Further(more) => [&mut tested.seen, &mut tested.as_run]
                .into_iter()
                .for_each(|sum| add(sum, *more, 1.0)),
            Testing::Restart => (tested.seen, tested.as_run) = Default::default(),
            Testing::Prior(prior) => tested.prior = prior.clone(),
        }
    }
    Ok(tested)
}

fn add(sum: &mut Observed, more: Observed, credited: f64) {
    sum.failures = sum.failures.saturating_add(more.failures);
    sum.exposure += credited * more.exposure;
}

/// Adds one test's runs of the right version, and records what became of the rest.
fn count(
    with: &Evaluator,
    inference: &Inference,
    link: &Link,
    test: &Test,
    tested: &mut Tested,
    context: &mut Context,
) {
    let evidence = &context.case[link.to];
    let mut by_version: BTreeMap<_, Observed> = BTreeMap::new();
    for run in test.runs.iter() {
        add(
            by_version.entry(&run.version).or_default(),
            Observed { failures: run.failures, exposure: run.exposure },
            1.0,
        );
    }
    let mut left_out = Vec::new();
    for (version, as_run) in by_version {
        let fate = match (inference.version.as_deref(), version.as_deref()) {
            _ if test.excluded.is_some() => Fate::Excluded,
            (Some(own), Some(other)) if own != other => {
                left_out.push(other);
                if inference.supersedes.iter().any(|earlier| earlier == other) {
                    Fate::Superseded
                } else {
                    Fate::OtherVersion
                }
            }
            _ if evidence.is_planned() && !with.options.planned => Fate::Planned,
            _ => Fate::Counted,
        };
        if fate == Fate::Counted {
            add(&mut tested.seen, as_run, test.credited);
            add(&mut tested.as_run, as_run, 1.0);
        }
        tested.uses.push(Use { test: link.to, version: version.clone(), fate, as_run });
    }
    if !left_out.is_empty() {
        left_out.truncate(10);
        let (own, others) = (inference.version.as_deref().unwrap_or_default(), left_out.join(", "));
        let message = format!(
            "the runs of version {others} in `{}` do not count for version {own}",
            evidence.id
        );
        let deliberate =
            tested.uses.iter().all(|used| used.test != link.to || used.fate != Fate::OtherVersion);
        let finding = if deliberate {
            Finding::note("other-version", message)
        } else {
            Finding::warning("other-version", message)
        };
        context.report(finding.at(&link.at));
    }
    if tested.counts(link.to) {
        let doubt = test.doubt.as_ref().map(|doubt| format!("in `{}`, {doubt}", evidence.id));
        let trust = with
            .states
            .trust(&mut std::iter::once(link.to))
            .and(&Trust { doubt, ..Trust::default() });
        tested.trust = std::mem::take(&mut tested.trust).and(&trust);
    }
}

fn common_unit(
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
        Finding::error(
            "missing-key",
            format!("nothing says whether `{}` is a rate or a probability", entry.id),
        )
        .hint("list its `evidence`, or add `unit: /h` or `unit: demands`")
    })?;
    for (other, by, at) in all {
        if !unit.matches(other) {
            let message =
                format!("{first} is for {}, but {by} is for {}", unit.describe(), other.describe());
            return Err(Finding::error("unit-mismatch", message).at(at));
        }
        unit = unit.or(other);
    }
    Ok(unit)
}

fn check_versions(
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
                let names: Vec<_> =
                    versions.iter().take(10).map(|version| version.unwrap_or("none")).collect();
                let hint = "a fixed program is a new program: give the quantity a `version`, and list earlier ones in `supersedes`";
                (
                    format!(
                        "the evidence for `{quantity}` is of several versions: {}",
                        names.join(", ")
                    ),
                    hint,
                )
            }
            _ => continue,
        };
        return Err(Finding::error("mixed-versions", message).at(&link.at).hint(hint));
    }
    Ok(())
}

fn check_logs(context: &Context, tests: &[(&Link, &Test)]) -> Result<(), Finding> {
    let mut readers = BTreeMap::new();
    for (link, log) in tests.iter().filter_map(|(link, test)| Some((link, test.log.as_ref()?))) {
        if let Some(first) = readers.insert(log, link.to) {
            let message = format!(
                "`{}` and `{}` read the same log",
                context.case[first].id, context.case[link.to].id
            );
            return Err(Finding::error("duplicate-id", message)
                .at(&link.at)
                .hint("nothing counts twice"));
        }
    }
    Ok(())
}

fn posterior(with: &Evaluator, tested: &Tested, context: &Context) -> Value {
    let mut root = Root::new(&*context.entry().id);
    root.bound_only = matches!(tested.prior, Prior::Partial { .. });
    for used in tested.uses.iter().filter(|used| matches!(used.fate, Fate::Counted | Fate::Planned))
    {
        let name = &*context.case[used.test].id;
        let log = with
            .states
            .source(used.test)
            .and_then(|source| source.outcome.test.as_ref()?.log.as_ref());
        root = root.resting_on(
            log.map_or(format!("test {name}"), |log| format!("log {}", log.display())),
            name,
        );
    }
    Value::uncertain(
        root,
        tested.prior.posterior(tested.scale, tested.seen),
        tested.unit,
        context.case.sampling,
    )
}

fn formula(tested: &Tested) -> String {
    let exact = |number: f64| figure(number, Round::Exact);
    let exposure = |exposure| tested.unit.exposure().show(exposure, Round::Exact);
    let (failures, seen) = (tested.seen.failures as f64, tested.seen.exposure);
    let gamma = |shape: f64, prior: f64| {
        format!("Gamma({}, {})", exact(shape + failures), exposure(prior + seen))
    };
    let beta = |a: f64, b: f64| {
        format!("Beta({}, {})", exact(a + failures), exact(b + (seen - failures).max(0.0)))
    };
    let (law, prior) = match (&tested.prior, tested.scale) {
        (Prior::Uniform, Scale::Rate) => (gamma(1.0, 0.0), "a uniform prior".into()),
        (Prior::Uniform, Scale::Demands) => (beta(1.0, 1.0), "a uniform prior".into()),
        (Prior::Jeffreys, Scale::Rate) => (gamma(0.5, 0.0), "the Jeffreys prior".into()),
        (Prior::Jeffreys, Scale::Demands) => (beta(0.5, 0.5), "the Jeffreys prior".into()),
        (&Prior::Gamma { shape, exposure: prior }, _) => {
            (gamma(shape, prior), format!("Gamma({}, {})", exact(shape), exposure(prior)))
        }
        (&Prior::Beta { a, b }, _) => (beta(a, b), format!("Beta({}, {})", exact(a), exact(b))),
        _ => ("prior × likelihood, by quadrature".into(), "the stated prior".into()),
    };
    format!(
        "{law}, from {prior} and {failures} failure{} in {}",
        if failures == 1.0 { "" } else { "s" },
        exposure(seen)
    )
}
