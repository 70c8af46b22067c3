//! `safecase history`

use super::console::Console;
use super::what::{What, WhatAndWhen};
use super::{Ending, Verdict};
use crate::output::months;

/// Show the status and confidence of each target, month by month
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase history my-case
  safecase history my-case --as-of 2026-06-30 --json")]
pub struct Arguments {
    #[command(flatten)]
    case: What,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let assessment = WhatAndWhen { what: self.case, stage: None }.assess(console, false)?;
        let history = assessment.history(usize::MAX);
        console.field("months", months::json(&assessment, &history));
        console.exhibit(&months::table(&assessment, &history));
        if console.hypothetical(&assessment) {
            console.end();
        }
        Ok(Verdict::Valid)
    }
}
