//! `safecase assess`

use super::console::Console;
use super::what::WhatAndWhen;
use super::{Ending, Verdict, json};

/// Judge a case: the status of each claim, what is still needed, and the gate
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase assess my-case
  safecase assess my-case --stage interim --json
  safecase assess my-case --planned --set pnp_B=1e-3")]
pub struct Arguments {
    #[command(flatten)]
    case: WhatAndWhen,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let assessment = self.case.assess(console, false)?;
        if console.json {
            console.fields(json::assessment(&assessment));
        } else {
            console.assessment(&assessment);
        }
        let passes = assessment.gate.passes();
        // The process is about to end, and freeing a large case piece by piece takes a fifth of its run.
        std::mem::forget(assessment);
        Ok(Verdict::of(passes))
    }
}
