//! Walks a JUnit file's XML, within limits.

use crate::source::{File, Finding, elements};
use std::sync::Arc;

pub use elements::{Piece, Tag};

const MOST_TESTS: usize = 2_000_000;

pub fn is_suite(element: &str) -> bool {
    matches!(element, "testsuites" | "testsuite")
}

pub fn walk(file: &Arc<File>, mut take: impl FnMut(Piece)) -> Result<(), Finding> {
    let not_junit = || {
        finding!(Syntax, "`{}` is not JUnit XML", file.name)
            .hint("its outermost element must be `testsuites` or `testsuite`")
    };
    let (mut tests, mut has_root) = (0, false);
    elements::walk(file, |piece| {
        if let Piece::Start(tag) = &piece {
            (tests, has_root) = (tests + usize::from(tag.name == "testcase"), true);
            if tag.depth == 0 && !is_suite(tag.name) {
                return Err(not_junit());
            } else if tests > MOST_TESTS {
                return Err(finding!(TooLarge, "`{}` has more than {MOST_TESTS} tests", file.name));
            }
        }
        take(piece);
        Ok(())
    })?;
    if has_root { Ok(()) } else { Err(not_junit().at(&file.at(1, 1, 1))) }
}
