//! The pointers that Git LFS leaves in place of files that it has not brought.

/// Every pointer is shorter.
pub const TOO_LONG: u64 = 1024;
pub const REMEDY: &str = "run `git lfs pull`; in CI, check out with LFS";

pub fn complaint(name: &str) -> String {
    format!("`{name}` is only a Git LFS pointer")
}

/// The digest of the real file, if these bytes are a pointer to it.
pub fn digest(bytes: &[u8]) -> Option<&str> {
    let text = str::from_utf8(Some(bytes).filter(|_| (bytes.len() as u64) < TOO_LONG)?).ok()?;
    let mut lines = text.trim_start_matches('\u{feff}').strip_prefix("version https://")?.lines();
    let digest = lines.find_map(|line| line.strip_prefix("oid sha256:"))?.trim_end();
    (digest.len() == 64 && digest.bytes().all(|byte| byte.is_ascii_hexdigit())).then_some(digest)
}
