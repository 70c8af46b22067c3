//! `safecase man`

use super::console::Console;
use super::{Ending, Verdict};
use crate::source::output;
use clap::CommandFactory;
use std::path::PathBuf;

/// Print the man page, or write one for every command
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase man | man -l -
  safecase man --out ~/.local/share/man/man1")]
pub struct Arguments {
    /// Write safecase.1, safecase-assess.1 and the rest to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let mut top = super::Arguments::command().disable_help_subcommand(true);
        top.build();
        let (mut ahead, mut files) = (vec![&top], Vec::new());
        while let Some(command) = ahead.pop() {
            let page = clap_mangen::Man::new(command.clone());
            let (path, mut roff) =
                (self.out.clone().unwrap_or_default().join(page.get_filename()), Vec::new());
            page.render(&mut roff).map_err(|cause| output::cannot_write(&path, &cause))?;
            if self.out.is_none() {
                console.verbatim(&String::from_utf8_lossy(&roff));
                console.field("page", String::from_utf8_lossy(&roff));
                return Ok(Verdict::Valid);
            }
            output::write_bytes(&path, &roff)?;
            files.push(path.display().to_string());
            ahead.extend(command.get_subcommands());
        }
        files.sort();
        console.line(&format!("Wrote {} pages.", files.len()));
        console.field("files", files);
        Ok(Verdict::Valid)
    }
}
