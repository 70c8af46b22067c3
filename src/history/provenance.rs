//! Where a report came from: the tool, the commit and the inputs.

use super::date;
use super::git::{Commit, Repository, Snapshot};
use super::revision::locate;
use crate::case::Case;
use crate::case::review::file_digest;
use crate::source::{Attachment, Finding};
use std::collections::{BTreeMap, BTreeSet};

pub struct Provenance {
    /// Of safecase.
    pub version: &'static str,
    pub commit: Option<String>,
    /// YYYY-MM-DD, from `SOURCE_DATE_EPOCH` or else from the commit.
    pub date: Option<String>,
    /// The inputs that are not as the commit has them: changed, new, ignored or deleted.
    pub uncommitted: Vec<String>,
    /// The name and the SHA-256 of each file that was read, by name.
    pub inputs: Vec<(String, String)>,
}

/// Outside git there is no commit, and nothing is called uncommitted.
pub fn provenance(case: &Case) -> Result<Provenance, Finding> {
    let files = case.attachments().chain(&case.reviews.file);
    let files: BTreeMap<_, _> = files.map(|file| (&*file.name, file)).collect();
    let inputs = files.values().map(|file| Ok((file.name.clone(), file.digest()?)));
    let head = head(case);
    Ok(Provenance {
        version: env!("CARGO_PKG_VERSION"),
        date: date::from_environment()?.or(head.as_ref().map(|(commit, _)| date::of(commit.time))),
        uncommitted: head
            .as_ref()
            .map_or(Vec::new(), |(_, copy)| uncommitted(&files, copy.as_ref())),
        commit: head.map(|(commit, _)| commit.hash),
        inputs: inputs.collect::<Result<_, Finding>>()?,
    })
}

fn head(case: &Case) -> Option<(Commit, Option<Snapshot>)> {
    let (repository, main): (Repository, _) = locate(&case.path).ok()?;
    let commit = repository.commit("HEAD").ok()?;
    let snapshot = Snapshot::of(&repository, &commit, &main).ok();
    Some((commit, snapshot))
}

/// Compares contents, since `git status` is silent on ignored files and on those assumed unchanged.
fn uncommitted(files: &BTreeMap<&str, &Attachment>, committed: Option<&Snapshot>) -> Vec<String> {
    let is_committed = |file: &Attachment| {
        let old = committed?.file(&file.name)?;
        Some(file_digest(&old).ok()? == file_digest(file).ok()?)
    };
    let changed =
        files.values().filter(|file| is_committed(file) != Some(true)).map(|file| &file.name);
    let deleted = committed
        .iter()
        .flat_map(|copy| &copy.parts)
        .filter(|name| !files.contains_key(name.as_str()));
    changed.chain(deleted).cloned().collect::<BTreeSet<_>>().into_iter().collect()
}
