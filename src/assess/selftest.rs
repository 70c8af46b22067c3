//! Runs the reference values that are built into the program through the engine.

use super::{Assessment, Options, States, load};
use crate::case::{Case, Expect};
use crate::codes::Code;
use crate::source::yaml::Node;
use crate::source::{Finding, Findings, output};
use crate::units::Amount;
use std::sync::Arc;

pub const REFERENCES: &str = include_str!("../../selftest/case.yaml");

pub struct Check {
    pub name: String,
    pub source: String,
    pub expected: Amount,
    pub computed: Amount,
    /// Relative.
    pub tolerance: f64,
}

impl Check {
    pub fn passes(&self) -> bool {
        let (expected, computed) = (self.expected, self.computed);
        computed.unit.matches(expected.unit)
            && (computed.value - expected.value).abs() <= self.tolerance * expected.value.abs()
    }
}

/// Checks the `x-references` of a case. It is read from a file, as any other would be.
pub fn run(case: &str) -> Result<Vec<Check>, Findings> {
    let folder =
        tempfile::tempdir().map_err(|cause| output::cannot_write(&std::env::temp_dir(), &cause))?;
    output::create(folder.path(), &[("case.yaml", case)])?;
    let mut findings = Findings::default();
    let checks = load(folder.path(), &[], &mut findings).and_then(|case| {
        let assessment = Assessment::new(&case, Options::default(), &mut findings)?;
        let references = case.yaml.get("x-references")?.items();
        references
            .iter()
            .map(|reference| check(&case, &assessment, reference, &mut findings))
            .collect()
    });
    checks.ok_or_else(|| {
        findings.push(Finding::error(Code::BadValue, "the reference values could not be computed"));
        findings
    })
}

fn check(
    case: &Arc<Case>,
    assessment: &Assessment,
    reference: &Node,
    findings: &mut Findings,
) -> Option<Check> {
    let text = |key| reference.get(key)?.text();
    let computed = match text("exposure_for") {
        Some(claim) => {
            let need = assessment.needs(case.index.get(claim)?).first()?;
            Amount::new(
                need.exposure.value + assessment.tested(need.quantity)?.seen.exposure,
                need.exposure.unit,
            )
        }
        None => {
            let formula = case.formula_at(reference.get("of")?, Expect::ANY, findings)?;
            let value = assessment.values_if(&Default::default(), &[&formula]).ok()?.pop()?;
            Amount::new(value.mean(), value.unit)
        }
    };
    Some(Check {
        name: text("name")?.into(),
        source: text("source")?.into(),
        expected: Amount::parse(text("expected")?).ok()?,
        tolerance: text("tolerance")?.parse().ok()?,
        computed,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_figure_fails_its_check_and_no_other() {
        let checks =
            run(&REFERENCES.replace("4605 h", "4607 h").replace("3.5 ms, tol", "3.5 km, tol"))
                .unwrap();
        let failed: Vec<_> =
            checks.iter().filter(|check| !check.passes()).map(|check| &check.name).collect();
        assert_eq!(failed, ["99 % in 1e-3/h, no failure", "Second job on a CAN bus"]);
    }
}
