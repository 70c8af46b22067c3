//! Whole cases and results to and from other tools.
