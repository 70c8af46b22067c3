//! The argument that a pattern needs, as a case in which everything is still to be shown.

use super::catalogue::Pattern;
use super::catalogue::parameters::{self, FAILURE, TESTS, WATCHDOG_COVERAGE};
use crate::solve::patterns::Scheme;

/// The text of a `case.yaml`. `catalogues` are the files beside it that define the pattern, if any.
pub fn starter(pattern: &Pattern, catalogues: &[String]) -> String {
    let numbers = match pattern.formula.scheme {
        Scheme::PerfectPair => Numbers::of_perfect_pair(),
        _ => Numbers::of_model(pattern, catalogues),
    };
    let assumptions: Vec<_> =
        pattern.assumptions.iter().map(|(name, text)| (name.as_str(), text.clone())).collect();
    let Numbers { result, exposure, claims, quantities, models } = numbers;
    let title = quoted(&format!("Safety case for a design with the pattern: {}", pattern.title));
    let [summary, context] = [&pattern.summary, &pattern.context].map(|text| quoted(text));
    let premises = branch("G3", "The assumptions of the pattern hold", &assumptions);
    let figures = branch("G4", "The figures in the model can be trusted", &claims);
    format!(
        "\
# The argument that the pattern `{name}` needs. Every figure is invented: replace it with yours.
# Close each undeveloped claim by giving it `supported_by` in place of `undeveloped`.
#   safecase assess .              what is still open
#   safecase assess . --planned    whether the planned test would be enough
format: 1
title: {title}
stage: preliminary

hazards:
  H1:
    text: A failure of the function reaches the plant unnoticed
    severity: critical
    mitigated_by: [G1]

claims:
  G1:
    text: Unsafe failures are as rare as SIL 2 demands
    target: {{of: {result}, sil: 2}}
    in_context_of: [C1]
    supported_by: [S1]
  C1:
    kind: context
    text: {summary}
  S1:
    kind: strategy
    text: Argue that the pattern fits, that its assumptions hold, and that its figures are sound
    supported_by: [G2, G3, G4]
  G2:
    text: The system is of the kind for which the pattern is meant
    in_context_of: [C2]
    due: preliminary
    undeveloped: true
  C2:
    kind: context
    text: {context}
{premises}{figures}
evidence:
  channel_test:
    kind: operational-test
    exposure: {exposure}
    failures: 0
    planned: true # remove this line once the test is done

quantities:
  failure:
    text: How often one channel fails
    evidence: [channel_test]
{quantities}
models:
{models}",
        name = pattern.name
    )
}

/// The part of the case that depends on the pattern's formula.
struct Numbers {
    result: &'static str,
    exposure: &'static str,
    claims: Vec<(&'static str, String)>,
    quantities: String,
    models: String,
}

const REPRESENTATIVE: &str = "The test stands for real use, and for the worst of the channels";

impl Numbers {
    fn of_model(pattern: &Pattern, catalogues: &[String]) -> Self {
        let mut models =
            format!("  design:\n    kind: pattern\n    pattern: {}\n", quoted(&pattern.name));
        if !catalogues.is_empty() {
            let files: Vec<_> = catalogues.iter().map(|file| quoted(file)).collect();
            models += &format!("    catalogue: [{}]\n", files.join(", "));
        }
        let (mut claims, mut quantities) =
            (vec![("failure", REPRESENTATIVE.into())], String::new());
        for key in pattern.formula.keys() {
            let example = pattern
                .example
                .iter()
                .find(|(name, _)| name == key.name)
                .map(|(_, value)| value.as_str());
            // Leaving these out would assume no common cause, a faultless voter and independent tests.
            let cautious = match key {
                _ if key == TESTS => "one",
                _ if key == WATCHDOG_COVERAGE => "0",
                _ => "1e-5",
            };
            let (name, value) = (key.name, quoted(example.unwrap_or(cautious)));
            let is_quantity = parameters::parameter(name).is_some();
            models += &format!("    {name}: {}\n", if is_quantity { name } else { &value });
            if is_quantity && key != FAILURE {
                quantities += &format!(
                    "  {name}:\n    text: {}\n    value: {value}\n",
                    quoted(key.help.trim_end_matches('.'))
                );
                claims.push((
                    name,
                    format!("The value of `{name}` rests on evidence, and errs on the safe side"),
                ));
            }
        }
        Self { result: "design.unsafe", exposure: "10000 demands", claims, quantities, models }
    }

    /// This pattern has models of its own, which tie its figures to the claims behind them.
    fn of_perfect_pair() -> Self {
        let doubts = [
            ("hardware-model", "The model of channel B's hardware is accurate"),
            ("theory", "The theory behind the analysis of channel B is sound"),
            ("tools", "The tools that analysed channel B gave right results"),
            ("misuse", "The analysis of channel B was applied as it should be"),
        ];
        let others = [
            ("failure", REPRESENTATIVE),
            ("beliefs", "Learning that B is imperfect would change no belief about A"),
        ];
        let vulnerabilities = doubts
            .map(|(name, _)| format!("      {name}: {{doubt: 2.5e-4, argued_by: G4.{name}}}\n"))
            .concat();
        Self {
            result: "design.bound",
            exposure: "5000 h",
            claims: others
                .into_iter()
                .chain(doubts)
                .map(|(name, text)| (name, text.into()))
                .collect(),
            quantities: String::new(),
            models: format!(
                "  channel_B:\n    kind: perfection\n    vulnerabilities:\n{vulnerabilities}  design:\n    kind: perfect-channel\n    \
                 reliable: failure\n    imperfect: channel_B.imperfect\n    independence: G4.beliefs\n"
            ),
        }
    }
}

/// A goal over undeveloped goals, whose ids are its own and their names.
fn branch(id: &str, text: &str, leaves: &[(&str, String)]) -> String {
    let links: String = leaves.iter().map(|(name, _)| format!("      - {id}.{name}\n")).collect();
    let support = if leaves.is_empty() {
        "undeveloped: true\n".into()
    } else {
        format!("supported_by:\n{links}")
    };
    let leaves = leaves.iter().map(|(name, text)| {
        format!("  {id}.{name}:\n    text: {}\n    undeveloped: true\n", quoted(text))
    });
    format!("  {id}:\n    text: {text}\n    {support}{}", leaves.collect::<String>())
}

/// Text as a YAML scalar. JSON's quoting is YAML's too.
fn quoted(text: &str) -> String {
    let plain = text.starts_with(char::is_alphanumeric)
        && text != "null"
        && text.chars().all(|c| c.is_alphanumeric() || " .-_'`".contains(c));
    if plain { text.into() } else { serde_json::Value::from(text).to_string() }
}
