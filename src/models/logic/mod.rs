//! Fault trees, block diagrams and event trees.
//!
//! Each kind reads its YAML or Open-PSA XML into one `Tree`, a set of gates over events that is
//! true when something has failed. A `Study` solves it for the measures that are wanted.

mod block_diagram;
mod blocks;
mod drawing;
mod event_tree;
mod explain;
mod fault_tree;
mod gates;
mod nesting;
mod open_psa;
mod operation;
mod order;
mod parts;
mod request;
mod sawtooth;
mod sequences;
mod study;
mod terms;
mod tree;

pub use open_psa::write as open_psa;

use crate::case::Kind;

pub const KINDS: &[&Kind] = &[&block_diagram::KIND, &fault_tree::KIND, &event_tree::KIND];
