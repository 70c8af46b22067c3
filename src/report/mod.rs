//! Reports.

pub mod figure;
