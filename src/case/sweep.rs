//! The sweeps that a case names for its report.

use super::{Case, Shape};
use crate::source::Findings;

pub const SHAPE: Shape = Shape::Any;

pub struct Sweep;

pub(super) fn read(_case: &Case, _findings: &mut Findings) -> Vec<Sweep> {
    Vec::new()
}
