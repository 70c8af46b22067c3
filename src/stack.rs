//! Runs work on stacks of our own. Windows gives the main thread 1 MiB, which a sum of 999 terms
//! nearly fills, and a program that calls the library may have less.

/// Pages that are not reached cost nothing.
const BYTES: usize = 16 << 20;

/// What `work` does in parallel gets such stacks too. Each call has threads of its own, since a
/// thread that took up another call while it waited could need a lock that it holds.
pub fn with_room<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().stack_size(BYTES).build() {
        Ok(threads) => threads.install(work),
        Err(_) => work(),
    }
}
