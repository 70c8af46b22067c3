//! Paths on the disk, in the form that other programs take.

use std::io;
use std::path::{Path, PathBuf};

/// The absolute path with no links in it.
#[allow(clippy::disallowed_methods, reason = "other programs look for the file on the disk")]
pub fn real(path: &Path) -> io::Result<PathBuf> {
    let path = path.canonicalize()?;
    Ok(path.to_str().and_then(ordinary).map_or(path, PathBuf::from))
}

/// Windows gives real paths the prefix `\\?\`, which git and readers of SARIF do not know.
fn ordinary(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.as_bytes().get(1) == Some(&b':')).then(|| rest.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::ordinary;

    #[test]
    fn a_drive_or_a_share_loses_its_prefix() {
        assert_eq!(ordinary(r"\\?\C:\my case").as_deref(), Some(r"C:\my case"));
        assert_eq!(ordinary(r"\\?\UNC\host\share\a").as_deref(), Some(r"\\host\share\a"));
        // A volume with no letter has no other name.
        assert_eq!([r"\\?\Volume{1}\a", r"C:\a", "/a"].map(ordinary), [None, None, None]);
    }
}
