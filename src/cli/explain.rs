//! `safecase explain`

use super::console::Console;
use super::{Ending, Verdict};
use crate::codes::Code;
use crate::output::explain;
use crate::source::Finding;

/// Say what the code of a finding means, why it matters and what to do
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  safecase explain dependence-assumed
  safecase explain")]
pub struct Arguments {
    /// The code of a finding, or of a change that `diff` calls out. With none, all are listed
    code: Option<String>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        match self.code.as_deref().map(find).transpose()? {
            Some(code) => {
                console.field("page", explain::json(code));
                explain::page(console, code);
            }
            None => {
                console
                    .field("pages", Vec::from_iter(Code::ALL.iter().copied().map(explain::json)));
                explain::list(console);
            }
        }
        Ok(Verdict::Valid)
    }
}

/// Also takes a code as it was pasted from the terminal, such as `warning[unused]:`.
fn find(typed: &str) -> Result<Code, Finding> {
    let name = typed.rsplit('[').next().unwrap_or(typed).trim().trim_matches([']', ':', '`']);
    let name = name.to_lowercase().replace(['_', ' '], "-");
    Code::ALL.iter().copied().find(|code| code.name() == name).ok_or_else(|| {
        finding!(Usage, "there is no code `{typed}`")
            .hint("`safecase explain` lists them all")
            .suggest(&name, Code::ALL.iter().map(|code| code.name()))
    })
}
