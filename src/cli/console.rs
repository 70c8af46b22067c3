//! All that a command prints. Results go to stdout and findings to stderr.

use super::{Ending, Verdict, json};
use crate::assess::Assessment;
use crate::output::terminal::{Screen, diagnostic};
use crate::source::Findings;
use serde_json::{Map, Value};
use std::io::{self, Write};
use std::ops::{Deref, DerefMut};
use std::path::PathBuf;
use std::process::ExitCode;

/// Text is printed only without `--json`, and fields only with it. Neither is printed on invalid input.
pub struct Console {
    pub json: bool,
    pub findings: Findings,
    screen: Screen,
    fields: Map<String, Value>,
}

impl Console {
    pub fn new(json: bool) -> Self {
        let terminal = terminal_size::terminal_size_of(io::stdout())
            .map(|(width, _)| usize::from(width.0).max(40));
        let colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        let screen = Screen { width: terminal.unwrap_or(120), colour, text: String::new() };
        Self { json, findings: Findings::default(), screen, fields: Map::new() }
    }

    /// Sets a field of the JSON object.
    pub fn field(&mut self, name: &str, value: impl Into<Value>) {
        self.fields.insert(name.into(), value.into());
    }

    pub fn fields(&mut self, fields: impl IntoIterator<Item = (&'static str, Value)>) {
        fields.into_iter().for_each(|(name, value)| self.field(name, value));
    }

    /// Says which files were written.
    pub fn wrote(&mut self, files: impl IntoIterator<Item = PathBuf>) {
        let files: Vec<_> = files.into_iter().map(|file| file.display().to_string()).collect();
        self.line(&format!("Wrote {}.", files.join(", ")));
        self.field("files", files);
    }

    /// Sets the fields that say what was assessed.
    pub fn describe(&mut self, assessment: &Assessment) {
        self.field("stage", assessment.stage.name());
        self.field("hypothetical", !assessment.hypotheses().is_empty());
        assessment.day().into_iter().for_each(|day| self.field("day", day.to_string()));
    }

    pub(super) fn finish(mut self, ending: Ending) -> ExitCode {
        let (verdict, code) = match ending {
            Ok(Verdict::Valid) if self.findings.errors() == 0 => ("valid", 0),
            Ok(Verdict::Pass) if self.findings.errors() == 0 => ("pass", 0),
            Ok(Verdict::Fail) if self.findings.errors() == 0 => ("fail", 1),
            _ => {
                self.findings.extend(ending.err().unwrap_or_default().sorted());
                (self.screen.text, self.fields) = Default::default();
                ("invalid", 2)
            }
        };
        let findings = self.findings.sorted();
        // There is nowhere left to report that stderr is closed.
        let _ = anstream::stderr().write_all(diagnostic::render(&findings).as_bytes());
        if self.json {
            let mut document = Map::from_iter([("verdict".to_owned(), verdict.into())]);
            document.append(&mut self.fields);
            document.insert("findings".into(), findings.iter().map(json::finding).collect());
            self.screen.text = json::text(&document.into());
        }
        let text = self.screen.text.as_bytes();
        match io::stdout().write_all(text).and_then(|()| io::stdout().flush()) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                let _ = writeln!(io::stderr(), "error: cannot write the result: {cause}");
                ExitCode::from(2)
            }
            _ => ExitCode::from(code),
        }
    }
}

impl Deref for Console {
    type Target = Screen;

    fn deref(&self) -> &Screen {
        &self.screen
    }
}

impl DerefMut for Console {
    fn deref_mut(&mut self) -> &mut Screen {
        &mut self.screen
    }
}
