//! Findings for a person: the message, the source line with a caret, and the hint.

use super::harmless;
use crate::phrase::and_more;
use crate::source::{Finding, Severity};
use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

const MOST_SHOWN: usize = 200;
/// In characters. A line may be a whole file.
const LONGEST_LINE: usize = 2000;

/// With colour, which the stream removes where it is not wanted.
pub fn render(findings: &[Finding]) -> String {
    let mut text: String =
        findings.iter().take(MOST_SHOWN).map(|finding| render_one(finding) + "\n\n").collect();
    if findings.len() > MOST_SHOWN {
        text +=
            &format!("…{} findings, which `--json` lists\n", and_more(findings.len(), MOST_SHOWN));
    }
    if let Some(Finding { code, .. }) = findings.first() {
        text +=
            &format!("Each code has a page that says what to do: `safecase explain {code}`\n\n");
    }
    text
}

fn render_one(finding: &Finding) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let short = |text: &str| harmless(text).chars().take(LONGEST_LINE).collect::<String>();
    let mut group =
        Group::with_title(level.primary_title(short(&finding.message)).id(finding.code.name()));
    if let Some(at) = &finding.at {
        let (line, column, name) =
            (at.line as usize, (at.column as usize).max(1), harmless(&at.file.name));
        // A note says what was assumed. Quoting its line would only bury the results.
        let is_quoted = column < LONGEST_LINE && finding.severity != Severity::Note;
        group = match at.file.line(line).filter(|_| is_quoted).map(short) {
            Some(source) => {
                let offset = |characters| {
                    source.char_indices().nth(characters).map_or(source.len(), |(offset, _)| offset)
                };
                let span = offset(column - 1)..offset(column - 1 + (at.width as usize).max(1));
                let snippet = Snippet::source(source).line_start(line).path(name);
                group.element(snippet.annotation(AnnotationKind::Primary.span(span)))
            }
            None => group.element(Origin::path(name).line(line).char_column(column)),
        };
    }
    if let Some(hint) = &finding.hint {
        group = group.element(Level::HELP.message(short(hint)));
    }
    Renderer::styled().decor_style(DecorStyle::Unicode).render(&[group])
}
