//! `safecase selftest`

use super::console::Console;
use super::{Ending, Verdict};
use crate::assess::selftest::Record;
use crate::output::selftest;
use crate::source::output;
use std::path::PathBuf;

/// Run published reference values through this program, and print the record
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase selftest > selftest.txt
  safecase selftest --junit selftest.xml")]
pub struct Arguments {
    /// Also write the record as JUnit XML, for evidence of kind `junit`
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let record = Record::make()?;
        if let Some(path) = &self.junit {
            output::write_bytes(path, selftest::junit(&record).as_bytes())?;
        }
        selftest::print(console, &record);
        console.field("tool", &*record.tool);
        console.field("references_sha256", &*record.references);
        console.field("checks", Vec::from_iter(record.checks.iter().map(selftest::json)));
        Ok(Verdict::of(record.passes()))
    }
}
