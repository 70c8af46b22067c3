//! `safecase pattern list`

use super::{Library, prose};
use crate::cli::console::Console;
use crate::cli::{Ending, Verdict};
use crate::exhibit::Table;
use crate::models::patterns::Pattern;
use serde_json::{Map, Value as Json, json};

/// List the patterns, or search them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  safecase pattern list\n  safecase pattern list software voter"
)]
pub struct Arguments {
    /// Show only the patterns whose description has all of these
    #[arg(value_name = "WORD")]
    words: Vec<String>,
}

impl Arguments {
    pub fn run(self, library: &Library, console: &mut Console) -> Ending {
        let found = library.catalogue.search(&self.words);
        console.field("patterns", found.iter().map(|pattern| outline(pattern)).collect::<Vec<_>>());
        if found.is_empty() {
            console.line("No pattern has all of these words.");
            return Ok(Verdict::Valid);
        }
        let mut table = Table::new("", &["Pattern", "SIL 1  2  3  4", "Idea"]);
        for pattern in found {
            let grades =
                pattern.recommendations().map(|grade| format!("{:>2}", grade.code())).join(" ");
            table.row([&*pattern.name, &format!("   {grades}"), &pattern.summary]);
        }
        console.table(&table);
        prose::paragraph(console, "", Pattern::GRADES);
        Ok(Verdict::Valid)
    }
}

/// The fields that `list` and `show` share.
pub fn outline(pattern: &Pattern) -> Json {
    let grades = (1..)
        .zip(pattern.recommendations())
        .map(|(sil, grade): (u8, _)| (sil.to_string(), grade.code().into()));
    json!({
        "name": pattern.name,
        "title": pattern.title,
        "aliases": pattern.aliases,
        "group": pattern.group,
        "summary": pattern.summary,
        "handles": pattern.profile.handles.iter().map(|fault| fault.name).collect::<Vec<_>>(),
        "recommendations": grades.collect::<Map<_, _>>(),
    })
}
