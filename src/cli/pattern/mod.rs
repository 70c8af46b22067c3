//! `safecase pattern`

mod select;
mod simulate;

use super::console::Console;
use super::{Ending, Verdict};
use crate::exhibit::Exhibit;
use crate::models::patterns::choosing::comparison::compare;
use crate::models::patterns::choosing::{Parameters, flag};
use crate::models::patterns::{Catalogue, KEYS};
use crate::output::pattern::{comparison, description};
use crate::output::report::figure::svg;
use crate::source::{Attachment, Findings, output};
use clap::{Arg, ArgMatches};
use std::path::{Path, PathBuf};

/// Find, compare and simulate safety design patterns
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase pattern list
  safecase pattern show recovery-block
  safecase pattern select --faults software --hardware-redundancy no
  safecase pattern compare --failure 1e-3 --coverage 0.95 --sil 3
  safecase pattern simulate n-version-programming --n 3 --failure 0.01 --correlation 0.1")]
pub struct Arguments {
    /// A file with patterns of your own; may be repeated
    #[arg(long, global = true, value_name = "FILE")]
    catalogue: Vec<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    List(List),
    Show(Show),
    Select(select::Arguments),
    Compare(Compare),
    Simulate(simulate::Arguments),
}

/// List the patterns, or search them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  safecase pattern list\n  safecase pattern list software voter"
)]
struct List {
    /// Show only the patterns whose description has all of these
    #[arg(value_name = "WORD")]
    words: Vec<String>,
}

/// Explain one pattern
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  safecase pattern show watchdog\n  safecase pattern show TMR --out tmr.svg"
)]
struct Show {
    /// Its name, or another by which it is known
    name: String,
    /// Also draw its structure, as SVG
    #[arg(long, value_name = "FILE.svg")]
    out: Option<PathBuf>,
}

/// Put patterns side by side, for given parameters and a SIL
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase pattern compare --failure 1e-3 --coverage 0.95 --common 1e-6 --sil 3
  safecase pattern compare NVP:n=3 NVP:n=5 n-self-checking:n=4 --failure 0.01")]
struct Compare {
    /// Patterns, each with any parameters of its own. By default, all that the parameters suffice for
    #[arg(value_name = "NAME[:KEY=VALUE,…]")]
    names: Vec<String>,
    /// Show each one's grade for this SIL, and whether `unsafe` is below its limit per demand
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=4))]
    sil: Option<u8>,
    #[command(flatten)]
    parameters: Parameters,
}

impl clap::Args for Parameters {
    fn augment_args(command: clap::Command) -> clap::Command {
        command.args(KEYS.iter().map(|key| {
            let default = key.default_text().map(|text| format!(" [default: {text}]"));
            let help = key.help.trim_end_matches('.').to_owned() + &default.unwrap_or_default();
            // clap wants names that last as long as the program.
            let flag = Arg::new(key.name).long(&*flag(key).leak()).value_name("VALUE");
            flag.allow_negative_numbers(true).help(help).help_heading("Parameters")
        }))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Parameters {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self::from_flags(|key| matches.get_one(key.name)))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parameters| *self = parameters)
    }
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let catalogue = &open_catalogue(&self.catalogue)?.0;
        match self.command {
            Command::List(List { words }) => {
                let found = catalogue.search(&words);
                description::list(console, &found);
                console
                    .field("patterns", Vec::from_iter(found.into_iter().map(description::outline)));
            }
            Command::Show(Show { name, out }) => {
                let pattern = catalogue.find_typed(&name)?;
                description::print(console, pattern);
                console.field("pattern", description::fields(pattern));
                if let Some(path) = &out {
                    if !has_extension(path, "svg") {
                        return Err(finding!(Usage, "`--out` must name an .svg file").into());
                    }
                    let drawn = svg(&Exhibit::Diagram(pattern.diagram()));
                    output::write_bytes(path, drawn.unwrap_or_default().as_bytes())?;
                    console.wrote([path.clone()]);
                }
            }
            Command::Compare(Compare { names, sil, parameters }) => {
                let compared = compare(catalogue, &names, &parameters, sil, &mut console.findings)?;
                comparison::print(console, &compared);
                console.fields(comparison::fields(&compared));
            }
            Command::Select(arguments) => return arguments.run(catalogue, console),
            Command::Simulate(arguments) => return arguments.run(catalogue, console),
        }
        Ok(Verdict::Valid)
    }
}

/// The catalogue, with the user's files that went into it.
pub fn open_catalogue(paths: &[PathBuf]) -> Result<(Catalogue, Vec<Attachment>), Findings> {
    let mut findings = Findings::default();
    let files: Vec<_> =
        paths.iter().filter_map(|path| findings.take(Attachment::open(path))).collect();
    match Catalogue::with(&files, &mut findings) {
        Some(catalogue) if findings.errors() == 0 => Ok((catalogue, files)),
        _ => Err(findings),
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
