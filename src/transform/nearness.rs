//! Finding weights that agree to 1e-6 in a hash table, without rounding them.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

/// Weights this close count as the same in determinization and minimization.
pub(super) const NEAR: f64 = 1e-6;

#[inline(always)]
pub(super) fn are_near(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= NEAR
}

/// Two hashes of a value with what else identifies it. File it under the first. Anything filed with
/// a value within `slack` of this one is then under one of the two.
#[inline(always)]
pub(super) fn hashes(identity: FxHasher, value: f64, slack: f64) -> [u32; 2] {
    let place = value / (4.0 * slack);
    let cell = place.floor();
    let neighbour = if place - cell < 0.5 { cell - 1.0 } else { cell + 1.0 };
    [cell, neighbour].map(|cell| {
        let mut hasher = identity.clone();
        // The low bits of a whole number's float are all 0.
        (cell + 0.0).to_bits().swap_bytes().hash(&mut hasher);
        hasher.finish() as u32
    })
}

/// Numbers things from 0, by hashes that the caller works out.
#[derive(Default)]
pub(super) struct Index(hashbrown::HashTable<(u32, u32)>);

/// The table reads both ends of a hash.
#[inline(always)]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Index {
    pub fn with_capacity(count: usize) -> Self {
        Self(hashbrown::HashTable::with_capacity(count))
    }

    #[inline(always)]
    pub fn find(&self, hashes: &[u32], is_it: impl Fn(u32) -> bool) -> Option<u32> {
        hashes.iter().find_map(|&hash| {
            self.0
                .find(widened(hash), |&(own, number)| own == hash && is_it(number))
                .map(|found| found.1)
        })
    }

    pub fn insert(&mut self, hash: u32, number: u32) {
        self.0.insert_unique(widened(hash), (hash, number), |&(hash, _)| widened(hash));
    }
}
