//! All that a command prints. Results go to stdout and findings to stderr.

use super::{Ending, Verdict, diagnostic, json};
use crate::assess::Assessment;
use crate::exhibit::{Exhibit, Table};
use crate::source::Findings;
use crate::source::text::is_harmful;
use anstyle::{AnsiColor, Style};
use comfy_table::{ContentArrangement, presets};
use serde_json::{Map, Value};
use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::process::ExitCode;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const UNSURE: Style = AnsiColor::Yellow.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();

/// Text is printed only without `--json`, and fields only with it. Neither is printed on invalid input.
pub struct Console {
    pub json: bool,
    pub findings: Findings,
    /// The terminal's, in columns.
    pub width: usize,
    colour: bool,
    text: String,
    fields: Map<String, Value>,
}

impl Console {
    pub fn new(json: bool) -> Self {
        let terminal = terminal_size::terminal_size_of(io::stdout())
            .map(|(width, _)| usize::from(width.0).max(40));
        let colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        Self {
            json,
            findings: Findings::default(),
            width: terminal.unwrap_or(120),
            colour,
            text: String::new(),
            fields: Map::new(),
        }
    }

    /// Adds text to the current line, with anything that a terminal would act on made harmless.
    pub fn print(&mut self, style: Style, text: &str) -> &mut Self {
        if self.colour && !text.is_empty() {
            // Writing to a string cannot fail.
            let _ = write!(self.text, "{style}{}{style:#}", harmless(text));
        } else {
            self.text.push_str(&harmless(text));
        }
        self
    }

    pub fn end(&mut self) {
        self.text.push('\n');
    }

    pub fn line(&mut self, text: &str) {
        self.print(PLAIN, text).end();
    }

    /// Adds text that is already safe and laid out, such as a schema or CSV.
    pub fn verbatim(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn table(&mut self, table: &Table) {
        if !table.title.is_empty() {
            self.print(STRONG, &table.title).end();
        }
        let mut drawn = comfy_table::Table::new();
        let width = u16::try_from(self.width).unwrap_or(u16::MAX);
        drawn.load_style(presets::UTF8_FULL_CONDENSED.with_rounded_corners());
        drawn.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
        drawn.set_header(table.columns.iter().map(|column| harmless(column)));
        drawn.add_rows(table.rows.iter().map(|row| row.iter().map(|cell| harmless(cell))));
        drawn.lines().for_each(|line| self.line(&line));
    }

    /// Prints text and tables. Plots and diagrams are for reports.
    pub fn exhibit(&mut self, exhibit: &Exhibit) {
        match exhibit {
            Exhibit::Text(text) => self.line(text),
            Exhibit::Table(table) => self.table(table),
            _ => {}
        }
    }

    /// Starts a line with what makes a run hypothetical. Whether anything does.
    pub fn hypothetical(&mut self, assessment: &Assessment) -> bool {
        let hypotheses = assessment.hypotheses();
        if !hypotheses.is_empty() {
            self.print(UNSURE.bold(), &format!("HYPOTHETICAL ({}) ", hypotheses.join(", ")));
        }
        !hypotheses.is_empty()
    }

    /// Sets a field of the JSON object.
    pub fn field(&mut self, name: &str, value: impl Into<Value>) {
        self.fields.insert(name.into(), value.into());
    }

    /// Sets the fields that say what was assessed.
    pub fn describe(&mut self, assessment: &Assessment) {
        self.field("stage", assessment.stage.name());
        self.field("hypothetical", !assessment.hypotheses().is_empty());
    }

    pub(super) fn finish(mut self, ending: Ending) -> ExitCode {
        let (verdict, code) = match ending {
            Ok(Verdict::Valid) if self.findings.errors() == 0 => ("valid", 0),
            Ok(Verdict::Pass) if self.findings.errors() == 0 => ("pass", 0),
            Ok(Verdict::Fail) if self.findings.errors() == 0 => ("fail", 1),
            _ => {
                self.findings.extend(ending.err().unwrap_or_default().sorted());
                (self.text, self.fields) = Default::default();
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
            self.text = json::text(&document.into());
        }
        match io::stdout().write_all(self.text.as_bytes()).and_then(|()| io::stdout().flush()) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                let _ = writeln!(io::stderr(), "error: cannot write the result: {cause}");
                ExitCode::from(2)
            }
            _ => ExitCode::from(code),
        }
    }
}

/// The text on one line, with nothing in it that a terminal would act on.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) || !text.contains(is_harmful) {
        return text.into();
    }
    text.chars()
        .map(|c| {
            if !is_harmful(c) {
                c
            } else if c.is_whitespace() {
                ' '
            } else {
                '\u{fffd}'
            }
        })
        .collect()
}
