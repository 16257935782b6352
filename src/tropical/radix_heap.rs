//! A priority queue for Dijkstra, whose keys never fall below the last one taken.
//!
//! It only appends and scans, so on large graphs it misses the cache far less than a binary heap.

pub(super) struct RadixHeap {
    /// Bucket i holds the keys that first differ from `last` in bit i − 1.
    buckets: [Vec<(u64, u32)>; 65],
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

    #[inline(never)]
    pub fn pop(&mut self) -> Option<(u64, u32)> {
        let lowest = self.buckets.iter().position(|bucket| !bucket.is_empty())?;
        if lowest > 0 && self.buckets[lowest].len() == 1 {
            self.last = self.buckets[lowest][0].0;
            return self.buckets[lowest].pop();
        }
        if lowest > 0 {
            let mut spread = std::mem::take(&mut self.buckets[lowest]);
            self.last = spread.iter().fold(u64::MAX, |least, &(key, _)| least.min(key));
            for &(key, node) in &spread {
                self.push(key, node);
            }
            spread.clear();
            self.buckets[lowest] = spread;
        }
        self.buckets[0].pop()
    }
}
