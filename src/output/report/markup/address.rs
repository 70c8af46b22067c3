//! Keeps ids and addresses from becoming markup.

use std::fmt::Write;
use std::ops::Range;

/// The anchor of an entry. Different ids give different anchors.
pub fn anchor(id: &str) -> String {
    let mut anchor = String::from("id-");
    for byte in id.bytes() {
        match byte {
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => anchor.push(char::from(byte)),
            _ => drop(write!(anchor, "-{byte:02x}")),
        }
    }
    anchor
}

/// An http, https, mailto or relative address, with nothing left in it that could end a link.
pub fn safe_address(url: &str) -> Option<String> {
    let first_part = url.split(['/', '?', '#']).next().unwrap_or_default();
    let safe = match first_part.split_once(':') {
        Some((scheme, _)) => {
            ["http", "https", "mailto"].iter().any(|known| scheme.eq_ignore_ascii_case(known))
        }
        None => !url.is_empty() && !url.starts_with("//"),
    };
    (safe && url.len() <= 2000).then(|| percent_encoded(url, b"-._~:/?#@!&+,;=%"))
}

/// The first web address in running text, without the punctuation that follows it.
pub fn bare_address(text: &str) -> Option<Range<usize>> {
    let start = text.match_indices(['h', 'H', 'w']).map(|(at, _)| at).find(|&at| {
        let starts = |prefix: &str| {
            text[at..].split_at_checked(prefix.len()).is_some_and(|(head, rest)| {
                head.eq_ignore_ascii_case(prefix) && rest.starts_with(char::is_alphanumeric)
            })
        };
        !text[..at].ends_with(char::is_alphanumeric)
            && (starts("https://")
                || starts("http://")
                || text[at..].starts_with("www.") && starts("www."))
    })?;
    let mut open = 0_i32;
    let mut ends = |c: char| {
        open += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        open < 0 || c.is_whitespace() || c.is_control() || "<>\"|`\\".contains(c)
    };
    let rest = &text[start..];
    let address = &rest[..rest.find(&mut ends).unwrap_or(rest.len())];
    Some(start..start + address.trim_end_matches(['.', ',', ':', ';', '!', '?', '\'', '*']).len())
}

pub fn percent_encoded(text: &str, kept: &[u8]) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || kept.contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_web_mail_and_relative_addresses_are_links() {
        for url in [
            "https://example.org/a?b=c",
            "HTTP://example.org",
            "mailto:a@example.org",
            "docs/plan.pdf#page=2",
        ] {
            assert_eq!(safe_address(url).as_deref(), Some(url));
        }
        for url in [
            "javascript:alert(1)",
            " javascript:x",
            "java\tscript:x",
            "data:text/html,x",
            "file:///a",
            "//a",
            "",
        ] {
            assert_eq!(safe_address(url), None, "{url}");
        }
        assert_eq!(safe_address("a b\"(c)\\").as_deref(), Some("a%20b%22%28c%29%5C"));
    }
}
