//! `safecase check`

use super::console::Console;
use super::{Ending, Verdict};
use crate::assess::{self, Assessment, Options};
use crate::phrase::counted;
use crate::source::{Findings, Severity};
use std::path::PathBuf;

/// Validate a case, and report every mistake in it
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  safecase check my-case\n  safecase check my-case --strict --json"
)]
pub struct Arguments {
    /// The case: a YAML file, or a folder with case.yaml
    case: PathBuf,
    /// Exit 1 if there are warnings
    #[arg(long)]
    strict: bool,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let findings = &mut console.findings;
        let case = assess::load(&self.case, &[], findings).ok_or_else(Findings::default)?;
        let assessment =
            Assessment::new(&case, Options::default(), findings).ok_or_else(Findings::default)?;
        let warnings = findings
            .clone()
            .sorted()
            .iter()
            .filter(|finding| finding.severity == Severity::Warning)
            .count();
        console.describe(&assessment);
        console.line(&format!(
            "The case is valid: {} entries, {}.",
            case.entries.len(),
            counted(warnings, "warning")
        ));
        Ok(if self.strict && warnings > 0 { Verdict::Fail } else { Verdict::Valid })
    }
}
