//! The one reader of text files.

use super::Finding;

/// The text in `bytes`, with `\n` line ends.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<String, Finding> {
    let text = String::from_utf8(bytes).map_err(|_| Finding::error("syntax", format!("`{name}` is not UTF-8 text")))?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}
