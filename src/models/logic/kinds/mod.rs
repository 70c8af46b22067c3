//! The keys and the measures of each kind.

mod block_diagram;
mod event_tree;
mod fault_tree;

use crate::case::Kind;

pub const KINDS: &[&Kind] = &[&block_diagram::KIND, &fault_tree::KIND, &event_tree::KIND];
