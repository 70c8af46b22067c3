//! The files of a commit, read from its objects as they are asked for.
//!
//! The size of the rest of the repository does not matter. A file that cannot be had as it was is
//! an error, never today's file.

use super::objects::{Mode, Objects, Tree};
use super::repository::{Commit, Repository};
use crate::codes::Code;
use crate::source::{Attachment, Finding, Found, Listed, Location, Store, Take};
use crate::units::Mistake;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind::NotFound};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

/// As many as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// Where a path of the work tree, with no links among its folders, is at a commit.
pub fn at_commit(
    repository: &Repository,
    commit: &Commit,
    path: &Path,
) -> Result<Location, Finding> {
    let failed = |cause| unavailable(&path.to_string_lossy(), &cause);
    let inside = path.strip_prefix(&repository.root).map_err(|_| failed(outside()))?;
    let mut objects = Objects::open(&repository.root).map_err(failed)?;
    let top = objects.tree(&commit.hash).map_err(failed)?;
    let snapshot = Snapshot {
        root: repository.root.clone(),
        repositories: vec![objects],
        folders: BTreeMap::from([(PathBuf::new(), (0, top))]),
    };
    Ok(Location { store: Arc::new(Mutex::new(snapshot)), path: inside.into() })
}

fn unavailable(name: &str, cause: &io::Error) -> Mistake {
    let hint = "fetch or commit it, or check out both revisions and compare the two folders";
    let message = format!("cannot get `{name}` as it was: {cause}");
    Mistake { code: Code::NotInHistory, message, hint: Some(hint.into()) }
}

fn outside() -> io::Error {
    io::Error::other("it lies outside the repository")
}

fn lock(snapshot: &Mutex<Snapshot>) -> io::Result<MutexGuard<'_, Snapshot>> {
    snapshot.lock().map_err(|_| io::ErrorKind::BrokenPipe.into())
}

impl Store for Mutex<Snapshot> {
    fn find(&self, path: &Path) -> io::Result<Found> {
        let mut snapshot = lock(self)?;
        let (identity, Some((owner, hash))) = snapshot.follow(path)? else {
            return Ok(Found::Folder);
        };
        Ok(Found::File { identity, size: snapshot.repositories[owner].size(&hash)? })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Listed>> {
        let mut snapshot = lock(self)?;
        let (folder, _) = snapshot.follow(folder)?;
        let (_, tree) = snapshot.folders.get(&folder).ok_or(NotFound)?;
        let is_folder = |mode| matches!(mode, Mode::Folder | Mode::Submodule);
        let all = tree.iter().map(|(name, (mode, _))| (name.clone(), is_folder(*mode)));
        Ok(all.map(|(name, is_folder)| Listed { name, is_folder }).collect())
    }

    fn read(&self, path: &Path, take: Take) -> io::Result<()> {
        let mut snapshot = lock(self)?;
        let (owner, hash) = snapshot.follow(path)?.1.ok_or(NotFound)?;
        snapshot.repositories[owner].file(&hash, take)
    }

    fn gap(&self, name: &str, cause: &io::Error) -> Option<Mistake> {
        (cause.kind() != NotFound).then(|| unavailable(name, cause))
    }
}

/// Its paths start at the top of the repository.
struct Snapshot {
    root: PathBuf,
    /// The main one, then the submodules that have been entered.
    repositories: Vec<Objects>,
    /// Those entered so far, each with its repository and what it holds.
    folders: BTreeMap<PathBuf, (usize, Tree)>,
}

impl Snapshot {
    /// Where a path ends. If that is a file, also its repository and hash.
    fn follow(&mut self, path: &Path) -> io::Result<(PathBuf, Option<(usize, String)>)> {
        let mut ahead: Vec<_> =
            path.iter().rev().map(|part| part.to_string_lossy().into_owned()).collect();
        let (mut here, mut links) = (PathBuf::new(), 0);
        while let Some(part) = ahead.pop() {
            let (owner, tree) = self.folders.get(&here).ok_or(NotFound)?;
            let (owner, (mode, hash)) = match part.as_str() {
                "" | "." => continue,
                ".." if here.pop() => continue,
                ".." => return Err(outside()),
                name => (*owner, tree.get(name).ok_or(NotFound)?.clone()),
            };
            if mode == Mode::Link {
                let target = self.repositories[owner].bytes(&hash)?;
                let target = String::from_utf8_lossy(&target);
                links += 1;
                if Attachment::relative(&target).is_err() || links > MOST_LINKS {
                    let cause = format!("the link to `{target}` cannot be followed in git");
                    return Err(io::Error::other(cause));
                }
                ahead.extend(target.rsplit('/').map(String::from));
                continue;
            }
            here.push(part);
            let folder = match mode {
                Mode::File if ahead.is_empty() => return Ok((here, Some((owner, hash)))),
                Mode::File => return Err(NotFound.into()),
                _ if self.folders.contains_key(&here) => continue,
                Mode::Submodule => self.submodule(&here, &hash)?,
                _ => (owner, self.repositories[owner].tree(&hash)?),
            };
            self.folders.insert(here.clone(), folder);
        }
        Ok((here, None))
    }

    fn submodule(&mut self, path: &Path, commit: &str) -> io::Result<(usize, Tree)> {
        let absent = |_| {
            let path = path.display();
            io::Error::other(format!(
                "the submodule `{path}` is not checked out with its commit {commit}"
            ))
        };
        let mut objects = Objects::open(&self.root.join(path)).map_err(absent)?;
        let tree = objects.tree(commit).map_err(absent)?;
        self.repositories.push(objects);
        Ok((self.repositories.len() - 1, tree))
    }
}
