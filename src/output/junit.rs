//! Claims as JUnit XML, for the test view of a CI system.

use super::words::clauses;
use crate::assess::{Assessment, States};
use crate::source::Finding;

/// A test that did not pass: its element (`failure`, `error` or `skipped`), its type, and why.
pub type Problem = (&'static str, &'static str, Vec<String>);

pub struct Test {
    pub group: &'static str,
    pub name: String,
    pub problem: Option<Problem>,
}

/// One test for each goal and strategy, and one for the gate, which can fail with every claim supported.
pub fn claims(assessment: &Assessment) -> String {
    let mut tests = Vec::new();
    for (id, entry, claim) in assessment.case.claims().filter(|(.., claim)| claim.kind.is_judged())
    {
        let (status, mut reasons) = (assessment.status(id).name(), clauses(assessment.reasons(id)));
        let problem = (!assessment.is_supported(id)).then(|| {
            if assessment.blocks_the_gate(id) {
                return ("failure", status, reasons);
            }
            reasons
                .insert(0, format!("{status}, and not due until the {} stage", claim.due.name()));
            ("skipped", status, reasons)
        });
        let words: Vec<_> =
            std::iter::once(&*entry.id).chain(entry.text().split_whitespace()).collect();
        tests.push(Test { group: "claims", name: words.join(" "), problem });
    }
    let gate = &assessment.gate;
    let problem = (!gate.passes()).then(|| ("failure", "gate", clauses(&gate.obstacles)));
    tests.push(Test {
        group: "gate",
        name: format!("The {} gate passes", assessment.stage.name()),
        problem,
    });
    suite(&assessment.case.title, &tests)
}

/// For an invalid case, so that the results of an earlier run are not taken for this one's.
pub fn invalid(errors: &[Finding]) -> String {
    let line = |error: &Finding| {
        error.at.as_ref().map(|at| format!("{at}: ")).unwrap_or_default() + &error.message
    };
    let problem = Some(("error", "invalid", errors.iter().map(line).collect()));
    suite("safecase", &[Test { group: "gate", name: "The case is valid".into(), problem }])
}

pub fn suite(title: &str, tests: &[Test]) -> String {
    let count = |element| {
        tests
            .iter()
            .filter(|test| test.problem.as_ref().is_some_and(|problem| problem.0 == element))
            .count()
    };
    let totals = format!(
        r#"name="{}" tests="{}" failures="{}" errors="{}""#,
        escape(title),
        tests.len(),
        count("failure"),
        count("error")
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals} skipped=\"{}\">\n",
        count("skipped")
    );
    for Test { group, name, problem } in tests {
        xml += &format!(r#"    <testcase classname="{group}" name="{}""#, escape(name));
        let Some((element, kind, reasons)) = problem else {
            xml += "/>\n";
            continue;
        };
        let (first, all) =
            (escape(reasons.first().map_or("", String::as_str)), escape(&reasons.join("\n")));
        let kind = if *element == "skipped" { String::new() } else { format!(r#" type="{kind}""#) };
        xml += &format!(
            ">\n      <{element}{kind} message=\"{first}\">{all}</{element}>\n    </testcase>\n"
        );
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// XML 1.0 has no way to write most control characters.
fn escape(text: &str) -> String {
    let is_illegal =
        |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_illegal, " ")).into_owned()
}
