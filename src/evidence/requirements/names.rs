//! Finds the ids of requirements in the names of tests, in time that does not grow with their number.

use rustc_hash::FxHashMap;
use std::ops::Range;

/// The ids as a tree of their words, in lower case.
pub struct Ids<'a> {
    ids: Vec<&'a str>,
    exact: FxHashMap<&'a str, usize>,
    nodes: Vec<Node>,
}

#[derive(Default)]
struct Node {
    next: FxHashMap<Box<str>, usize>,
    /// The ids that end here.
    ends: Vec<usize>,
}

/// A requirement that a test names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mention {
    pub requirement: usize,
    /// It has the id as written, and whole. Any other mention counts only if the test did not pass.
    pub is_exact: bool,
}

/// Runs of letters or of digits. A capital after a small letter starts a new one.
fn words(text: &str) -> Vec<Range<usize>> {
    let (mut words, mut before) = (Vec::<Range<usize>>::new(), ' ');
    for (at, letter) in text.char_indices() {
        let goes_on = before.is_alphanumeric()
            && before.is_numeric() == letter.is_numeric()
            && !(before.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if goes_on => word.end = at + letter.len_utf8(),
            _ => words.push(at..at + letter.len_utf8()),
        }
        before = letter;
    }
    words
}

/// `001` is the same word as `1`.
fn unpadded(word: &str) -> &str {
    word.trim_start_matches('0')
}

/// Whether the word before an id makes it another, as in `SYS-SR-1`, or denies it, as in `not_SR_1`.
fn is_prefixed(before: &str, id: &str) -> bool {
    let Some(rest) = before.strip_suffix(['-', '_', ' ']) else { return false };
    let word = &rest[rest.trim_end_matches(char::is_alphabetic).len()..];
    let is_among = |words: &[&str]| words.iter().any(|it| word.eq_ignore_ascii_case(it));
    let is_joined = !before.ends_with(' ') && id.contains(&before[rest.len()..]);
    let is_capitals = !word.is_empty() && word.chars().all(char::is_uppercase);
    is_among(&["non", "not"])
        || (is_joined && is_capitals && !is_among(&["test", "tests", "tc", "ut", "it", "verify"]))
}

/// Whether a part of a name is no piece of a longer id, as `SR_1` is of `SR_1a`, `XSR_1` and `SR_1.2`.
fn stands_whole(name: &str, span: &Range<usize>) -> bool {
    let (before, after) = (&name[..span.start], &name[span.end..]);
    let is_numbered = after.strip_prefix('.').is_some_and(|it| it.starts_with(char::is_numeric));
    (!before.ends_with(char::is_alphanumeric)
        || before.ends_with("test")
        || before.ends_with("Test"))
        && !after.starts_with(char::is_alphanumeric)
        && !is_numbered
        && !is_prefixed(before, &name[span.clone()])
}

impl<'a> Ids<'a> {
    pub fn new(ids: Vec<&'a str>) -> Self {
        let mut nodes = vec![Node::default()];
        // A bare number stands in too many names by chance.
        for (place, id) in ids.iter().enumerate().filter(|(_, id)| id.contains(char::is_alphabetic))
        {
            let (lower, mut node) = (id.to_ascii_lowercase(), 0);
            for word in words(id) {
                let fresh = nodes.len();
                node = *nodes[node].next.entry(unpadded(&lower[word]).into()).or_insert(fresh);
                nodes.resize_with(fresh.max(node + 1), Node::default);
            }
            nodes[node].ends.push(place);
        }
        Self { exact: ids.iter().copied().zip(0..).collect(), ids, nodes }
    }

    /// Where ids overlap, the longest wins: `SR_1_2` is no mention of `SR_1`.
    pub fn in_name(&self, name: &str, found: &mut Vec<Mention>) {
        let (lower, words) = (name.to_ascii_lowercase(), words(name));
        let mut taken = 0;
        for first in 0..words.len() {
            let path = words[first..].iter().scan(&self.nodes[0], |node, word| {
                *node = &self.nodes[*node.next.get(unpadded(&lower[word.clone()]))?];
                Some((*node, word.end))
            });
            let longest = path.filter(|(node, end)| !node.ends.is_empty() && *end > taken).last();
            let Some((node, end)) = longest else { continue };
            let span = words[first].start..end;
            let is_whole = span.start >= taken && stands_whole(name, &span);
            let as_written = |&&place: &&usize| {
                self.ids[place].trim_matches(|c: char| !c.is_alphanumeric()) == &name[span.clone()]
                    && name.contains(self.ids[place])
            };
            match node.ends.iter().find(as_written) {
                Some(&requirement) => found.push(Mention { requirement, is_exact: is_whole }),
                None => found.extend(
                    node.ends.iter().map(|&requirement| Mention { requirement, is_exact: false }),
                ),
            }
            taken = end;
        }
    }

    /// A property holds one id, or a list of them.
    pub fn in_property(&self, value: &str, found: &mut Vec<Mention>) {
        let exact = |id: &str| Some(Mention { requirement: *self.exact.get(id)?, is_exact: true });
        if let Some(mention) = exact(value) {
            return found.push(mention);
        }
        let start = found.len();
        self.in_name(value, found);
        found[start..].iter_mut().for_each(|mention| mention.is_exact = false);
        let items =
            value.split([',', ';']).map(|item| item.trim_matches(['[', ']', '\'', '"', ' ']));
        for item in items {
            let spaced: Option<Vec<_>> = item.split_whitespace().map(exact).collect();
            found.extend(exact(item).map(|one| vec![one]).or(spaced).into_iter().flatten());
        }
    }

    /// The most ids that differ only in letter case and punctuation.
    pub fn most_alike(&self) -> usize {
        self.nodes.iter().map(|node| node.ends.len()).max().unwrap_or(0)
    }
}

/// The names in a list such as `opens, trips[1,2]; holds`.
pub fn listed(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let ends_a_name = move |letter| {
        match letter {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        letter == '\n' || (depth == 0 && matches!(letter, ',' | ';'))
    };
    text.split(ends_a_name).map(str::trim).filter(|name| !matches!(*name, "" | "-" | "–"))
}
