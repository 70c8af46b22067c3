//! A case as it was at a commit, copied to a temporary folder.
//!
//! Only what the case names is copied, wherever in the repository it lies, so the size of the rest
//! does not matter. A file that cannot be had as it was is an error, never today's file.

use super::objects::{Mode, Objects, Tree};
use super::{Commit, Repository};
use crate::case::review;
use crate::codes::Code;
use crate::source::yaml::{self, Node};
use crate::source::{Attachment, Finding, Findings};
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// As many as Linux follows in one path.
const MOST_LINKS: usize = 40;

pub struct Snapshot {
    /// The case's main file in the copy. It is not there if the commit has none.
    pub main: PathBuf,
    /// The review file and the included files, by name from the case's folder.
    pub parts: Vec<String>,
    /// Why a file that the case names is not in the copy.
    pub gaps: Vec<Finding>,
    folder: tempfile::TempDir,
}

impl Snapshot {
    /// `main` is the path of the case's main file in the work tree, with no links among its folders.
    pub fn of(repository: &Repository, commit: &Commit, main: &Path) -> Result<Self, Finding> {
        let failed = |cause| unavailable(&main.to_string_lossy(), &cause);
        let inside = main.strip_prefix(&repository.root).map_err(|_| failed(outside()))?;
        let folder = tempfile::tempdir().map_err(failed)?;
        let mut objects = Objects::open(&repository.root).map_err(failed)?;
        let top = Rc::new(objects.tree(&commit.hash).map_err(failed)?);
        let mut copy = Copier {
            from: &repository.root,
            to: folder.path(),
            stores: vec![objects],
            folders: BTreeMap::from([(PathBuf::new(), (0, top))]),
            copied: BTreeSet::new(),
        };
        let (main, mut parts, mut gaps) = (folder.path().join(inside), Vec::new(), Vec::new());
        let reviews = review::path(inside);
        copy.fetch(inside).map_err(failed)?;
        if copy.fetch(&reviews).map_err(failed)?.is_some() {
            parts.extend(reviews.file_name().map(|name| name.to_string_lossy().into_owned()));
        }
        let (mut ahead, mut seen) = (Vec::from_iter(Attachment::open(&main)), BTreeSet::new());
        while let Some(file) = ahead.pop() {
            // Loading the copy reports what is wrong with a file.
            let text = file.text().ok().filter(|_| seen.insert(file.identity.clone()));
            let Some(node) = text.and_then(|text| yaml::parse(&text, &mut Findings::default()))
            else {
                continue;
            };
            let base = file.path.parent().and_then(|path| path.strip_prefix(folder.path()).ok());
            let base = base.unwrap_or(Path::new(""));
            for (named, is_included) in possible_paths(&node) {
                let Ok(name) = Attachment::relative(named.name().trim()) else { continue };
                let included = match is_included {
                    true => copy.fetch_matching(base, &name),
                    false => copy.fetch(&base.join(&name)).map(|_| Vec::new()),
                };
                match included {
                    Ok(names) => {
                        let files = names
                            .iter()
                            .filter_map(|name| Attachment::beside(&named.at.file, name).ok());
                        ahead.extend(files.inspect(|file| parts.push(file.name.clone())));
                    }
                    Err(cause) => gaps.push(unavailable(&name, &cause).at(&named.at)),
                }
            }
        }
        drop(copy);
        Ok(Self { main, parts, gaps, folder })
    }

    /// A file of the copy, by its name from the case's folder.
    pub fn file(&self, name: &str) -> Option<Attachment> {
        let file = Attachment::open(&self.main.with_file_name(name)).ok()?;
        file.identity.starts_with(self.folder.path().canonicalize().ok()?).then_some(file)
    }
}

fn unavailable(name: &str, cause: &io::Error) -> Finding {
    Finding::error(Code::NotInHistory, format!("cannot get `{name}` as it was: {cause}"))
        .hint("fetch or commit it, or check out both revisions and compare the two folders")
}

fn outside() -> io::Error {
    io::Error::other("it lies outside the repository")
}

/// All text that could be a path, so that no kind has to declare its own. With whether it is an `include`.
fn possible_paths(file: &Node) -> Vec<(&Node, bool)> {
    let (mut found, mut ahead) = (Vec::new(), Vec::new());
    for (key, value) in file.pairs() {
        match key.name() {
            "include" => found.extend(value.items().iter().map(|pattern| (pattern, true))),
            "evidence" | "quantities" | "models" => {
                let keys = value.pairs().iter().flat_map(|(_, entry)| entry.pairs());
                ahead.extend(
                    keys.filter(|(key, _)| !review::is_prose(key.name())).map(|pair| &pair.1),
                );
            }
            _ => {}
        }
    }
    while let Some(node) = ahead.pop() {
        match &node.content {
            yaml::Content::Text(_) => found.push((node, false)),
            yaml::Content::List(items) => ahead.extend(items.iter()),
            _ => ahead.extend(node.pairs().iter().map(|pair| &pair.1)),
        }
    }
    found
}

