//! The files that a case is made of or points to.

use super::{File, Finding, Found, Location, lfs, text};
use sha2::{Digest, Sha256};
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

/// The most that is read into memory from one file.
const MOST_BYTES: u64 = 128 << 20;

/// A regular file that exists.
#[derive(Clone, Debug)]
pub struct Attachment {
    /// Relative to the case's folder, with `/` between folders.
    pub name: String,
    pub location: Location,
    /// The same for every path that leads to this file.
    pub identity: PathBuf,
    pub size: u64,
}

impl Attachment {
    /// A file named on the command line. It is shown by its last component.
    pub fn open(location: impl Into<Location>) -> Result<Self, Finding> {
        let location = location.into();
        let path = &location.path;
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        Self::checked(name.into_owned(), location.clone(), &path.to_string_lossy())
    }

    /// The file that `from` names by a relative path.
    pub fn beside(from: &File, relative: &str) -> Result<Self, Finding> {
        let relative = Self::relative(relative)?;
        let mut parts: Vec<_> = from.name.split('/').collect();
        parts.pop();
        for part in relative.split('/') {
            match part {
                "" | "." => {}
                ".." if parts.last().is_some_and(|last| *last != "..") => _ = parts.pop(),
                _ => parts.push(part),
            }
        }
        Self::checked(parts.join("/"), from.location.folder().join(&relative), &relative)
    }

    /// A path with `/` between folders, or an error if it is absolute on any system.
    pub fn relative(path: &str) -> Result<String, Finding> {
        let path = path.replace('\\', "/");
        if path.starts_with('/') || path.as_bytes().get(1) == Some(&b':') {
            return Err(finding!(BadValue, "`{path}` is an absolute path")
                .hint("write it relative to this file, so that the case works in every checkout"));
        }
        Ok(path)
    }

    fn checked(name: String, location: Location, typed: &str) -> Result<Self, Finding> {
        match location.find() {
            Ok(Found::File { identity, size }) => Ok(Self { name, location, identity, size }),
            Ok(_) => Err(finding!(MissingFile, "`{typed}` is not a regular file")),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                let others = location.folder().list().unwrap_or_default();
                let last = typed.rsplit('/').next().unwrap_or(typed);
                let finding = finding!(MissingFile, "there is no file `{typed}`");
                Err(match super::nearest(last, others.iter().map(|other| &*other.name)) {
                    Some(near) => finding.hint(format!("did you mean `{near}`?")),
                    None => finding.hint("a path in a case is relative to the file that names it"),
                })
            }
            Err(cause) => Err(unreadable(&location, typed, &cause)),
        }
    }

    fn read(&self, mut take: impl FnMut(&mut dyn Read) -> io::Result<()>) -> Result<(), Finding> {
        let read = self.location.store.read(&self.location.path, &mut take);
        read.map_err(|cause| unreadable(&self.location, &self.name, &cause))
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Finding> {
        let mut bytes = Vec::new();
        self.read(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map(drop))?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(finding!(
                TooLarge,
                "`{}` is larger than {} MiB",
                self.name,
                MOST_BYTES >> 20
            ));
        }
        if lfs::digest(&bytes).is_some() {
            return Err(finding!(MissingFile, "{}", lfs::complaint(&self.name)).hint(lfs::REMEDY));
        }
        Ok(bytes)
    }

    /// Whether the checkout holds a Git LFS pointer in place of the file.
    pub fn is_pointer(&self) -> Result<bool, Finding> {
        let mut bytes = Vec::new();
        self.read(|file| file.take(lfs::TOO_LONG).read_to_end(&mut bytes).map(drop))?;
        Ok(lfs::digest(&bytes).is_some())
    }

    /// The file's text, whatever its encoding and line ends.
    pub fn text(&self) -> Result<Arc<File>, Finding> {
        Ok(self.with_text(text::decode(&self.name, self.bytes()?)?))
    }

    /// Text that stands for this file, such as one sheet of a workbook.
    pub fn with_text(&self, text: impl Into<String>) -> Arc<File> {
        File::new(&self.name, self.location.clone(), text)
    }

    /// SHA-256 of the bytes as they are, in hexadecimal. Any size of file will do.
    pub fn digest(&self) -> Result<String, Finding> {
        self.hash(None)
    }

    /// As [`Self::digest`], with CRLF read as LF if the file is text. As in git, a zero among the
    /// first 8000 bytes marks one that is not. Stored reviews hold these digests.
    pub fn digest_of_content(&self) -> Result<String, Finding> {
        self.hash(Some(b"\n"))
    }

    /// Whether it has this digest as it is or, if it is text, with either kind of line end.
    pub fn has_digest(&self, digest: &str) -> Result<bool, Finding> {
        Ok(self.digest()? == digest
            || self.digest_of_content()? == digest
            || self.hash(Some(b"\r\n"))? == digest)
    }

    fn hash(&self, line_end: Option<&[u8]>) -> Result<String, Finding> {
        let (mut hash, mut block, mut is_text) = (Sha256::new(), Vec::new(), None);
        self.read(|file| {
            while file.take(1 << 16).read_to_end(&mut block)? > 0 {
                let is_text =
                    *is_text.get_or_insert_with(|| !block.iter().take(8000).any(|&byte| byte == 0));
                // The line end may go on in the next block.
                let held = block.pop_if(|last| *last == b'\r');
                if let Some(end) = line_end.filter(|_| is_text) {
                    for line in block.split_inclusive(|&byte| byte == b'\n') {
                        match line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")) {
                            Some(text) => [text, end].iter().for_each(|part| hash.update(part)),
                            None => hash.update(line),
                        }
                    }
                } else {
                    hash.update(&block);
                }
                block.clear();
                block.extend(held);
            }
            Ok(())
        })?;
        hash.update(block);
        Ok(hexadecimal(&hash.finalize()))
    }
}

fn unreadable(location: &Location, name: &str, cause: &io::Error) -> Finding {
    let plain = || finding!(MissingFile, "cannot read `{name}`: {cause}");
    location.store.gap(name, cause).map_or_else(plain, Finding::from)
}

/// In hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
