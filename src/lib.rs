//! Safety cases as YAML in git.

mod belief;
mod exhibit;
mod report;
mod solve;
mod source;
mod units;
