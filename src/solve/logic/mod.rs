//! Boolean structure functions, solved exactly.
//!
//! A [`Formula`] is simplified and split into modules that share no event. Each module becomes a
//! decision diagram, and together they are a [`Structure`], from which every measure is read.

mod bdd;
mod budget;
mod chance;
mod dominators;
mod formula;
mod importance;
mod lifetime;
mod module;
mod network;
mod order;
mod race;
mod sets;
mod simplify;
mod structure;
mod table;
#[cfg(test)]
mod tests;
mod wide;

pub use budget::{Budget, TooLarge};
pub use chance::Chance;
pub use formula::{Formula, Signal};
pub use importance::Importance;
pub use lifetime::{Life, mean_life};
pub use network::Network;
pub use sets::MinimalSets;
pub use structure::Structure;
