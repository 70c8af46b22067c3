//! `safecase pattern select`

use super::Library;
use super::prose::{glossary, heading, paragraph};
use crate::cli::console::Console;
use crate::cli::{Ending, Verdict};
use crate::models::patterns::Catalogue;
use crate::models::patterns::selection::{
    Answers, QUESTIONS, Question, Selection, matters, select,
};
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::{Map, json};
use std::io::{IsTerminal, Write, stderr, stdin};

const DONT_CARE: &str = "any";
/// Without `--all`, combinations are shown only while the list is shorter than this.
const SHORT_LIST: usize = 8;

/// Suggest patterns from answers about the project
#[derive(clap::Args)]
#[command(after_help = "\
With no answers given, the questions are asked on a terminal. `any`, or no answer, is \"don't care\".

Examples:
  safecase pattern select
  safecase pattern select --faults random,timing --availability high --channels 3")]
pub struct Arguments {
    /// Ask the questions that no flag has answered, and read the answers from standard input
    #[arg(long)]
    ask: bool,
    /// Show every combination that fits, and why each other pattern does not
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    answers: Flags,
}

/// One flag for each question.
struct Flags(Answers);

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(QUESTIONS.iter().map(|question| {
            let any = PossibleValue::new(DONT_CARE).aliases(["dont-care", "don't care"]);
            let answers = PossibleValuesParser::new(
                question.answers.iter().map(PossibleValue::new).chain([any]),
            );
            let flag = Arg::new(question.name)
                .long(question.name)
                .value_name("ANSWER")
                .help(question.text);
            let flag = flag.help_heading("Answers").value_parser(answers).ignore_case(true);
            if question.takes_several() {
                flag.action(ArgAction::Append).value_delimiter(',')
            } else {
                flag
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let answered = QUESTIONS.iter().filter_map(|question| {
            let place = |typed: &String| {
                question.answers.iter().position(|answer| answer.eq_ignore_ascii_case(typed))
            };
            Some((question.name, matches.get_many(question.name)?.filter_map(place).collect()))
        });
        Ok(Self(answered.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

impl Arguments {
    pub fn run(self, library: &Library, console: &mut Console) -> Ending {
        let mut answers = self.answers.0;
        let on_terminal = stdin().is_terminal() && stderr().is_terminal() && !console.json;
        if self.ask || (answers.is_empty() && on_terminal) {
            interview(&library.catalogue, &mut answers);
        }
        let given: Vec<_> = (QUESTIONS.iter())
            .filter_map(|question| {
                let chosen: Vec<_> = answers
                    .get(question.name)?
                    .iter()
                    .map(|&place| question.answers[place])
                    .collect();
                (!chosen.is_empty()).then(|| (question.name, chosen.join(",")))
            })
            .collect();
        let flags: String =
            given.iter().map(|(name, answer)| format!(" --{name} {answer}")).collect();
        paragraph(
            console,
            "Answers: ",
            if flags.is_empty() { "none, so nothing is ruled out" } else { &flags },
        );
        console.field(
            "answers",
            given
                .into_iter()
                .map(|(name, answer)| (name.into(), answer.into()))
                .collect::<Map<_, _>>(),
        );
        let selection = select(&library.catalogue, &answers);
        print(console, &selection, self.all);
        let suggestions = selection.fitting.iter().map(|suggestion| {
            let patterns: Vec<_> = suggestion.patterns.iter().map(|pattern| &pattern.name).collect();
            json!({"patterns": patterns, "reasons": suggestion.reasons, "needs": suggestion.conditions, "cautions": suggestion.cautions})
        });
        console.field("suggestions", suggestions.collect::<Vec<_>>());
        let excluded =
            selection.excluded.iter().map(|single| (single.name(), json!(single.obstacles)));
        console.field("excluded", excluded.collect::<Map<_, _>>());
        Ok(Verdict::Valid)
    }
}

/// Asks the questions that can still make a difference, until the input ends.
fn interview(catalogue: &Catalogue, answers: &mut Answers) {
    // A closed stderr only hides the prompts.
    let say = |text: String| drop(write!(stderr(), "{text}"));
    say("Press Enter for \"don't care\".\n".into());
    // An answer can bring in a second pattern, and with it a question that was passed over.
    while let Some(question) = QUESTIONS.iter().find(|question| {
        !answers.contains_key(question.name) && matters(catalogue, answers, question)
    }) {
        let several = if question.takes_several() { "; one or more" } else { "" };
        say(format!("{} [{}{several}] ", question.text, question.answers.join(", ")));
        let Some(Ok(line)) = stdin().lines().next() else { break };
        match understand(question, &line) {
            Some(chosen) => drop(answers.insert(question.name, chosen)),
            None => say("That is not one of the answers.\n".into()),
        }
    }
    say("\n".into());
}

/// The start of an answer will do, if it fits no other.
fn understand(question: &Question, line: &str) -> Option<Vec<usize>> {
    let line = line.trim().to_lowercase();
    if ["", "?", DONT_CARE, "don't care", "dont-care"].contains(&&*line) {
        return Some(Vec::new());
    }
    let chosen = line.split([',', ' ']).filter(|word| !word.is_empty()).map(|word| {
        let mut fitting =
            (0..question.answers.len()).filter(|&place| question.answers[place].starts_with(word));
        fitting.next().filter(|_| fitting.next().is_none())
    });
    chosen
        .collect::<Option<Vec<_>>>()
        .filter(|chosen| chosen.len() == 1 || question.takes_several())
}

fn print(console: &mut Console, Selection { fitting, excluded }: &Selection, all: bool) {
    let singles = fitting.iter().filter(|suggestion| suggestion.patterns.len() == 1).count();
    let shown = if all { fitting.len() } else { singles.max(SHORT_LIST).min(fitting.len()) };
    for (rank, suggestion) in (1..).zip(&fitting[..shown]) {
        heading(console, &format!("{rank}. {}", suggestion.name()));
        let summaries: Vec<_> =
            suggestion.patterns.iter().map(|pattern| &*pattern.summary).collect();
        paragraph(console, "   ", &summaries.join(" "));
        let lists = [
            ("Why:   it ", &suggestion.reasons),
            ("Needs: ", &suggestion.conditions),
            ("But:   it ", &suggestion.cautions),
        ];
        for (lead, clauses) in lists.into_iter().filter(|(_, clauses)| !clauses.is_empty()) {
            paragraph(
                console,
                &format!("   {}", &lead[..7]),
                &format!("{}{}", &lead[7..], clauses.join("; ")),
            );
        }
    }
    if fitting.is_empty() {
        heading(console, "No pattern fits, nor do two or three together.");
    }
    if (all || fitting.is_empty()) && !excluded.is_empty() {
        heading(console, "Ruled out, each by itself");
        let rows: Vec<_> =
            excluded.iter().map(|single| (single.name(), single.obstacles.join("; "))).collect();
        glossary(console, rows.iter().map(|(name, why)| (name.as_str(), why.as_str())));
    } else if !excluded.is_empty() {
        let more = match fitting.len() - shown {
            0 => String::new(),
            more => format!("{more} more combinations, and "),
        };
        console.end();
        console.line(&format!(
            "`--all` shows {more}why {} of the patterns do not fit.",
            excluded.len()
        ));
    }
}
