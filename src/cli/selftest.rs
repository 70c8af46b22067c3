//! `safecase selftest`

use super::console::{BAD, Console, GOOD, PLAIN};
use super::{Ending, Verdict, json};
use crate::assess::selftest::{self, Check};
use crate::exhibit::Table;
use crate::output::junit;
use crate::source::{output, sha256};
use crate::units::{Amount, Round, figure};
use serde_json::{Value, json};
use std::path::PathBuf;

/// Run published reference values through this program, and print the record
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase selftest > selftest.txt
  safecase selftest --junit selftest.xml")]
pub struct Arguments {
    /// Also write the record as JUnit XML, for evidence of kind `junit`
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let checks = selftest::run(selftest::REFERENCES)?;
        let tool = format!(
            "safecase {} on {} {}",
            env!("CARGO_PKG_VERSION"),
            std::env::consts::OS,
            std::env::consts::ARCH
        );
        let references = sha256(selftest::REFERENCES.as_bytes());
        let columns = ["Check", "Source", "Expected", "Computed", "Relative tolerance", "Result"];
        let mut table = Table::new(format!("Validation record of {tool}"), &columns);
        checks.iter().for_each(|check| table.row(cells(check)));
        if let Some(path) = &self.junit {
            let tests: Vec<_> = checks.iter().map(as_test).collect();
            output::write_bytes(path, junit::suite(&table.title, &tests).as_bytes())?;
        }
        console.table(&table);
        console.line(&format!("SHA-256 of the reference case: {references}"));
        let passed = checks.iter().filter(|check| check.passes()).count();
        let (style, word) = if passed == checks.len() { (GOOD, "PASS") } else { (BAD, "FAIL") };
        console
            .print(style.bold(), word)
            .print(PLAIN, &format!(": {passed} of {} values agree.", checks.len()))
            .end();
        console.field("tool", tool);
        console.field("references_sha256", references);
        console.field("checks", checks.iter().map(as_json).collect::<Value>());
        Ok(Verdict::of(passed == checks.len()))
    }
}

fn cells(check: &Check) -> [String; 6] {
    let [expected, computed] = [check.expected, check.computed]
        .map(|amount| check.expected.unit.show(amount.value, Round::Exact));
    let result = if check.passes() { "pass" } else { "FAIL" };
    [
        check.name.clone(),
        check.source.clone(),
        expected,
        computed,
        figure(check.tolerance, Round::Exact),
        result.into(),
    ]
}

fn as_json(check: &Check) -> Value {
    json!({
        "name": check.name,
        "source": check.source,
        "expected": json::amount(check.expected),
        "computed": json::amount(Amount::new(check.computed.value, check.expected.unit)),
        "tolerance": check.tolerance,
        "passes": check.passes(),
    })
}

fn as_test(check: &Check) -> junit::Test {
    let [name, source, expected, computed, tolerance, _] = cells(check);
    let name = format!(
        "{name} ({source}): expected {expected}, computed {computed}, tolerance {tolerance}"
    );
    let problem =
        (!check.passes()).then(|| ("failure", "differs", vec!["outside the tolerance".into()]));
    junit::Test { group: "selftest", name, problem }
}
