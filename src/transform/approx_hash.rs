//! Hashing for keys that contain a weight, where weights that agree to 1e-6 count as equal.
//!
//! OpenFst quantizes weights before it hashes them. Here no weight is rounded. Instead the number
//! line is cut into buckets, and a lookup tries both the weight's own bucket and the nearer
//! neighbouring one.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

/// The largest difference at which determinization and minimization treat two weights as equal.
pub(super) const WEIGHT_TOLERANCE: f64 = 1e-6;

/// Returns whether two weights agree within [`WEIGHT_TOLERANCE`]. Two infinite weights agree.
#[inline(always)]
pub(super) fn approx_equal(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= WEIGHT_TOLERANCE
}

/// Returns the hashes of a key for the bucket of `value` and for the nearer neighbouring bucket.
/// `exact_part` has already hashed the fields of the key that must match exactly.
///
/// The caller inserts the key under the first hash. Any key that was inserted with a value within
/// `tolerance` of `value` is then under one of the two hashes.
#[inline(always)]
pub(super) fn approx_hashes(exact_part: FxHasher, value: f64, tolerance: f64) -> [u32; 2] {
    // A bucket is four tolerances wide, so a value within one tolerance of `value` cannot lie in
    // the farther neighbour.
    let position = value / (4.0 * tolerance);
    let bucket = position.floor();
    let neighbour = if position - bucket < 0.5 { bucket - 1.0 } else { bucket + 1.0 };
    [bucket, neighbour].map(|bucket| {
        let mut hasher = exact_part.clone();
        // Adding 0.0 turns −0.0 into 0.0. The bytes are swapped because the low bits of a float
        // that holds a whole number are all 0.
        (bucket + 0.0).to_bits().swap_bytes().hash(&mut hasher);
        hasher.finish() as u32
    })
}

/// A hash table of `(hash, id)` pairs. The caller stores the keys, computes their hashes and
/// compares them.
#[derive(Default)]
pub(super) struct HashIndex(hashbrown::HashTable<(u32, u32)>);

/// Repeats a 32-bit hash in both halves of a `u64`, because `hashbrown` uses both the highest and
/// the lowest bits.
#[inline(always)]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl HashIndex {
    pub fn with_capacity(count: usize) -> Self {
        Self(hashbrown::HashTable::with_capacity(count))
    }

    /// Returns the first id that is stored under one of `hashes` and that `is_match` accepts.
    #[inline(always)]
    pub fn find(&self, hashes: &[u32], is_match: impl Fn(u32) -> bool) -> Option<u32> {
        hashes.iter().find_map(|&hash| {
            self.0
                .find(widen(hash), |&(stored_hash, id)| stored_hash == hash && is_match(id))
                .map(|&(_, id)| id)
        })
    }

    /// Stores an id under `hash`, without checking for duplicates.
    pub fn insert(&mut self, hash: u32, id: u32) {
        self.0.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
    }
}
