//! The `safecase` command.

fn main() {}
