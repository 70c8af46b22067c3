//! Trees and files of one repository, from one running `git cat-file`.
//!
//! Objects are read as stored. `git archive` would leave out those marked `export-ignore`.

use super::repository::{ask, git};
use crate::source::{Disk, Found, Store, Take, hexadecimal, lfs};
use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

/// Files are kept in memory up to this total, as most are read more than once.
const MOST_BYTES_KEPT: u64 = 128 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    File,
    Folder,
    Link,
    Submodule,
}

/// What a folder holds: the mode and hash of each name.
pub type Tree = BTreeMap<String, (Mode, String)>;

/// Where the content of a file is.
enum Content {
    Kept(Vec<u8>),
    InGit,
    InLargeFileStore(PathBuf),
}

pub struct Objects {
    folder: PathBuf,
    process: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
    /// The size and content of each file asked for so far, by hash.
    files: BTreeMap<String, (u64, Content)>,
    bytes_kept: u64,
}

impl Objects {
    pub fn open(folder: &Path) -> io::Result<Self> {
        let mut command = git(folder);
        command.args(["cat-file", "--batch"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().map_err(io::Error::other)?;
        let (requests, replies) =
            process.stdin.take().zip(process.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let (folder, replies, files) = (folder.into(), BufReader::new(replies), BTreeMap::new());
        Ok(Self { folder, process, requests, replies, files, bytes_kept: 0 })
    }

    /// Passes an object's bytes and their number to `take`.
    fn read<T>(
        &mut self,
        name: &str,
        take: impl FnOnce(&mut dyn Read, u64) -> io::Result<T>,
    ) -> io::Result<T> {
        self.requests.write_all(format!("{name}\n").as_bytes())?;
        let mut header = String::new();
        self.replies.read_line(&mut header)?;
        let size = header.split_whitespace().nth(2).and_then(|size| size.parse().ok());
        let size =
            size.ok_or_else(|| io::Error::other("this clone is partial, or has not fetched it"))?;
        let mut object = self.replies.by_ref().take(size);
        let taken = take(&mut object, size);
        io::copy(&mut object, &mut io::sink())?;
        // The closing line end shows that the object came whole.
        self.replies.read_exact(&mut [0])?;
        taken
    }

    pub fn bytes(&mut self, name: &str) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read(name, |object, _| object.read_to_end(&mut bytes))?;
        Ok(bytes)
    }

    /// The tree with this hash, or that of the commit with it.
    pub fn tree(&mut self, hash: &str) -> io::Result<Tree> {
        let bytes = self.bytes(&format!("{hash}^{{tree}}"))?;
        let (mut tree, mut rest) = (Tree::new(), &bytes[..]);
        // Each entry is its mode, a space, its name, a zero, and its hash in binary.
        while let Some(end) = rest.iter().position(|&byte| byte == 0) {
            let heading = String::from_utf8_lossy(&rest[..end]);
            let parts =
                heading.split_once(' ').zip(rest[end + 1..].split_at_checked(hash.len() / 2));
            let ((mode, name), (hash, after)) = parts.ok_or(io::ErrorKind::InvalidData)?;
            let mode = match mode.trim_start_matches('0') {
                "40000" => Mode::Folder,
                "120000" => Mode::Link,
                "160000" => Mode::Submodule,
                _ => Mode::File,
            };
            if !name.contains(['/', '\\']) && !matches!(name, "" | "." | "..") {
                tree.insert(name.into(), (mode, hexadecimal(hash)));
            }
            rest = after;
        }
        Ok(tree)
    }

    /// The size of a file. It fails if the content cannot be had.
    pub fn size(&mut self, hash: &str) -> io::Result<u64> {
        if let Some((size, _)) = self.files.get(hash) {
            return Ok(*size);
        }
        // A pointer to a large file must always be looked at.
        let room = MOST_BYTES_KEPT.saturating_sub(self.bytes_kept).max(lfs::TOO_LONG);
        let mut bytes = Vec::new();
        let size = self.read(hash, |object, size| {
            if size <= room { object.read_to_end(&mut bytes).map(|_| size) } else { Ok(size) }
        })?;
        self.bytes_kept += bytes.len() as u64;
        let (size, content) = match lfs::digest(&bytes) {
            Some(digest) => self.large_file(digest)?,
            None => (size, if size <= room { Content::Kept(bytes) } else { Content::InGit }),
        };
        self.files.insert(hash.into(), (size, content));
        Ok(size)
    }

    pub fn file(&mut self, hash: &str, take: Take) -> io::Result<()> {
        self.size(hash)?;
        match &self.files[hash].1 {
            Content::Kept(bytes) => take(&mut &bytes[..]),
            Content::InGit => self.read(hash, |object, _| take(object)),
            Content::InLargeFileStore(path) => Disk.read(path, take).map_err(io::Error::other),
        }
    }

    fn large_file(&self, digest: &str) -> io::Result<(u64, Content)> {
        let git =
            ask(&self.folder, &["rev-parse", "--git-common-dir"]).map_err(io::Error::other)?;
        // A relative `lfs.storage` starts at git's own folder.
        let store = ask(&self.folder, &["config", "--get", "lfs.storage"]).ok();
        let store = store.filter(|store| !store.is_empty()).unwrap_or("lfs".into());
        let stored = format!("objects/{}/{}/{digest}", &digest[..2], &digest[2..4]);
        match Disk.find(&self.folder.join(git).join(store).join(stored)) {
            Ok(Found::File { identity, size }) => Ok((size, Content::InLargeFileStore(identity))),
            _ => Err(io::Error::other("it is in Git LFS, and `git lfs fetch` has not brought it")),
        }
    }
}

impl Drop for Objects {
    fn drop(&mut self) {
        // It only reads, so it can be stopped anywhere, and it may have stopped already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
