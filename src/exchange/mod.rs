//! Whole cases to and from other tools.

pub mod gsn2x;
pub mod schema;
pub mod yaml;

/// The hint for a file that is of no format that comes in.
pub const FORMATS: &str = "`import` takes the YAML of gsn2x, which maps ids such as `G1` to elements, \
                           or one Open-PSA model whose name ends in .xml";
