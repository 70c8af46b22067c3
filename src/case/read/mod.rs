//! What any part of a case is read with: its keys, and the values and tables under them.

pub(super) mod expect;
pub(super) mod fields;
pub mod filter;
pub(super) mod formula;
pub(super) mod key;
pub(super) mod reader;
pub mod table;
