//! Where something stands in the input.

use super::Location;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// Decoded text, kept so that a finding can quote its line.
pub struct File {
    /// As shown to the user: relative to the case's folder, with `/` between folders.
    pub name: String,
    /// As opened. Its path is empty for text that came from no file.
    pub location: Location,
    /// With `\n` line ends.
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl File {
    pub fn new(
        name: impl Into<String>,
        location: impl Into<Location>,
        text: impl Into<String>,
    ) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            location: location.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
        })
    }

    /// Lines and columns count from 1, and columns and widths count characters.
    pub fn at(self: &Arc<Self>, line: usize, column: usize, width: usize) -> Position {
        let [line, column, width] =
            [line, column, width].map(|count| u32::try_from(count).unwrap_or(u32::MAX));
        Position { file: self.clone(), line, column, width }
    }

    pub fn line(&self, line: usize) -> Option<&str> {
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        self.text[*starts.get(line.checked_sub(1)?)?..].lines().next()
    }
}

/// Turns rising offsets into positions in one pass, as a whole file may be one line.
pub struct Cursor<'a> {
    file: &'a Arc<File>,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(file: &'a Arc<File>) -> Self {
        Self { file, offset: 0, line: 1, column: 1 }
    }

    pub fn advance(&mut self, to: usize, width: usize) -> Position {
        let to = self.file.text.floor_char_boundary(to).max(self.offset);
        let passed = &self.file.text[self.offset..to];
        (self.line, self.column) = match passed.rsplit_once('\n') {
            Some((_, last)) => (self.line + passed.matches('\n').count(), last.chars().count() + 1),
            None => (self.line, self.column + passed.chars().count()),
        };
        self.offset = to;
        self.file.at(self.line, self.column, width)
    }
}

#[derive(Clone)]
pub struct Position {
    pub file: Arc<File>,
    pub line: u32,
    pub column: u32,
    pub width: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file.name, self.line, self.column)
    }
}

impl fmt::Debug for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
