//! Reads JUnit XML. It has no standard, so whatever any tool writes for "not passed" counts.

use crate::codes::Code;
use crate::source::{File, Finding};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::sync::Arc;

const MOST_TESTS: usize = 2_000_000;
const MOST_NESTING: usize = 256;
const LONGEST_TEXT: usize = 300;

/// The worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Failed,
    Missing,
    Skipped,
    Passed,
}

impl Status {
    pub fn name(self) -> &'static str {
        ["Failed", "Missing", "Skipped", "Passed"][self as usize]
    }

    /// What an element inside a test says. A test that passed only when run again has failed once.
    fn of_element(name: &str) -> Option<Self> {
        match name {
            "failure" | "error" | "flakyFailure" | "flakyError" | "rerunFailure" | "rerunError"
            | "rerun" => Some(Self::Failed),
            "skipped" => Some(Self::Skipped),
            _ => None,
        }
    }

    /// What a `status` or `result` attribute says. An unknown word is not a pass.
    fn of_word(word: &str) -> Self {
        match word.to_lowercase().as_str() {
            "" | "run" | "completed" | "pass" | "passed" | "ok" | "success" | "succeeded" => {
                Self::Passed
            }
            "fail" | "failed" | "failure" | "error" | "timeout" | "timedout" | "aborted" => {
                Self::Failed
            }
            _ => Self::Skipped,
        }
    }
}

pub struct Test {
    /// `class.name`, or the name alone.
    pub name: String,
    /// Where the test's own name starts in `name`.
    own: usize,
    pub status: Status,
    pub message: String,
    /// It stands for a fault of a suite, which may have touched any test.
    pub is_whole_suite: bool,
}

impl Test {
    pub fn missing(name: &str) -> Self {
        Self {
            name: name.into(),
            own: 0,
            status: Status::Missing,
            message: String::new(),
            is_whole_suite: false,
        }
    }

    fn of_suite(suite: &str, status: Status, message: String) -> Self {
        Self { status, message, is_whole_suite: true, ..Self::missing(suite) }
    }

    pub fn is_called(&self, pattern: &str) -> bool {
        fits(pattern, &self.name) || fits(pattern, &self.name[self.own..])
    }

    fn worsen(&mut self, status: Status, message: String) {
        if status < self.status {
            (self.status, self.message) = (status, message);
        }
    }
}

/// Only `*` is special, since names such as `trips[1.5]` have brackets of their own.
fn fits(pattern: &str, name: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(head).and_then(|name| name.strip_suffix(tail));
    between
        .and_then(|name| {
            middle.split('*').try_fold(name, |name, part| Some(name.split_once(part)?.1))
        })
        .is_some()
}

/// The numbers of tests, and of those that failed and were skipped.
type Counts = [usize; 3];

struct Suite {
    name: String,
    stated: Counts,
    /// The counts of the file when the suite began.
    before: Counts,
}

#[derive(Default)]
struct Results {
    tests: Vec<Test>,
    suites: Vec<Suite>,
    open: Option<Test>,
    counts: Counts,
    depth: usize,
}

pub fn read(file: &Arc<File>) -> Result<Vec<Test>, Finding> {
    let mut reader = Reader::from_str(&file.text);
    reader.config_mut().expand_empty_elements = true;
    let (mut results, mut has_root) = (Results::default(), false);
    loop {
        let offset = reader.buffer_position() as usize;
        let refuse = |code, cause: String| {
            let before = &file.text[..file.text.floor_char_boundary(offset)];
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            Finding::new(code, format!("`{}` {cause}", file.name)).at(&file.at(
                before.matches('\n').count() + 1,
                column,
                1,
            ))
        };
        let malformed = |cause: quick_xml::Error| {
            refuse(Code::Syntax, format!("is not well-formed XML: {cause}"))
        };
        let not_junit = || {
            refuse(Code::Syntax, "is not JUnit XML".into())
                .hint("its outermost element must be `testsuites` or `testsuite`")
        };
        match reader.read_event().map_err(malformed)? {
            Event::Start(tag) if results.depth == 0 && !is_suite(tag.local_name().as_ref()) => {
                break Err(not_junit());
            }
            Event::Start(_)
                if results.depth == MOST_NESTING || results.tests.len() > MOST_TESTS =>
            {
                break Err(refuse(
                    Code::TooLarge,
                    format!("has more than {MOST_TESTS} tests or {MOST_NESTING} levels"),
                ));
            }
            Event::Start(tag) => {
                has_root = true;
                results.start(&tag).map_err(malformed)?;
            }
            Event::End(tag) => results.end(tag.local_name().as_ref()),
            Event::Eof if results.depth > 0 => {
                break Err(refuse(Code::Syntax, "is cut short".into())
                    .hint("the test run may have been stopped"));
            }
            Event::Eof if !has_root => break Err(not_junit()),
            Event::Eof => break Ok(results.tests),
            _ => {}
        }
    }
}

fn is_suite(element: &str) -> bool {
    matches!(element, "testsuites" | "testsuite")
}

