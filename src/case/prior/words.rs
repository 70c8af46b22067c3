//! Priors, and what follows from them, in a reader's words.

use super::record::scale;
use crate::belief::{Observed, Prior, checks};
use crate::phrase::counted;
use crate::source::Finding;
use crate::units::{Round, Unit, figure};

/// The value to the nearest of so many significant digits, in the unit in which it is shown.
pub fn nearest(value: f64, unit: Unit, digits: usize) -> f64 {
    let shown = format!("{:.*e}", digits - 1, unit.shown(value));
    shown.parse().map_or(value, |shown: f64| shown / unit.shown(1.0))
}

/// A parameter, with enough digits to redo a result by hand.
pub fn parameter(value: f64, unit: Unit) -> String {
    unit.show(nearest(value, unit, 7), Round::Exact)
}

/// A probability as a percentage. No rounding makes it impossible or certain.
pub fn chance(probability: f64, round: Round) -> String {
    match round {
        Round::Up | Round::Down if probability < 1e-4 => "< 0.01 %".into(),
        Round::Up | Round::Down if probability > 0.999 => "> 99.9 %".into(),
        _ => format!("{} %", figure(100.0 * probability, round)),
    }
}

/// `no failures`, `1 failure`, `2 failures`.
pub fn failures(count: u64) -> String {
    match count {
        0 => "no failures".into(),
        _ => counted(count, "failure"),
    }
}

/// Testing still to do, rounded up. A mean must be strictly below its limit, so that 1000 h may
/// just miss: that is `over 1000 h`.
pub fn exposure_needed(exposure: f64, unit: Unit) -> String {
    let [enough, nearly] = [1.0, 1.0 - 1e-9].map(|share| unit.show(share * exposure, Round::Up));
    if enough == nearly || unit.is_count() { enough } else { format!("over {nearly}") }
}

/// The prior of a value of this unit, as a noun phrase.
pub fn describe(prior: &Prior, unit: Unit) -> String {
    let number = |value| parameter(value, Unit::NUMBER);
    match *prior {
        Prior::Uniform => "the uniform prior".into(),
        Prior::Jeffreys => "the Jeffreys prior".into(),
        Prior::OrUniform(ref stated) => {
            format!("the worse of {} and the uniform prior", describe(stated, unit))
        }
        Prior::Gamma { shape, exposure } => {
            format!("Gamma({}, {})", number(shape), parameter(exposure, unit.exposure()))
        }
        Prior::Beta { a, b } => format!("Beta({}, {})", number(a), number(b)),
        Prior::Lognormal { median, error_factor } => format!(
            "Lognormal(median {}, error factor {}){}",
            parameter(median, unit),
            number(error_factor),
            if unit.is_number() { " cut off at 1" } else { "" }
        ),
        Prior::Fleet(_) => {
            let law = prior.posterior(scale(unit), Observed::default());
            let [mean, high] = [law.mean(), law.quantile(0.99)].map(|x| unit.show(x, Round::Up));
            format!("a hierarchical prior (mean {mean}, 99 % point {high})")
        }
        Prior::Partial { goal, confidence, floor } => {
            let (sure, [shown, least]) =
                (chance(confidence, Round::Exact), [goal, floor].map(|x| parameter(x, unit)));
            match (goal > 0.0, floor > 0.0) {
                (false, _) => format!("a partial belief ({sure} sure of perfection)"),
                (true, false) => format!("a partial belief ({sure} sure of {shown} or less)"),
                (true, true) => format!(
                    "a partial belief ({sure} sure of {shown} or less, never below {least})"
                ),
            }
        }
    }
}

/// Why the failures in a test, as it was run, refute a limit. None if they do not.
pub fn too_many(unit: Unit, limit: f64, as_run: Observed) -> Option<String> {
    let chance = checks::too_many(scale(unit), limit, as_run)?;
    Some(format!(
        "{} in {} is too many: at the limit, the chance of so many is {}",
        failures(as_run.failures),
        unit.exposure().show(as_run.exposure, Round::Down),
        figure(chance, Round::Up)
    ))
}

/// Why the failures of a quantity count against a target that is missed at its `floor`.
pub fn too_many_for(name: &str, unit: Unit, floor: f64, seen: Observed) -> String {
    format!(
        "{} in {} is too many for `{name}` to be under {}, and there the target is missed",
        failures(seen.failures),
        unit.exposure().show(seen.exposure, Round::Down),
        unit.show(floor, Round::Down)
    )
}

/// The confidence that is asked at each look, rounded up, with the failures agreed.
pub fn agreed(each: f64, max_failures: u64) -> String {
    let risk = figure(100.0 * (1.0 - each) * (1.0 + 1e-9), Round::Down).parse().unwrap_or(0.0);
    let sure = figure(nearest(100.0 - risk, Unit::NUMBER, 14), Round::Exact);
    format!("{sure} % with at most {}", counted(max_failures, "failure"))
}

/// Why a count of failures ends a test. None if it does not.
pub fn more_than_agreed(count: u64, max_failures: Option<u64>) -> Option<String> {
    let most = max_failures.filter(|&most| count > most)?;
    Some(format!("{} is more than the {most} agreed before the test", failures(count)))
}

pub fn heap_at_zero(prior: &Prior, unit: Unit) -> Finding {
    finding!(HeapAtZero, "{} is not vague: it heaps its belief at zero", describe(prior, unit))
        .hint("use `uniform` or `jeffreys`, or argue for it with the quantity's `argued_by`")
}

/// A warning if the prior did not expect the count of failures.
///
/// Too many failures are judged on the exposure `watched`, and too few on that `credited`, so that
/// doubt about the test raises no false alarm.
pub fn conflict(
    prior: &Prior,
    unit: Unit,
    watched: Observed,
    credited: Observed,
) -> Option<Finding> {
    let test = |seen, too_many| {
        let conflict = checks::conflict(prior, scale(unit), seen)?;
        (conflict.too_many == too_many).then_some((seen, conflict))
    };
    let (seen, conflict) = test(watched, true).or_else(|| test(credited, false))?;
    let side = if conflict.too_many { "many" } else { "few" };
    let (basis, hint) = match (matches!(prior, Prior::Partial { .. }), conflict.too_many) {
        (true, true) => ("at its goal", "the goal was probably not reached: revisit the prior"),
        (true, false) => {
            ("at its floor", "lower the floor, or check that the test can see failures")
        }
        (_, true) => {
            ("under it", "the prior is more hopeful than the test: revisit it, or use `uniform`")
        }
        (_, false) => ("under it", "revisit the prior, and check that the test can see failures"),
    };
    Some(
        finding!(
            PriorConflict,
            "the prior conflicts with {} in {}: {basis}, the chance of so {side} is {}",
            failures(seen.failures),
            parameter(seen.exposure, unit.exposure()),
            chance(conflict.chance, Round::Up)
        )
        .hint(hint),
    )
}
