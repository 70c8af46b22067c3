//! `safecase completions`

use super::console::Console;
use super::{Ending, Verdict};
use clap::CommandFactory;

/// Print a script with which a shell completes safecase's commands
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase completions bash > ~/.local/share/bash-completion/completions/safecase
  safecase completions fish > ~/.config/fish/completions/safecase.fish")]
pub struct Arguments {
    /// The shell
    shell: clap_complete::Shell,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut super::Arguments::command(),
            "safecase",
            &mut script,
        );
        let script = String::from_utf8_lossy(&script);
        console.verbatim(&script);
        console.field("script", script);
        Ok(Verdict::Valid)
    }
}
