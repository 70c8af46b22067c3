//! The files that a case is made of or points to.

use super::{File, Finding, text};
use crate::codes::Code;
use sha2::{Digest, Sha256};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The most that is read into memory from one file.
const MOST_BYTES: u64 = 128 << 20;

/// A regular file that exists.
#[derive(Clone, Debug)]
pub struct Attachment {
    /// Relative to the case's folder, with `/` between folders.
    pub name: String,
    pub path: PathBuf,
    /// The same for every path that leads to this file.
    pub identity: PathBuf,
}

impl Attachment {
    /// A file named on the command line. It is shown by its last component.
    pub fn open(path: &Path) -> Result<Self, Finding> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        Self::checked(name.into_owned(), path.to_owned(), &path.to_string_lossy())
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
        Self::checked(parts.join("/"), from.path.with_file_name("").join(&relative), &relative)
    }

    /// A path with `/` between folders, or an error if it is absolute on any system.
    pub fn relative(path: &str) -> Result<String, Finding> {
        let path = path.replace('\\', "/");
        if path.starts_with('/') || path.as_bytes().get(1) == Some(&b':') {
            return Err(Finding::error(Code::BadValue, format!("`{path}` is an absolute path"))
                .hint("write it relative to this file, so that the case works in every checkout"));
        }
        Ok(path)
    }

    fn checked(name: String, path: PathBuf, typed: &str) -> Result<Self, Finding> {
        match path.canonicalize() {
            Ok(identity) if identity.is_file() => Ok(Self { name, path, identity }),
            // A pipe or a device could block for ever.
            Ok(_) => {
                Err(Finding::error(Code::MissingFile, format!("`{typed}` is not a regular file")))
            }
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                let folder = path.with_file_name(".").read_dir().into_iter().flatten().flatten();
                let others: Vec<_> =
                    folder.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
                let last = typed.rsplit('/').next().unwrap_or(typed);
                let finding =
                    Finding::error(Code::MissingFile, format!("there is no file `{typed}`"));
                Err(match super::nearest(last, others.iter().map(String::as_str)) {
                    Some(near) => finding.hint(format!("did you mean `{near}`?")),
                    None => finding.hint("a path in a case is relative to the file that names it"),
                })
            }
            Err(cause) => Err(unreadable(typed, &cause)),
        }
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Finding> {
        let mut bytes = Vec::new();
        std::fs::File::open(&self.path)
            .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|cause| unreadable(&self.name, &cause))?;
        if bytes.len() as u64 > MOST_BYTES {
            let message = format!("`{}` is larger than {} MiB", self.name, MOST_BYTES >> 20);
            return Err(Finding::error(Code::TooLarge, message));
        }
        Ok(bytes)
    }

    /// The file's text, whatever its encoding and line ends.
    pub fn text(&self) -> Result<Arc<File>, Finding> {
        Ok(File::new(&self.name, &self.path, text::decode(&self.name, self.bytes()?)?))
    }

    /// SHA-256 of the bytes as they are, in hexadecimal. Any size of file will do.
    pub fn digest(&self) -> Result<String, Finding> {
        let failed = |cause| unreadable(&self.name, &cause);
        let mut file = std::fs::File::open(&self.path).map_err(failed)?;
        let (mut hash, mut block) = (Sha256::new(), vec![0; 1 << 16]);
        loop {
            match file.read(&mut block).map_err(failed)? {
                0 => return Ok(hexadecimal(&hash.finalize())),
                count => hash.update(&block[..count]),
            }
        }
    }
}

fn unreadable(name: &str, cause: &io::Error) -> Finding {
    Finding::error(Code::MissingFile, format!("cannot read `{name}`: {cause}"))
}

/// In hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