/// Copies from a commit on demand. Its paths start at the top of the repository.
struct Copier<'a> {
    from: &'a Path,
    to: &'a Path,
    /// The repository, then the submodules that have been entered.
    stores: Vec<Objects>,
    /// Those made so far, each with its store and what it holds.
    folders: BTreeMap<PathBuf, (usize, Rc<Tree>)>,
    copied: BTreeSet<PathBuf>,
}

impl Copier<'_> {
    /// Copies a file, and each folder and link on the way to it. Gives where the path ends, if anywhere.
    fn fetch(&mut self, path: &Path) -> io::Result<Option<PathBuf>> {
        let mut ahead: Vec<_> =
            path.iter().rev().map(|part| part.to_string_lossy().into_owned()).collect();
        let (mut here, mut links) = (PathBuf::new(), 0);
        while let Some(part) = ahead.pop() {
            let Some((store, tree)) = self.folders.get(&here).cloned() else { return Ok(None) };
            let (mode, hash) = match (part.as_str(), tree.get(&part)) {
                ("" | ".", _) => continue,
                ("..", _) if here.pop() => continue,
                ("..", _) => return Err(outside()),
                (_, None) => return Ok(None),
                (_, Some(found)) => found,
            };
            here.push(&part);
            let (copy, is_new) = (self.to.join(&here), !self.copied.contains(&here));
            match mode {
                Mode::Link => {
                    let target =
                        String::from_utf8_lossy(&self.stores[store].bytes(hash)?).into_owned();
                    links += 1;
                    if Attachment::relative(&target).is_err() || links > MOST_LINKS {
                        return Err(io::Error::other(format!(
                            "the link to `{target}` cannot be followed in git"
                        )));
                    }
                    if is_new {
                        link(&target, &copy)?;
                    }
                    ahead.extend(target.rsplit('/').map(String::from));
                    self.copied.insert(here.clone());
                    here.pop();
                    continue;
                }
                _ if !is_new => {}
                Mode::File => self.stores[store].copy(hash, &copy)?,
                Mode::Folder | Mode::Submodule => {
                    let folder = match mode {
                        Mode::Folder => (store, Rc::new(self.stores[store].tree(hash)?)),
                        _ => self.submodule(&here, hash)?,
                    };
                    std::fs::create_dir(copy)?;
                    self.folders.insert(here.clone(), folder);
                }
            }
            self.copied.insert(here.clone());
        }
        Ok(Some(here))
    }

    fn submodule(&mut self, path: &Path, commit: &str) -> io::Result<(usize, Rc<Tree>)> {
        let mut objects = Objects::open(&self.from.join(path))?;
        let tree = objects.tree(commit).map_err(|_| {
            io::Error::other(format!(
                "the submodule `{}` is not checked out with its commit {commit}",
                path.display()
            ))
        })?;
        self.stores.push(objects);
        Ok((self.stores.len() - 1, Rc::new(tree)))
    }

    /// Copies what a path or pattern names from `base`, and gives the names.
    fn fetch_matching(&mut self, base: &Path, pattern: &str) -> io::Result<Vec<String>> {
        if self.fetch(&base.join(pattern))?.is_some() {
            return Ok(vec![pattern.into()]);
        }
        let parts: Vec<_> = pattern.split('/').filter(|part| !part.is_empty()).collect();
        let (mut names, mut ahead) = (Vec::new(), vec![(String::from("."), &parts[..])]);
        let mut seen = BTreeSet::new();
        while let Some((prefix, parts)) = ahead.pop() {
            let Some(place) = self.fetch(&base.join(&prefix))? else { continue };
            let Some((part, rest)) = parts.split_first() else {
                names.push(prefix);
                continue;
            };
            let Some((_, tree)) =
                self.folders.get(&place).filter(|_| seen.insert((place.clone(), rest.len())))
            else {
                continue;
            };
            let wildcard = glob::Pattern::new(part).ok().filter(|_| part.contains(['*', '?', '[']));
            let Some(wildcard) = wildcard else {
                ahead.push((format!("{prefix}/{part}"), rest));
                continue;
            };
            if *part == "**" {
                ahead.push((prefix.clone(), rest));
            }
            for (name, (mode, _)) in tree.iter().filter(|(name, _)| !name.starts_with('.')) {
                let path = format!("{prefix}/{name}");
                match (*part, mode) {
                    ("**", Mode::Folder | Mode::Submodule) => ahead.push((path, parts)),
                    ("**", _) | (_, Mode::File) if !rest.is_empty() => {}
                    _ if wildcard.matches(name) => ahead.push((path, rest)),
                    _ => {}
                }
            }
        }
        Ok(names)
    }
}

#[cfg(unix)]
fn link(target: &str, path: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, path)
}

#[cfg(not(unix))]
fn link(target: &str, _: &Path) -> io::Result<()> {
    Err(io::Error::other(format!("the link to `{target}` cannot be followed on this system")))
}
