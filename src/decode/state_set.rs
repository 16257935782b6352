//! A set of states that lists its members in ascending order without sorting.

use crate::fst::State;

/// A bit for each state, and a bit for each word of those, so that a sparse set is quick to list.
#[derive(Clone, Debug)]
pub(super) struct StateSet {
    words: Vec<u64>,
    occupied: Vec<u64>,
}

impl StateSet {
    pub fn new(states: usize) -> Self {
        Self { words: vec![0; states.div_ceil(64)], occupied: vec![0; states.div_ceil(64 * 64)] }
    }

    #[inline(always)]
    pub fn insert(&mut self, state: State) {
        self.words[state as usize >> 6] |= 1 << (state & 63);
        self.occupied[state as usize >> 12] |= 1 << (state >> 6 & 63);
    }

    #[inline(always)]
    pub fn contains(&self, state: State) -> bool {
        self.words[state as usize >> 6] >> (state & 63) & 1 == 1
    }

    #[inline(always)]
    pub fn for_each(&self, visit: impl FnMut(State)) {
        self.for_each_shared(self, visit);
    }

    /// The members that `other` has too.
    #[inline(always)]
    pub fn for_each_shared(&self, other: &Self, mut visit: impl FnMut(State)) {
        for (group, (&own, &others)) in self.occupied.iter().zip(&other.occupied).enumerate() {
            for word in ones(own & others).map(|bit| group << 6 | bit as usize) {
                for bit in ones(self.words[word] & other.words[word]) {
                    visit((word as State) << 6 | bit);
                }
            }
        }
    }

    pub fn clear(&mut self) {
        for (group, occupied) in self.occupied.iter_mut().enumerate() {
            for bit in ones(std::mem::take(occupied)) {
                self.words[group << 6 | bit as usize] = 0;
            }
        }
    }
}

#[inline(always)]
fn ones(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(bit)
    })
}
