//! What a result shows to a reader, as plain data: tables, plots and diagrams.
//!
//! Models describe these and `report` draws them, so neither knows the other. All text is plain.

mod diagram;
mod plot;

pub use diagram::{Diagram, Direction, Edge, Node, Shape};
pub use plot::{Axis, Bar, Bars, Mark, Plot, Series, Style, nines};

/// One block of a report or of a command's output.
#[derive(Clone, Debug)]
pub enum Exhibit {
    /// A paragraph.
    Text(String),
    Table(Table),
    Plot(Plot),
    Bars(Bars),
    Diagram(Diagram),
}

/// Rows of text under a header. Figures are already rounded, each to its safe side.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: impl Into<String>, columns: &[&str]) -> Self {
        let columns = columns.iter().map(|&name| name.into()).collect();
        Self { title: title.into(), columns, rows: Vec::new() }
    }

    pub fn with<Row: IntoIterator<Item: Into<String>>>(
        mut self,
        rows: impl Iterator<Item = Row>,
    ) -> Self {
        rows.for_each(|row| self.row(row));
        self
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }
}
