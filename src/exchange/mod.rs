//! Whole cases to and from other tools.

pub mod gsn2x;
pub mod schema;
pub mod yaml;
