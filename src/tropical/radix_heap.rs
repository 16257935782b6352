//! A radix heap: a monotone priority queue for Dijkstra's algorithm. A pushed key must be no less
//! than the last key that was popped. Each entry moves between buckets at most 64 times.
//!
//! The heap only appends to and scans arrays, so on large graphs it misses the cache far less often
//! than a binary heap.

pub(super) struct RadixHeap {
    /// Pairs of a key and a node. Bucket 0 holds the keys that equal `last`. Bucket i holds the
    /// keys whose highest bit that differs from `last` is bit i − 1.
    buckets: [Vec<(u64, u32)>; 65],
    /// The last key that was popped.
    last: u64,
}

impl RadixHeap {
    pub fn new() -> Self {
        Self { buckets: std::array::from_fn(|_| Vec::new()), last: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, key: u64, node: u32) {
        self.buckets[(u64::BITS - (key ^ self.last).leading_zeros()) as usize].push((key, node));
    }

    /// Removes and returns the least key with its node, or `None` if the heap is empty. It is never
    /// inlined, because browsers switch to a function's optimised code only at its next call.
    #[inline(never)]
    pub fn pop(&mut self) -> Option<(u64, u32)> {
        let lowest = self.buckets.iter().position(|bucket| !bucket.is_empty())?;
        // A lone entry is the least, and needs no redistribution.
        if lowest > 0 && self.buckets[lowest].len() == 1 {
            self.last = self.buckets[lowest][0].0;
            return self.buckets[lowest].pop();
        }
        if lowest > 0 {
            // Make the bucket's least key the new `last`, which moves all its entries to lower
            // buckets.
            let mut entries = std::mem::take(&mut self.buckets[lowest]);
            self.last = entries.iter().fold(u64::MAX, |least, &(key, _)| least.min(key));
            for &(key, node) in &entries {
                self.push(key, node);
            }
            entries.clear();
            self.buckets[lowest] = entries;
        }
        self.buckets[0].pop()
    }
}
