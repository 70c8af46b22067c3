//! A digest of a JUnit file that another run with the same results shares.
//!
//! Stored reviews hold these digests, so this form must not change.

use super::xml::{Piece, walk};
use crate::source::{Attachment, Finding, hexadecimal};
use sha2::{Digest, Sha256};

/// When, where and how fast the tests ran.
const OF_ONE_RUN: &[&str] = &["time", "timestamp", "hostname", "uuid"];

#[derive(Default)]
struct Element {
    own: Sha256,
    /// Tests that run in parallel are listed in any order.
    children: Vec<[u8; 32]>,
}

impl Element {
    fn add(&mut self, mark: u8, text: &str) {
        // Text never has a zero, so no two elements give the same bytes.
        [&[0, mark], text.as_bytes()].iter().for_each(|part| self.own.update(part));
    }

    fn finish(mut self) -> [u8; 32] {
        self.children.sort_unstable();
        let whole = Sha256::new_with_prefix(self.own.finalize());
        whole.chain_update(self.children.as_flattened()).finalize().into()
    }
}

pub fn digest(file: &Attachment) -> Result<String, Finding> {
    let (mut here, mut above) = (Element::default(), Vec::new());
    walk(&file.text()?, |piece| match piece {
        Piece::Start(mut tag) => {
            above.push(std::mem::take(&mut here));
            here.add(b'<', tag.name);
            tag.attributes.sort();
            for (key, value) in tag.attributes.iter().filter(|(key, _)| !OF_ONE_RUN.contains(key)) {
                here.add(b' ', key);
                here.add(b'=', value);
            }
        }
        Piece::End(_) => {
            let child = std::mem::replace(&mut here, above.pop().unwrap_or_default());
            here.children.push(child.finish());
        }
        Piece::Comment(text) if !text.starts_with("duration_ms ") => here.add(b'!', text),
        Piece::Text(text) if !text.trim().is_empty() => here.add(b'>', text.trim()),
        _ => {}
    })?;
    Ok(hexadecimal(&here.finish()))
}
