//! One side of a comparison: a case at a commit, or in a folder.

use super::git::{at_commit, locate};
use crate::assess::{self, Assessment, Options};
use crate::codes::Code;
use crate::source::{Finding, Findings, Location};
use std::path::Path;

pub struct Revision {
    /// For a reader: `main (3f2a91c07b)`, or a path.
    pub name: String,
    pub assessment: Assessment,
    pub warnings: Vec<Finding>,
}

impl Revision {
    /// The case in the work tree, or in any folder.
    pub fn in_folder(
        case: impl Into<Location>,
        name: &str,
        options: Options,
    ) -> Result<Self, Findings> {
        let mut findings = Findings::default();
        let case = assess::load(case, &[], &mut findings);
        match case.and_then(|case| Assessment::new(&case, options, &mut findings)) {
            Some(assessment) => {
                Ok(Self { name: name.into(), assessment, warnings: findings.sorted() })
            }
            None => Err(findings),
        }
    }

    /// The case at a git revision or, if git knows none by that name, in the folder or file of that name.
    pub fn named(case: &Path, name: &str, options: Options) -> Result<Self, Findings> {
        let found = locate(case)
            .and_then(|(repository, main)| Ok((repository.commit(name)?, repository, main)));
        let (commit, repository, main) = match found {
            Ok(found) => found,
            Err(_) if Location::from(name).find().is_ok() => {
                // Another copy of a case has the same main file.
                let twin = case.file_name().map(|file| Path::new(name).join(file));
                let other =
                    twin.filter(|twin| Location::from(twin).is_file()).unwrap_or(name.into());
                return Self::in_folder(&other, name, options)
                    .map_err(|findings| invalid(name, findings));
            }
            Err(finding) => return Err(finding.into()),
        };
        let short = commit.short();
        let name =
            if commit.hash.starts_with(name) { short.into() } else { format!("{name} ({short})") };
        let main = at_commit(&repository, &commit, &main)?;
        if main.find().is_err_and(|cause| cause.kind() == std::io::ErrorKind::NotFound)
            || main.is_folder()
        {
            let hint = "choose a later revision; if the case has moved, check out the old one and compare the folders";
            return Err(finding!(NotInHistory, "`{}` did not exist at {name}", case.display())
                .hint(hint)
                .into());
        }
        Self::in_folder(main, &name, options).map_err(|findings| invalid(&name, findings))
    }
}

/// Says which revision each finding is about, as its line is not that of the file in the editor.
fn invalid(revision: &str, causes: Findings) -> Findings {
    let (mut causes, mut findings) = (causes.sorted(), Findings::default());
    let is_gap = |cause: &Finding| cause.code == Code::NotInHistory;
    if causes.iter().any(is_gap) {
        // The case may well have been valid, with the files that cannot be had.
        causes.retain(is_gap);
    } else {
        let hint = "only valid cases can be compared; choose another revision";
        findings.push(finding!(InvalidRevision, "the case is not valid at {revision}").hint(hint));
    }
    let dated =
        |cause: Finding| Finding { message: format!("at {revision}: {}", cause.message), ..cause };
    findings.extend(causes.into_iter().map(dated));
    findings
}
