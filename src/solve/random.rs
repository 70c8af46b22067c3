//! Seeded random streams.

use rand::SeedableRng;
use sha2::{Digest, Sha256};

/// The generator behind all sampling. Its output is fixed by its published algorithm.
pub type Stream = rand_xoshiro::Xoshiro256PlusPlus;

/// The stream for one named purpose, so that adding a quantity or a thread moves no other draw.
pub fn stream(seed: u64, name: &str) -> Stream {
    Stream::from_seed(
        Sha256::new().chain_update(seed.to_le_bytes()).chain_update(name).finalize().into(),
    )
}
