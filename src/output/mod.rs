//! Prints a verdict. Decides nothing.

pub mod dot;
pub mod explain;
pub mod json;
pub mod junit;
pub mod pattern;
pub mod report;
pub mod sarif;
pub mod tables;
pub mod terminal;
pub mod words;
