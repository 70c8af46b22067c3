//! `safecase schema`

use super::console::Console;
use super::{Ending, Verdict};
use crate::exchange::schema;

/// Print the JSON Schema of a case, for completion and help in editors
#[derive(clap::Args)]
#[command(after_help = "\
`init` and `import` write it beside the case. Renew that copy after an upgrade.

Examples:
  safecase schema > my-case/safecase.schema.json")]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        console.verbatim(&schema::text());
        console.field("schema", schema::schema());
        Ok(Verdict::Valid)
    }
}
