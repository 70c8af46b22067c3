//! Results against one input.

use super::Assessment;
use crate::exhibit::Exhibit;
use crate::source::Findings;

impl Assessment {
    /// The sweeps that the case names, for its report.
    pub fn sweep_exhibits(&self, _findings: &mut Findings) -> Vec<Exhibit> {
        Vec::new()
    }
}
