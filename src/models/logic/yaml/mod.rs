//! Reads a tree from a case file.

pub mod blocks;
pub mod gates;
pub mod parts;
