//! Remembers where the arcs that write words have led. A search asks for the same word after the
//! same history in frame after frame, and each lookup in the model misses the processor's cache.

use crate::fst::search_space::Pair;

/// The base-2 logarithm of the number of slots.
const SLOT_BITS: u32 = 12;

#[derive(Clone, Copy, Debug)]
struct Slot {
    /// The history and the arc's index.
    key: u64,
    target: Pair,
    weight: f64,
}

/// A direct-mapped cache, in which a new result replaces any other in its slot.
#[derive(Debug)]
pub(super) struct ArcCache(Vec<Slot>);

impl ArcCache {
    pub fn new() -> Self {
        Self(vec![Slot { key: u64::MAX, target: Pair(0), weight: 0.0 }; 1 << SLOT_BITS])
    }

    /// Returns the key of an arc after a history, and the index of its slot.
    #[inline(always)]
    fn place_of(history: u32, arc: u32) -> (u64, usize) {
        let key = u64::from(history) << 32 | u64::from(arc);
        (key, (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize)
    }

    /// Returns the target and the weight of the arc with this index, if they are known.
    #[inline(always)]
    pub fn get(&self, history: u32, arc: u32) -> Option<(Pair, f64)> {
        let (key, index) = Self::place_of(history, arc);
        let slot = &self.0[index];
        (slot.key == key).then_some((slot.target, slot.weight))
    }

    #[inline(always)]
    pub fn put(&mut self, history: u32, arc: u32, (target, weight): (Pair, f64)) {
        let (key, index) = Self::place_of(history, arc);
        self.0[index] = Slot { key, target, weight };
    }
}
