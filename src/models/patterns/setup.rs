//! The parameters of a pattern, as a case or a command line gives them.

use super::formula::Formula;
use super::profile::count_within;
use crate::case::{Expect, Fields, Input, Key, Reader, Shape};
use crate::codes::Code;
use crate::solve::patterns::Parameter::{self, *};
use crate::solve::patterns::{Design, MOST_CHANNELS, Scheme, Tests};
use crate::source::Finding;

const TESTS: &[&str] = &["one", "several"];

/// In the order of `PARAMETERS`, then the three that are not probabilities.
pub const KEYS: &[Key] = &[
    probability("failure", "The probability that one channel or version fails by itself."),
    probability(
        "coverage",
        "The share of failures that the comparator, monitor or checks deal with.",
    ),
    probability("false_accept", "The probability that the acceptance test passes a wrong result."),
    probability("false_reject", "The probability that the acceptance test rejects a right result."),
    probability("transient", "The share of failures that come from transient faults."),
    probability("imperfect", "The probability that the simple channel is not perfect."),
    probability(
        "watchdog_coverage",
        "The share of the monitor's misses that the watchdog catches.",
    ),
    probability("voter_failure", "The probability that the voter fails."),
    probability("comparator_failure", "The probability that the comparator or switch fails."),
    probability("monitor_failure", "The probability that the monitor is dead when it is needed."),
    probability(
        "watchdog_failure",
        "The probability that the watchdog behind the monitor is dead.",
    ),
    probability(
        "fallback_failure",
        "The probability that the fallback channel fails when it is needed.",
    ),
    probability(
        "common",
        "The probability of a failure that hits every channel and escapes every check.",
    ),
    Key::optional("n", Shape::Count, "The number of channels or versions."),
    Key::optional("m", Shape::Count, "How many channels must agree."),
    Key::optional(
        "tests",
        Shape::Choice(TESTS),
        "Whether the versions share `one` acceptance test, or have `several` that err independently (the default).",
    ),
];

/// Each with its symbol in formulas.
const PARAMETERS: [(Parameter, &str); 13] = [
    (Failure, "f"),
    (Coverage, "C"),
    (FalseAccept, "α"),
    (FalseReject, "β"),
    (Transient, "τ"),
    (Imperfect, "p"),
    (WatchdogCoverage, "W"),
    (VoterFailure, "v"),
    (ComparatorFailure, "v"),
    (MonitorFailure, "v"),
    (WatchdogFailure, "w"),
    (FallbackFailure, "b"),
    (Common, "c"),
];

const fn probability(name: &'static str, help: &'static str) -> Key {
    Key::optional(name, Shape::Value, help)
}

pub(super) fn key(parameter: Parameter) -> &'static Key {
    &KEYS[parameter as usize]
}

pub(super) fn symbol(parameter: Parameter) -> &'static str {
    PARAMETERS[parameter as usize].1
}

pub(super) fn parameter(name: &str) -> Option<Parameter> {
    PARAMETERS
        .iter()
        .map(|(parameter, _)| *parameter)
        .find(|&parameter| key(parameter).name == name)
}

pub struct Setup {
    /// With every probability still 0.
    pub(super) design: Design,
    pub(super) given: Vec<(Parameter, Input)>,
}

impl Setup {
    /// Reads the parameters of the pattern called `name`. It must have all that it needs and no others.
    pub fn read(
        reader: &mut Reader,
        fields: &Fields,
        name: &str,
        formula: &Formula,
    ) -> Option<Self> {
        let (errors, own) = (reader.findings.errors(), formula.keys());
        for key in own.iter().filter(|key| key.required && !fields.has(key.name)) {
            let finding =
                Finding::error(Code::MissingKey, format!("`{name}` needs `{}`", key.name));
            reader.findings.push(finding.at(fields.at).hint(key.help));
        }
        let names: Vec<_> = own.iter().map(|key| key.name).collect();
        for key in KEYS
            .iter()
            .filter(|key| !names.contains(&key.name))
            .filter_map(|key| fields.get(key.name).key)
        {
            let finding =
                Finding::error(Code::UnknownKey, format!("`{name}` does not use `{}`", key.name()));
            reader
                .findings
                .push(finding.at(&key.at).hint(format!("it takes {}", names.join(", "))));
        }
        let given = names.iter().filter_map(|name| {
            let parameter = parameter(name)?;
            let expect = match parameter {
                Coverage | Transient | WatchdogCoverage => Expect::SHARE,
                _ => Expect::PROBABILITY,
            };
            Some((parameter, reader.input(fields.get(name), expect)?))
        });
        let given = given.collect();
        let tests = reader
            .choice(fields.get("tests"), TESTS)
            .map(|place| [Tests::One, Tests::Several][place]);
        let written = |reader: &mut Reader, key: &str, least| {
            names
                .contains(&key)
                .then(|| count_within(reader, fields, key, least, MOST_CHANNELS))
                .flatten()
        };
        let n = formula.n.or_else(|| written(reader, "n", formula.least_n()));
        let m = formula.m.or_else(|| written(reader, "m", 1));
        check_sizes(reader, fields, formula.scheme, m, n);
        let mut design = Design::new(formula.scheme, n.unwrap_or(1));
        (design.m, design.tests) = (m.unwrap_or(design.m), tests.unwrap_or_default());
        (reader.findings.errors() == errors).then_some(Self { design, given })
    }

    /// The design with these probabilities, one for each that was given.
    pub(super) fn design(&self, probabilities: &[f64]) -> Design {
        let given = self.given.iter().zip(probabilities);
        given.fold(self.design, |design, ((parameter, _), probability)| {
            design.with(*parameter, *probability)
        })
    }

    /// The design, where no quantities exist and so every input is a plain number.
    pub fn constant(&self, reader: &Reader) -> Option<Design> {
        let numbers = self
            .given
            .iter()
            .map(|(_, input)| reader.inputs[input.place()].evaluate(&[]).ok()?.known());
        Some(self.design(&numbers.collect::<Option<Vec<_>>>()?))
    }
}

pub(super) fn check_sizes(
    reader: &mut Reader,
    fields: &Fields,
    scheme: Scheme,
    m: Option<u32>,
    n: Option<u32>,
) {
    let (finding, key) = match (m, n) {
        (Some(m), Some(n)) if m > n => (
            Finding::error(Code::BadValue, format!("`m` is {m}, but there are only {n} channels"))
                .hint("`m` is how many of the `n` channels must agree"),
            if fields.has("m") { "m" } else { "n" },
        ),
        (_, Some(n)) if scheme == Scheme::SelfChecking && n % 2 == 1 => (
            Finding::error(
                Code::BadValue,
                format!("`n` is {n}, but self-checking versions come in pairs"),
            )
            .hint(format!("`n` counts versions: write {} or {}", n - 1, n + 1)),
            "n",
        ),
        _ => return,
    };
    reader.findings.push(finding.at(fields.position(key)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_symbols_are_in_the_order_of_the_parameters() {
        for (place, (parameter, _)) in PARAMETERS.into_iter().enumerate() {
            assert_eq!(parameter as usize, place);
            assert_eq!(
                key(parameter).name.replace('_', ""),
                format!("{parameter:?}").to_lowercase()
            );
        }
    }
}
