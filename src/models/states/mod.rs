//! Models: states.

use crate::case::Kind;

pub const KINDS: &[&Kind] = &[];
