//! Writes files so that a failure leaves the old one whole.

#![allow(clippy::disallowed_methods, reason = "output always goes to the disk")]

use super::Finding;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Fills a temporary file beside `path`, and renames it to `path` if all went well.
pub fn write(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Finding>,
) -> Result<(), Finding> {
    let failed = |cause: io::Error| cannot_write(path, &cause);
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = target.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(failed(io::Error::other("it is not a regular file")));
    }
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map_err(failed)?;
    // Opened in the usual way, since a temporary file is otherwise readable by its owner alone.
    let mut file = tempfile::Builder::new()
        .make_in(folder, |name| std::fs::File::create_new(name))
        .map_err(failed)?;
    let mut buffered = BufWriter::new(file.as_file_mut());
    fill(&mut buffered)?;
    let written = buffered.into_inner().map_err(|error| failed(error.into_error()))?;
    old.map_or(Ok(()), |old| written.set_permissions(old.permissions()))
        .and_then(|()| written.sync_all())
        .map_err(failed)?;
    file.persist(&target).map(drop).map_err(|error| failed(error.error))
}

pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Finding> {
    write(path, |out| out.write_all(bytes).map_err(|cause| cannot_write(path, &cause)))
}

/// Writes new files into a folder. If any of them exists, none is written.
pub fn create(
    folder: &Path,
    files: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
) -> Result<(), Finding> {
    let paths: Vec<_> = files.iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        let finding = finding!(FileExists, "`{}` already exists", taken.display());
        return Err(finding.hint("nothing was written; choose another folder"));
    }
    paths.iter().zip(files).try_for_each(|(path, (_, bytes))| write_bytes(path, bytes.as_ref()))
}

/// Whether a path that is to be written is meant as a folder.
pub fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// For a case that is invalid, and so may not have been read to its end: refuses to replace
/// anything that could be part of it.
pub fn spare_possible_input(path: &Path) -> Result<(), Finding> {
    let is_output = |ending| ["sarif", "json", "xml"].iter().any(|ours| ending == *ours);
    if path.exists() && !path.extension().is_some_and(is_output) {
        return Err(finding!(
            FileExists,
            "`{}` exists, and could be part of the case",
            path.display()
        )
        .hint("end its name with .sarif or .xml"));
    }
    Ok(())
}

/// Makes other runs wait until the result is dropped. Where a folder cannot be locked, they are let be.
pub fn lock_folder_of(file: &Path) -> Option<std::fs::File> {
    std::fs::File::open(file.with_file_name(".")).ok().filter(|folder| folder.lock().is_ok())
}

pub fn cannot_write(path: &Path, cause: &io::Error) -> Finding {
    finding!(CannotWrite, "cannot write `{}`: {cause}", path.display())
}
