//! `safecase diff`

use super::Ending;
use super::console::Console;
use crate::source::Finding;

#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self, _console: &mut Console) -> Ending {
        Err(Finding::error("usage", "this command is not built yet").into())
    }
}
