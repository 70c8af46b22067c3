//! Tables, worksheets and test results, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod documents;
mod junit;
mod tables;
mod understanding;
mod worksheets;
