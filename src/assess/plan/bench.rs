//! The means of testing, which turn exposure into calendar time.

use super::Plan;
use crate::units::{Amount, Unit};

pub struct Bench {
    /// The numbers of rigs to compare.
    pub rigs: Vec<u32>,
    /// The exposure of one rig per calendar time, for any of the kinds of exposure.
    pub paces: Vec<Amount>,
}

impl Default for Bench {
    fn default() -> Self {
        Self { rigs: vec![1, 2, 4, 8], paces: Vec::new() }
    }
}

impl Bench {
    /// Whether a pace is one for the plan's kind of exposure.
    pub fn suits(pace: Amount, plan: &Plan) -> bool {
        pace.unit.times(Unit::HOURS).matches(plan.tested.unit.exposure())
    }

    /// Exposure per hour on one rig. Time passes round the clock unless a pace says otherwise.
    pub fn pace(&self, plan: &Plan) -> Option<f64> {
        let stated =
            self.paces.iter().find(|&&pace| Self::suits(pace, plan)).map(|pace| pace.value);
        stated.or(plan.tested.unit.is_per_time().then_some(1.0))
    }

    /// The calendar days in which so many rigs gather a credited exposure.
    pub fn days(&self, plan: &Plan, rigs: u32, exposure: f64) -> Option<f64> {
        Some(exposure / (plan.tested.least_credit() * self.pace(plan)? * f64::from(rigs) * 24.0))
    }
}
