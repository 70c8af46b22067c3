//! Input as text with positions, and the findings that point into it.

mod attachment;
mod finding;
pub mod output;
mod position;
pub mod table;
pub mod text;
pub mod yaml;

pub use attachment::{Attachment, hexadecimal, sha256};
pub use finding::{Finding, Findings, Severity, nearest};
pub use position::{File, Position};
