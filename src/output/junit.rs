//! Claims as JUnit XML, for the test view of a CI system.

use super::words::clauses;
use crate::assess::{Assessment, States};
use crate::source::Finding;
use crate::source::xml::Xml;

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
    let caveat = String::from_iter(
        assessment.hypotheses().iter().map(|it| format!(" (HYPOTHETICAL: {it})")),
    );
    let name = format!("The {} gate passes{caveat}", assessment.stage.name());
    tests.push(Test { group: "gate", name, problem });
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
    let problems = || tests.iter().flat_map(|test| &test.problem);
    let [failures, errors, skipped] = ["failure", "error", "skipped"]
        .map(|element| problems().filter(|problem| problem.0 == element).count().to_string());
    let (mut xml, count) = (Xml::document(), tests.len().to_string());
    let totals = [("name", title), ("tests", &count), ("failures", &failures), ("errors", &errors)];
    xml.open("testsuites", &totals);
    xml.open("testsuite", &[&totals[..], &[("skipped", &skipped)]].concat());
    for Test { group, name, problem } in tests {
        let names = [("classname", *group), ("name", name)];
        let Some((element, kind, reasons)) = problem else {
            xml.empty("testcase", &names);
            continue;
        };
        let about = [("type", *kind), ("message", reasons.first().map_or("", String::as_str))];
        xml.open("testcase", &names);
        // A skipped test has no type.
        xml.text(element, &about[usize::from(*element == "skipped")..], &reasons.join("\n"));
        xml.close();
    }
    xml.finish()
}
