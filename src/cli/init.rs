//! `safecase init`

use super::console::Console;
use super::{Ending, Verdict};
use crate::source::output;
use std::path::PathBuf;

const STARTER: &str = include_str!("../../cases/starter/case.yaml");

/// Write a starter case; nothing is overwritten
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  safecase init my-case")]
pub struct Arguments {
    /// The folder for it
    #[arg(default_value = ".")]
    dir: PathBuf,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        output::create(&self.dir, &[("case.yaml", STARTER)])?;
        let file = self.dir.join("case.yaml").display().to_string();
        console.line(&format!("Wrote {file}. Edit it, then run `safecase assess` on it."));
        console.field("files", vec![file]);
        Ok(Verdict::Valid)
    }
}
