//! The command line: arguments in, text or JSON out. One file for each subcommand.

mod assess;
mod check;
mod completions;
mod console;
mod diff;
mod eval;
mod explain;
mod export;
mod import;
mod init;
mod man;
mod pattern;
mod plan;
mod report;
mod review;
mod schema;
mod selftest;
mod stop;
mod sweep;
mod what;

use crate::codes::Code;
use crate::output::json;
use crate::source::{Finding, Findings};
use clap::{Parser, Subcommand};
use console::Console;
use std::process::ExitCode;

/// Keeps a safety case as YAML, works out what its evidence supports, and writes its reports.
#[derive(Parser)]
#[command(
    name = "safecase",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  safecase init my-case
  safecase assess my-case
  safecase report my-case --out report.html
  safecase stop --target 1e-3/h --confidence 99%

Exit codes: 0 done, and the gate passes; 1 the gate is not met; 2 invalid input or usage."
)]
struct Arguments {
    /// Print one JSON object in place of text
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Arguments),
    Check(check::Arguments),
    Explain(explain::Arguments),
    Assess(assess::Arguments),
    Report(report::Arguments),
    Stop(stop::Arguments),
    Plan(plan::Arguments),
    Eval(eval::Arguments),
    Sweep(sweep::Arguments),
    Diff(diff::Arguments),
    Review(review::Arguments),
    Import(import::Arguments),
    Export(export::Arguments),
    Pattern(pattern::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
    Selftest(selftest::Arguments),
}

/// How a command ended on valid input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    /// From a command that judges nothing.
    Valid,
    Pass,
    Fail,
}

impl Verdict {
    fn of(passes: bool) -> Self {
        if passes { Self::Pass } else { Self::Fail }
    }
}

/// An error holds the findings that are not yet in the console. It may be empty.
type Ending = Result<Verdict, Findings>;

impl Command {
    fn run(self, console: &mut Console) -> Ending {
        match self {
            Self::Init(arguments) => arguments.run(console),
            Self::Check(arguments) => arguments.run(console),
            Self::Explain(arguments) => arguments.run(console),
            Self::Assess(arguments) => arguments.run(console),
            Self::Report(arguments) => arguments.run(console),
            Self::Stop(arguments) => arguments.run(console),
            Self::Plan(arguments) => arguments.run(console),
            Self::Eval(arguments) => arguments.run(console),
            Self::Sweep(arguments) => arguments.run(console),
            Self::Diff(arguments) => arguments.run(console),
            Self::Review(arguments) => arguments.run(console),
            Self::Import(arguments) => arguments.run(console),
            Self::Export(arguments) => arguments.run(console),
            Self::Pattern(arguments) => arguments.run(console),
            Self::Schema(arguments) => arguments.run(console),
            Self::Completions(arguments) => arguments.run(console),
            Self::Man(arguments) => arguments.run(console),
            Self::Selftest(arguments) => arguments.run(console),
        }
    }
}

/// Runs the `safecase` command on this process's arguments.
pub fn run() -> ExitCode {
    let (console, ending) = match Arguments::try_parse() {
        Ok(Arguments { json, command }) => {
            crate::progress::enable();
            let mut console = Console::new(json);
            let ending = command.run(&mut console);
            (console, ending)
        }
        Err(usage)
            if usage.use_stderr() && std::env::args_os().any(|argument| argument == "--json") =>
        {
            let text = usage.render().to_string();
            let message =
                text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            (
                Console::new(true),
                Err(Finding::error(Code::Usage, message).hint("see `safecase --help`").into()),
            )
        }
        Err(usage) => usage.exit(),
    };
    console.finish(ending)
}
