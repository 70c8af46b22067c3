//! The Open-PSA Model Exchange Format.

mod reader;
mod writer;

pub use reader::read;
pub use writer::write;
