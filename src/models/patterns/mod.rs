//! Models: patterns.

use crate::case::Kind;

pub const KINDS: &[&Kind] = &[];
