//! `safecase pattern select`

use crate::cli::console::Console;
use crate::cli::{Ending, Verdict};
use crate::models::patterns::Catalogue;
use crate::models::patterns::choosing::selection::{Answers, QUESTIONS, Question, matters, select};
use crate::output::pattern::selection;
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use std::io::{IsTerminal, Write, stderr, stdin};

const DONT_CARE: &str = "any";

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
    pub fn run(self, catalogue: &Catalogue, console: &mut Console) -> Ending {
        let mut answers = self.answers.0;
        let on_terminal = stdin().is_terminal() && stderr().is_terminal() && !console.json;
        if self.ask || (answers.is_empty() && on_terminal) {
            interview(catalogue, &mut answers);
        }
        let selection = select(catalogue, &answers);
        selection::print(console, &answers, &selection, self.all);
        console.fields(selection::fields(&answers, &selection));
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
