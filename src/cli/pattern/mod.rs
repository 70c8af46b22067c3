//! `safecase pattern`

mod candidates;
mod compare;
mod list;
mod prose;
mod runs;
mod scan;
mod select;
mod show;
mod simulate;

use super::Ending;
use super::console::Console;
use crate::case::argument;
use crate::exhibit::Exhibit;
use crate::models::patterns::{Catalogue, Pattern};
use crate::output::report::figure;
use crate::source::{Attachment, Finding, Findings, output};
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
    List(list::Arguments),
    Show(show::Arguments),
    Select(select::Arguments),
    Compare(compare::Arguments),
    Simulate(simulate::Arguments),
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let library = Library::open(&self.catalogue)?;
        match self.command {
            Command::List(arguments) => arguments.run(&library, console),
            Command::Show(arguments) => arguments.run(&library, console),
            Command::Select(arguments) => arguments.run(&library, console),
            Command::Compare(arguments) => arguments.run(&library, console),
            Command::Simulate(arguments) => arguments.run(&library, console),
        }
    }
}

/// The catalogue, with the user's files that went into it.
pub struct Library {
    catalogue: Catalogue,
    pub files: Vec<Attachment>,
}

impl Library {
    pub fn open(paths: &[PathBuf]) -> Result<Self, Findings> {
        let mut findings = Findings::default();
        let files: Vec<_> =
            paths.iter().filter_map(|path| findings.take(Attachment::open(path))).collect();
        match Catalogue::with(&files, &mut findings) {
            Some(catalogue) if findings.errors() == 0 => Ok(Self { catalogue, files }),
            _ => Err(findings),
        }
    }

    pub fn find(&self, name: &str) -> Result<&Pattern, Finding> {
        self.catalogue
            .find(name)
            .map(|pattern| &**pattern)
            .map_err(|finding| finding.at(&argument(name).at))
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn write_svg(path: &Path, exhibit: &Exhibit) -> Result<(), Finding> {
    output::write_bytes(path, figure::svg(exhibit).unwrap_or_default().as_bytes())
}

fn wrote(console: &mut Console, path: &Path) {
    console.line(&format!("Wrote {}.", path.display()));
    console.field("files", vec![path.display().to_string()]);
}
