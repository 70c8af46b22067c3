//! What testing remains, and what further failures would cost.

use super::Assessment;
use crate::case::Id;
use crate::exhibit::Exhibit;

impl Assessment {
    /// For the preliminary and interim reports: the test plan of a claim's target.
    pub fn plan_exhibits(&self, _claim: Id) -> Vec<Exhibit> {
        Vec::new()
    }

    /// For every report: the verdict on a claim's target under other priors.
    pub fn prior_exhibits(&self, _claim: Id) -> Vec<Exhibit> {
        Vec::new()
    }
}
