//! `safecase review`

use super::console::Console;
use super::{Ending, Verdict};
use crate::assess::{self, Assessment, Options};
use crate::case::{Case, main_file, review};
use crate::exhibit::Table;
use crate::history;
use crate::phrase::counted;
use crate::source::text::is_harmful;
use crate::source::{Finding, Findings, Location, Severity, date, output};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Record that claims or evidence were reviewed as they stand, or list the reviews
#[derive(clap::Args)]
#[command(after_help = "\
A later change to a reviewed entry, or to anything that it rests on, makes its claim stale.
Reviews are kept beside the case, in case.reviews. Commit that file.

Examples:
  safecase review my-case G2 soak --by 'Independent assessor'
  safecase review my-case G1 --deep --by 'Independent assessor'
  safecase review my-case")]
pub struct Arguments {
    /// The case: a YAML file, or a folder with case.yaml
    case: PathBuf,
    /// What was reviewed; with none, the reviews are listed
    #[arg(value_name = "ID", requires = "by")]
    ids: Vec<String>,
    /// Who reviewed it
    #[arg(long, value_name = "NAME", requires = "ids")]
    by: Option<String>,
    /// All that these rest on was reviewed too
    #[arg(long, requires = "ids")]
    deep: bool,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        if let Some(by) = &self.by {
            self.sign(by.trim(), console)?;
        }
        // Read again, so that what is listed is what the next command will find.
        let case = valid(&self.case, &mut console.findings)?;
        list(&case, console);
        Ok(Verdict::Valid)
    }

    fn sign(&self, by: &str, console: &mut Console) -> Result<(), Findings> {
        if by.is_empty() || by.contains(is_harmful) {
            return Err(finding!(BadValue, "`--by` takes a name, on one line").into());
        }
        // Two runs at once would lose a review.
        let _turn = output::lock_folder_of(&main_file(&Location::from(&self.case)).path);
        let mut findings = Findings::default();
        let Ok(case) = valid(&self.case, &mut findings) else { return Err(findings) };
        let mut ids: Vec<_> =
            self.ids.iter().filter_map(|id| findings.take(case.find(id))).collect();
        if findings.errors() > 0 {
            return Err(findings);
        }
        if self.deep {
            ids = case.graph.beneath(ids, |_| true);
        }
        ids.sort();
        ids.dedup();
        review::sign(
            &case,
            &ids,
            by,
            &date::from_environment()?.unwrap_or_else(date::today).to_string(),
        )?;
        let file = review::path(&case.path).display().to_string();
        console.line(&format!("Recorded {} in {file}.", counted(ids.len(), "review")));
        let attributes = let_reviews_merge(&review::path(&case.path), console);
        if let Some(attributes) = &attributes {
            console.line(&format!(
                "Commit {attributes} with it, so that reviews on two branches merge."
            ));
        }
        console.field("files", Vec::from_iter([file].into_iter().chain(attributes)));
        Ok(())
    }
}

/// The file that was written, if any. The command's own work is done, so a failure only warns.
pub(super) fn let_reviews_merge(reviews: &Path, console: &mut Console) -> Option<String> {
    let written = history::let_reviews_merge(reviews).unwrap_or_else(|finding| {
        let hint = "put `*.reviews merge=union` in `.gitattributes`, so that reviews merge";
        console.findings.push(Finding { severity: Severity::Warning, ..finding.hint(hint) });
        None
    });
    written.map(|path| path.display().to_string())
}

fn valid(path: &Path, findings: &mut Findings) -> Result<Arc<Case>, Findings> {
    let case = assess::load(path, &[], findings);
    let assessment = case.and_then(|case| Assessment::new(&case, Options::default(), findings));
    assessment.map(|assessment| assessment.case).ok_or_else(Findings::default)
}

fn list(case: &Case, console: &mut Console) {
    let mut table = Table::new("", &["Entry", "Reviewed by", "On", "State"]);
    let mut fields = serde_json::Map::new();
    for id in case.ids().filter(|&id| !case.reviews.of(id).is_empty()) {
        let (name, reviews) = (&*case[id].id, case.reviews.of(id));
        for review in reviews {
            let state = if review.current { "current" } else { "outdated" };
            table.row([name, &review.by, &review.on, state]);
        }
        let one = |review: &review::Review| json!({"by": review.by, "on": review.on, "current": review.current});
        fields.insert(name.into(), reviews.iter().map(one).collect());
    }
    console.field("reviews", Value::Object(fields));
    if case.reviews.is_empty() {
        console.line("Nothing in this case has been reviewed.");
    } else {
        console.table(&table);
    }
}
