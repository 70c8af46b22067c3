//! Finds the repository of a case, and its commits.

use crate::source::path::real;
use crate::source::{Finding, Location};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Repository {
    /// The top of the work tree, with no links in it.
    pub root: PathBuf,
}

pub struct Commit {
    pub hash: String,
    /// When it was committed, in seconds from 1970.
    pub time: i64,
}

impl Commit {
    pub fn short(&self) -> &str {
        self.hash.get(..10).unwrap_or(&self.hash)
    }
}

pub(super) fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).stdin(Stdio::null());
    command.envs([("GIT_OPTIONAL_LOCKS", "0"), ("GIT_NO_LAZY_FETCH", "1"), ("LC_ALL", "C")]);
    // A hook is given these for its own folder, where they would name the wrong repository.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"] {
        command.env_remove(variable);
    }
    command
}

/// What git prints, or else its complaint, on one line.
pub(in crate::history) fn ask(folder: &Path, arguments: &[&str]) -> Result<String, String> {
    let output = git(folder).args(arguments).output();
    let output = output.map_err(|cause| format!("the `git` program cannot be run: {cause}"))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).trim_end_matches(['\n', '\r']).into());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    let fatal = complaint.lines().find_map(|line| line.strip_prefix("fatal: "));
    Err(fatal.or(complaint.lines().next()).unwrap_or_default().into())
}

/// The repository of a case, and the path of its main file there. The case itself may have been deleted.
#[allow(clippy::disallowed_methods, reason = "git works on real folders")]
pub fn locate(case: &Path) -> Result<(Repository, PathBuf), Finding> {
    let is_file = case.is_file() || (!case.is_dir() && case.extension().is_some());
    let main = if is_file { case.to_owned() } else { case.join("case.yaml") };
    let missing = || finding!(MissingFile, "there is no case `{}`", case.display());
    let main = std::path::absolute(main).map_err(|_| missing())?;
    let folder = main.ancestors().skip(1).find(|folder| folder.is_dir()).ok_or_else(missing)?;
    let (folder, rest) =
        real(folder).ok().zip(main.strip_prefix(folder).ok()).ok_or_else(missing)?;
    let root = ask(&folder, &["rev-parse", "--show-cdup"])
        .and_then(|up| real(&folder.join(up)).map_err(|cause| cause.to_string()));
    let root = root.map_err(|cause| {
        unreadable(&cause).hint(match checkout(&folder) {
            Some(_) => REMEDY,
            None => {
                "keep the case in git, or compare two folders with `safecase diff NEW --from OLD`"
            }
        })
    })?;
    Ok((Repository { root }, folder.join(rest)))
}

fn unreadable(cause: &str) -> Finding {
    finding!(NoRepository, "cannot read the history of the case: {cause}")
}

const REMEDY: &str = "make `git log` work in the case's folder; if git distrusts the folder's owner, \
                      see `safe.directory` in `git help config`";

/// The top of the checkout that a path seems to be in, found without git.
pub fn checkout(path: &Path) -> Option<PathBuf> {
    let is_top = |folder: &&Path| Location::from(&folder.join(".git")).find().is_ok();
    real(path).ok()?.ancestors().find(is_top).map(PathBuf::from)
}

impl Repository {
    /// `None` before the first commit.
    pub fn head(&self) -> Result<Option<Commit>, Finding> {
        if let Ok(commit) = self.commit("HEAD") {
            return Ok(Some(commit));
        }
        let is_unborn = ask(&self.root, &["rev-parse", "-q", "--verify", "HEAD"]) == Err("".into());
        match ask(&self.root, &["rev-list", "-1", "HEAD", "--"]) {
            Err(cause) if !is_unborn => Err(unreadable(&cause).hint(REMEDY)),
            _ => Ok(None),
        }
    }

    pub fn commit(&self, revision: &str) -> Result<Commit, Finding> {
        let name = format!("{revision}^{{commit}}");
        let found =
            ask(&self.root, &["rev-list", "-1", "--timestamp", "--end-of-options", &name, "--"]);
        // A range or an exclusion would be listed too, but names no one commit.
        let single = !revision.contains("..") && !revision.starts_with('^');
        let commit = found.ok().filter(|_| single).and_then(|line| {
            let (time, hash) = line.split_once(' ')?;
            Some(Commit { hash: hash.into(), time: time.parse().ok()? })
        });
        commit.ok_or_else(|| self.unknown(revision))
    }

    fn unknown(&self, revision: &str) -> Finding {
        if ask(&self.root, &["rev-parse", "--is-shallow-repository"]).as_deref() == Ok("true") {
            return finding!(
                ShallowClone,
                "`{revision}` is not in this shallow clone, which lacks older history"
            )
            .hint("run `git fetch --unshallow`; in CI, set the fetch depth to 0");
        }
        finding!(UnknownRevision, "git knows no revision `{revision}`")
            .hint("name one commit, branch or tag; `git log --oneline` lists them")
    }
}
