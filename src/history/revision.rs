//! One side of a comparison: a case at a commit, or in a folder.

use super::git::{Repository, Snapshot};
use crate::assess::{self, Assessment, Options};
use crate::codes::Code;
use crate::source::{Finding, Findings};
use std::path::{Path, PathBuf};

pub struct Revision {
    /// For a reader: `main (3f2a91c07b)`, or a path.
    pub name: String,
    pub assessment: Assessment,
    /// The files that it was read from, which last as long as it does.
    _snapshot: Option<Snapshot>,
}

impl Revision {
    /// The case in the work tree, or in any folder.
    pub fn in_folder(case: &Path, name: &str, options: Options) -> Result<Self, Findings> {
        let mut findings = Findings::default();
        let case = assess::load(case, &[], &mut findings);
        match case.and_then(|case| Assessment::new(&case, options, &mut findings)) {
            Some(assessment) => Ok(Self { name: name.into(), assessment, _snapshot: None }),
            None => Err(findings),
        }
    }

    /// The case at a git revision or, if git knows none by that name, in the folder or file of that name.
    pub fn named(case: &Path, name: &str, options: Options) -> Result<Self, Findings> {
        let found = locate(case)
            .and_then(|(repository, main)| Ok((repository.commit(name)?, repository, main)));
        let (commit, repository, main) = match found {
            Ok(found) => found,
            Err(_) if Path::new(name).exists() => {
                // Another copy of a case has the same main file.
                let twin = case.file_name().map(|file| Path::new(name).join(file));
                let other = twin.filter(|twin| twin.is_file()).unwrap_or(name.into());
                return Self::in_folder(&other, name, options)
                    .map_err(|findings| invalid(name, findings));
            }
            Err(finding) => return Err(finding.into()),
        };
        let short = commit.short();
        let name =
            if commit.hash.starts_with(name) { short.into() } else { format!("{name} ({short})") };
        let snapshot = Snapshot::of(&repository, &commit, &main)?;
        if !snapshot.gaps.is_empty() {
            let mut findings = Findings::default();
            findings.extend(snapshot.gaps.into_iter().map(|gap| about(&name, gap)));
            return Err(findings);
        }
        if !snapshot.main.is_file() {
            let message = format!("`{}` did not exist at {name}", case.display());
            let hint = "choose a later revision; if the case has moved, check out the old one and compare the folders";
            return Err(Finding::error(Code::NotInHistory, message).hint(hint).into());
        }
        let revision = Self::in_folder(&snapshot.main, &name, options)
            .map_err(|findings| invalid(&name, findings))?;
        Ok(Self { _snapshot: Some(snapshot), ..revision })
    }
}

/// The repository of a case, and the path of its main file there. The case itself may have been deleted.
pub fn locate(case: &Path) -> Result<(Repository, PathBuf), Finding> {
    let is_file = case.is_file() || (!case.is_dir() && case.extension().is_some());
    let main = if is_file { case.to_owned() } else { case.join("case.yaml") };
    let missing =
        || Finding::error(Code::MissingFile, format!("there is no case `{}`", case.display()));
    let main = std::path::absolute(main).map_err(|_| missing())?;
    let folder = main.ancestors().skip(1).find(|folder| folder.is_dir()).ok_or_else(missing)?;
    let (real, rest) =
        folder.canonicalize().ok().zip(main.strip_prefix(folder).ok()).ok_or_else(missing)?;
    Ok((Repository::around(&real)?, real.join(rest)))
}

/// Says which revision a finding is about, as its line is not that of the file in the editor.
fn about(revision: &str, finding: Finding) -> Finding {
    Finding { message: format!("at {revision}: {}", finding.message), ..finding }
}

fn invalid(revision: &str, causes: Findings) -> Findings {
    let finding =
        Finding::error(Code::InvalidRevision, format!("the case is not valid at {revision}"));
    let mut findings =
        Findings::from(finding.hint("only valid cases can be compared; choose another revision"));
    findings.extend(causes.sorted().into_iter().map(|cause| about(revision, cause)));
    findings
}
