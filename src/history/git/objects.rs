//! Trees and files of one repository, from one running `git cat-file`.
//!
//! Objects are read as stored. `git archive` would leave out those marked `export-ignore`.

use super::{ask, git};
use crate::source::hexadecimal;
use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

const LARGE_FILE_POINTER: &str = "version https://git-lfs.github.com/spec/v1\n";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    File,
    Folder,
    Link,
    Submodule,
}

/// What a folder holds: the mode and hash of each name.
pub type Tree = BTreeMap<String, (Mode, String)>;

pub struct Objects {
    folder: PathBuf,
    process: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Objects {
    pub fn open(folder: &Path) -> io::Result<Self> {
        let mut command = git(folder);
        command.args(["cat-file", "--batch"]);
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (requests, replies) =
            process.stdin.take().zip(process.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self { folder: folder.into(), process, requests, replies: BufReader::new(replies) })
    }

    /// Passes an object's bytes and their number to `take`, which must read them all.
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
        let taken = take(&mut self.replies.by_ref().take(size), size)?;
        self.replies.read_exact(&mut [0])?;
        Ok(taken)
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

    /// Writes a file's content to a new file. One kept in Git LFS comes from the local store.
    pub fn copy(&mut self, hash: &str, to: &Path) -> io::Result<()> {
        let (mut file, mut small) = (std::fs::File::create_new(to)?, Vec::new());
        self.read(hash, |object, size| match size {
            ..1024 => object.read_to_end(&mut small).map(drop),
            _ => io::copy(object, &mut file).map(drop),
        })?;
        let pointer =
            str::from_utf8(&small).ok().and_then(|text| text.strip_prefix(LARGE_FILE_POINTER));
        let digest =
            pointer.and_then(|text| text.lines().find_map(|line| line.strip_prefix("oid sha256:")));
        let is_digest =
            |text: &&str| text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        let Some(digest) = digest.filter(is_digest) else { return file.write_all(&small) };
        let store =
            ask(&self.folder, &["rev-parse", "--git-common-dir"]).map_err(io::Error::other)?;
        let stored = format!("{store}/lfs/objects/{}/{}/{digest}", &digest[..2], &digest[2..4]);
        let mut stored = std::fs::File::open(self.folder.join(stored)).map_err(|_| {
            io::Error::other("it is in Git LFS, and `git lfs fetch` has not brought it")
        })?;
        io::copy(&mut stored, &mut file).map(drop)
    }
}

impl Drop for Objects {
    fn drop(&mut self) {
        // It only reads, so it can be stopped anywhere, and it may have stopped already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