impl Results {
    fn start(&mut self, tag: &BytesStart) -> Result<(), quick_xml::Error> {
        self.depth += 1;
        let text = |name: &str| -> Result<String, quick_xml::Error> {
            let Some(found) = tag.try_get_attribute(name)? else { return Ok(String::new()) };
            Ok(found.normalized_value(XmlVersion::Implicit1_0)?.trim().to_owned())
        };
        let count = |name: &str| text(name).map(|count| count.parse::<u32>().unwrap_or(0) as usize);
        let element = tag.local_name();
        if is_suite(element.as_ref()) {
            let name = Some(short(&text("name")?))
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "the suite".into());
            let stated = [
                count("tests")?,
                count("failures")? + count("errors")?,
                count("skipped")?.max(count("disabled")?),
            ];
            self.suites.push(Suite { name, stated, before: self.counts });
        } else if element.as_ref() == "testcase" {
            self.close_test();
            let (class, name) = (text("classname")?, text("name")?);
            let class = if class.is_empty() || class == name { String::new() } else { class + "." };
            let mut test = Test {
                own: class.len(),
                status: Status::Passed,
                ..Test::missing(&(class + &name))
            };
            for word in [text("status")?, text("result")?] {
                test.worsen(Status::of_word(&word), short(&word));
            }
            self.count(test.status);
            self.open = Some(test);
        } else if let Some(status) = Status::of_element(element.as_ref()) {
            let message = short(&text("message")?);
            self.count(status);
            match (&mut self.open, self.suites.last()) {
                (Some(test), _) => test.worsen(status, message),
                (None, suite) => self.tests.push(Test::of_suite(
                    suite.map_or("", |suite| &suite.name),
                    status,
                    message,
                )),
            }
        }
        Ok(())
    }

    fn end(&mut self, element: &str) {
        self.depth = self.depth.saturating_sub(1);
        if element == "testcase" {
            self.close_test();
        } else if let Some(Suite { name, stated, before }) =
            self.suites.pop_if(|_| is_suite(element))
        {
            // A suite that counts more than it lists has lost results.
            for (at, (status, what)) in [
                (Status::Missing, "tests"),
                (Status::Failed, "failures"),
                (Status::Skipped, "skipped tests"),
            ]
            .into_iter()
            .enumerate()
            {
                let listed = self.counts[at] - before[at];
                if stated[at] > listed {
                    self.counts[at] += stated[at] - listed;
                    self.tests.push(Test::of_suite(
                        &name,
                        status,
                        format!("{what}: it counts {}, and lists {listed}", stated[at]),
                    ));
                }
            }
        }
    }

    /// Tools count a test's faults in different ways, so each sign of one counts here.
    fn count(&mut self, status: Status) {
        self.counts[1] += usize::from(status == Status::Failed);
        self.counts[2] += usize::from(status == Status::Skipped);
    }

    fn close_test(&mut self) {
        let Some(test) = self.open.take() else { return };
        self.counts[0] += 1;
        self.tests.push(test);
    }
}

/// The start of a message, on one line.
fn short(text: &str) -> String {
    text.lines().next().unwrap_or_default().chars().take(LONGEST_TEXT).collect()
}

#[cfg(test)]
mod tests {
    use super::Status::{Failed, Missing, Passed, Skipped};
    use super::{File, Status, fits, read};

    fn statuses(xml: &str) -> Option<Vec<Status>> {
        Some(
            read(&File::new("results.xml", "", xml)).ok()?.iter().map(|test| test.status).collect(),
        )
    }

    #[test]
    fn only_a_clean_pass_is_a_pass() {
        for (test, status) in [
            (
                r#"<testcase name="a"><system-out><![CDATA[<failure/>]]></system-out></testcase>"#,
                Passed,
            ),
            (r#"<testcase name="a" status="run" result="completed"/>"#, Passed),
            (r#"<testcase name="a"><error/></testcase>"#, Failed),
            (r#"<testcase name="a"><flakyFailure/></testcase>"#, Failed),
            (r#"<testcase name="a"><failure/><skipped/></testcase>"#, Failed),
            (r#"<testcase name="a" status="fail"/>"#, Failed),
            (r#"<testcase name="a" status="notrun"/>"#, Skipped),
            (r#"<error message="setup"/>"#, Failed),
        ] {
            assert_eq!(
                statuses(&format!("<testsuite>{test}</testsuite>")),
                Some(vec![status]),
                "{test}"
            );
        }
    }

    #[test]
    fn a_suite_that_counts_more_than_it_lists_is_reported_once() {
        let xml = r#"<testsuites tests="2" errors="1"><testsuite tests="2" errors="1"><testcase/></testsuite></testsuites>"#;
        assert_eq!(statuses(xml), Some(vec![Passed, Missing, Failed]));
        let xml = r#"<testsuite tests="1" disabled="1"><testcase status="notrun"/></testsuite>"#;
        assert_eq!(statuses(xml), Some(vec![Skipped]));
    }

    #[test]
    fn every_truncated_file_is_refused() {
        let xml = r#"<?xml version="1.0"?><testsuite name="ü"><testcase name="a &amp; b"><failure/></testcase></testsuite>"#;
        assert!(xml.char_indices().all(|(end, _)| statuses(&xml[..end]).is_none()));
        assert_eq!((statuses("<html/>"), statuses(&"<testsuite>".repeat(100_000))), (None, None));
    }

    #[test]
    fn a_star_matches_any_text() {
        assert!(fits("trips[1.5]", "trips[1.5]") && fits("*", "") && fits("a*b*c*d", "axbcxd"));
        assert!(!fits("a*a", "a") && !fits("a*c*b*d", "abcd") && !fits("trip", "trips"));
    }
}
