//! `safecase diff`

use super::console::Console;
use super::{Ending, Verdict};
use crate::assess::Options;
use crate::history::{Diff, Revision};
use crate::output;
use std::path::PathBuf;

/// Compare two revisions: what got worse, what was weakened, and why
#[derive(clap::Args)]
#[command(after_help = "\
Exits 1 if a claim got worse or the case was weakened. The work tree is not touched.

Examples:
  safecase diff my-case --from HEAD
  safecase diff my-case --from v1.0 --to v1.1 --format markdown
  safecase diff my-case --from ../last-year/my-case")]
pub struct Arguments {
    /// The case: a YAML file, or a folder with case.yaml
    case: PathBuf,
    /// The old side: a git revision, or another copy of the case
    #[arg(long, value_name = "REV")]
    from: String,
    /// The new side, if it is not the case as it stands
    #[arg(long, value_name = "REV")]
    to: Option<String>,
    /// Markdown suits a comment on a pull request
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    #[value(alias = "md")]
    Markdown,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let options = Options::default();
        let (old, new) = rayon::join(
            || Revision::named(&self.case, &self.from, options),
            || match &self.to {
                Some(to) => Revision::named(&self.case, to, options),
                None => Revision::in_folder(&self.case, "the working copy", options),
            },
        );
        let (old, new) = match (old, new) {
            (Ok(old), Ok(new)) => (old, new),
            (old, new) => {
                console.findings.extend(old.err().unwrap_or_default().sorted());
                return Err(new.err().unwrap_or_default());
            }
        };
        let diff = Diff::new(&old, &new.assessment, &new.name)?;
        console.describe(&new.assessment);
        match self.format {
            _ if console.json => console.fields(output::diff::fields(&diff)),
            Format::Markdown => console.verbatim(&diff.markdown()),
            Format::Text => console.diff(&diff),
        }
        Ok(Verdict::of(diff.passes()))
    }
}
