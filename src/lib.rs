//! Safety cases as YAML in git.

mod assess;
mod belief;
mod case;
mod cli;
mod evidence;
mod exchange;
mod exhibit;
mod models;
mod progress;
mod report;
mod solve;
mod source;
mod units;
mod value;

pub use cli::run;
