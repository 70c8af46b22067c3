//! Bounds on the time, memory and stack that a decision diagram may take.

/// The node limit was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// How many nodes may be worked out, those of intermediate results and of abandoned orders included.
pub struct Budget<'a> {
    limit: usize,
    spent: usize,
    progress: &'a (dyn Fn(usize) + Sync),
}

impl<'a> Budget<'a> {
    /// Nodes are numbered in 31 bits.
    pub const HIGHEST_LIMIT: usize = 1_000_000_000;

    /// `progress` hears the number of nodes so far.
    pub fn new(limit: usize, progress: &'a (dyn Fn(usize) + Sync)) -> Self {
        Self { limit: limit.min(Self::HIGHEST_LIMIT), spent: 0, progress }
    }

    pub(super) fn left(&self) -> usize {
        self.limit.saturating_sub(self.spent)
    }

    pub(super) fn spend(&mut self, nodes: usize) -> Result<(), TooLarge> {
        self.spent += nodes;
        (self.progress)(self.spent);
        if self.spent > self.limit { Err(TooLarge) } else { Ok(()) }
    }
}

/// Runs `work`, which recurses once or twice for each of `levels`, on a stack that is deep enough.
pub(super) fn with_stack<T: Send>(
    levels: usize,
    work: impl FnOnce() -> Result<T, TooLarge> + Send,
) -> Result<T, TooLarge> {
    // Ample for the frames of an unoptimised build. Pages that are not reached cost nothing.
    const BYTES_PER_LEVEL: usize = 2048;
    const SHALLOW: usize = 100;
    if levels <= SHALLOW {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size((levels + SHALLOW) * BYTES_PER_LEVEL);
        let running = thread.spawn_scoped(scope, work).map_err(|_| TooLarge)?;
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
