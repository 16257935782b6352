//! Remembers where the arcs that write words have led. A search asks for the same word after the
//! same history in frame after frame, and each lookup in the model misses the processor's cache.

use crate::fst::EPSILON;
use crate::fst::search_space::{Pair, SearchSpace};

/// The base-2 logarithm of the number of slots.
const SLOT_BITS: u32 = 13;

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

    /// Returns what [`SearchSpace::follow`] does for the arc with this index.
    #[inline(always)]
    pub fn follow(&mut self, space: &SearchSpace, history: u32, index: usize) -> (Pair, f64) {
        let arc = &space.fst.0.arcs.items()[index];
        if arc.output == EPSILON {
            return (Pair::new(history, arc.target), arc.weight);
        }
        let key = u64::from(history) << 32 | index as u64;
        let slot =
            &mut self.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOT_BITS)) as usize];
        if slot.key != key {
            let (target, weight) = space.follow(history, arc);
            *slot = Slot { key, target, weight };
        }
        (slot.target, slot.weight)
    }
}
