//! Models: logic.

use crate::case::Kind;

pub const KINDS: &[&Kind] = &[];
