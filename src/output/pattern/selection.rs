//! The patterns that fit a project, and why the others do not.

use super::Fields;
use super::prose::{glossary, heading, paragraph};
use crate::models::patterns::choosing::selection::{Answers, QUESTIONS, Selection};
use crate::output::terminal::Screen;
use serde_json::json;

/// Without `--all`, combinations are shown only while the list is shorter than this.
const SHORT_LIST: usize = 8;

fn given(answers: &Answers) -> impl Iterator<Item = (&'static str, String)> {
    QUESTIONS.iter().filter_map(|question| {
        let chosen: Vec<_> =
            answers.get(question.name)?.iter().map(|&place| question.answers[place]).collect();
        (!chosen.is_empty()).then(|| (question.name, chosen.join(",")))
    })
}

pub fn fields(answers: &Answers, Selection { fitting, excluded }: &Selection) -> Fields {
    let suggestions = fitting.iter().map(|suggestion| {
        let patterns: Vec<_> = suggestion.patterns.iter().map(|pattern| &pattern.name).collect();
        json!({"patterns": patterns, "reasons": suggestion.reasons, "needs": suggestion.conditions, "cautions": suggestion.cautions})
    });
    vec![
        ("answers", given(answers).collect()),
        ("suggestions", suggestions.collect()),
        (
            "excluded",
            excluded.iter().map(|single| (single.name(), json!(single.obstacles))).collect(),
        ),
    ]
}

pub fn print(
    screen: &mut Screen,
    answers: &Answers,
    Selection { fitting, excluded }: &Selection,
    all: bool,
) {
    let flags: String =
        given(answers).map(|(name, answer)| format!(" --{name} {answer}")).collect();
    paragraph(
        screen,
        "Answers: ",
        if flags.is_empty() { "none, so nothing is ruled out" } else { &flags },
    );
    let singles = fitting.iter().filter(|suggestion| suggestion.patterns.len() == 1).count();
    let shown = if all { fitting.len() } else { singles.max(SHORT_LIST).min(fitting.len()) };
    for (rank, suggestion) in (1..).zip(&fitting[..shown]) {
        heading(screen, &format!("{rank}. {}", suggestion.name()));
        let summaries: Vec<_> =
            suggestion.patterns.iter().map(|pattern| &*pattern.summary).collect();
        paragraph(screen, "   ", &summaries.join(" "));
        let lists = [
            ("   Why:   ", "it ", &suggestion.reasons),
            ("   Needs: ", "", &suggestion.conditions),
            ("   But:   ", "it ", &suggestion.cautions),
        ];
        for (lead, subject, clauses) in
            lists.into_iter().filter(|(.., clauses)| !clauses.is_empty())
        {
            paragraph(screen, lead, &format!("{subject}{}", clauses.join("; ")));
        }
    }
    if fitting.is_empty() {
        heading(screen, "No pattern fits, nor do two or three together.");
    }
    if (all || fitting.is_empty()) && !excluded.is_empty() {
        heading(screen, "Ruled out, each by itself");
        glossary(
            screen,
            excluded.iter().map(|single| (single.name(), single.obstacles.join("; "))),
        );
    } else if !excluded.is_empty() {
        let more = match fitting.len() - shown {
            0 => String::new(),
            more => format!("{more} more combinations, and "),
        };
        screen.end();
        screen.line(&format!(
            "`--all` shows {more}why {} of the patterns do not fit.",
            excluded.len()
        ));
    }
}
