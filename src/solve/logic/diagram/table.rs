//! The store under both kinds of decision diagram: unique nodes and a cache of results.

use crate::solve::logic::formula::Signal;

/// The level of the constants, below every variable.
pub const BOTTOM: u32 = u32::MAX;
const FIRST_SIZE: usize = 16;
/// A larger cache costs more in memory traffic than it saves in work.
const LARGEST_CACHE: usize = 1 << 22;

#[derive(Clone, Copy)]
pub struct Node {
    pub level: u32,
    pub high: Signal,
    pub low: Signal,
    /// The next node in the same bucket, or 0.
    next: u32,
}

pub struct Table {
    pub nodes: Vec<Node>,
    buckets: Vec<u32>,
    cache: Vec<[Signal; 3]>,
    /// Results worked out so far. None makes more than one node, so this bounds memory as well as time.
    pub steps: usize,
    /// Operations give up at this many steps, and can be taken up again later.
    pub allowance: usize,
}

fn hash(a: Signal, b: Signal, level: u32) -> usize {
    let key = (u64::from(a.0) << 32 | u64::from(b.0))
        .wrapping_add(u64::from(level).wrapping_mul(0xD6E8_FEB8_6659_FD93));
    ((key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize
}

/// A node's bucket lies near the number of its newer branch. That was mostly just made, so the
/// bucket is in the processor's cache, where a random one would not be.
fn home(high: Signal, low: Signal, level: u32) -> usize {
    const SPREAD: usize = 1 << 14;
    high.node().max(low.node()) + hash(high, low, level) % SPREAD
}

impl Table {
    pub fn new(allowance: usize) -> Self {
        Self {
            nodes: vec![Node { level: BOTTOM, high: Signal::TRUE, low: Signal::TRUE, next: 0 }],
            buckets: vec![0; FIRST_SIZE],
            cache: vec![[Signal::TRUE; 3]; FIRST_SIZE],
            steps: 0,
            allowance,
        }
    }

    #[inline]
    pub fn unique(&mut self, level: u32, high: Signal, low: Signal) -> Signal {
        let bucket = home(high, low, level) & (self.buckets.len() - 1);
        let next = self.buckets[bucket];
        // Chains run from new to old, and a node is newer than its branches.
        let (mut at, newest_branch) = (next as usize, high.node().max(low.node()));
        while at > newest_branch {
            let node = &self.nodes[at];
            if node.high == high && node.low == low && node.level == level {
                return Signal::of(at);
            }
            at = node.next as usize;
        }
        let new = self.nodes.len();
        self.nodes.push(Node { level, high, low, next });
        self.buckets[bucket] = new as u32;
        if new > self.buckets.len() {
            self.grow();
        }
        Signal::of(new)
    }

    #[cold]
    fn grow(&mut self) {
        let size = 4 * self.buckets.len();
        self.buckets = vec![0; size];
        for (at, node) in self.nodes.iter_mut().enumerate().skip(1) {
            let bucket = &mut self.buckets[home(node.high, node.low, node.level) & (size - 1)];
            node.next = std::mem::replace(bucket, at as u32);
        }
    }

    #[inline]
    pub fn recall(&self, a: Signal, b: Signal) -> Option<Signal> {
        let [first, second, result] = self.cache[hash(a, b, 0) & (self.cache.len() - 1)];
        (first == a && second == b).then_some(result)
    }

    /// Counts one step and passes its result on, unless the allowance is spent. `a` is no constant.
    #[inline]
    pub fn remember(&mut self, a: Signal, b: Signal, result: Signal) -> Option<Signal> {
        let size = self.cache.len();
        self.cache[hash(a, b, 0) & (size - 1)] = [a, b, result];

        if self.steps > 2 * size && size < LARGEST_CACHE {
            // An entry belongs in one of its copies, and does no harm in the others.
            self.cache = self.cache.repeat(4);
        }
        self.step().map(|()| result)
    }

    /// None once the allowance is spent.
    #[inline]
    pub fn step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps <= self.allowance).then_some(())
    }
}
