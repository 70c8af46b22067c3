//! Models: timing.

use crate::case::Kind;

pub const KINDS: &[&Kind] = &[];
