//! Cases and results to and from other tools.

#[path = "../common/mod.rs"]
mod common;
mod formats;
mod gsn2x;
mod gsn2x_rules;
mod schema;
#[path = "../common/yaml.rs"]
mod yaml;

use yaml::typed;
