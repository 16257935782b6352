//! A set of states that lists its members in ascending order without sorting. The decoder uses it
//! for the states that are active in a frame.

use crate::fst::State;

/// A two-level bit set. The upper level lets iteration skip empty words, so a set with few members
/// is fast to list and to clear.
#[derive(Clone, Debug)]
pub(super) struct StateSet {
    /// One bit for each state, 64 to a word.
    words: Vec<u64>,
    /// One bit for each entry of `words`, which is set if that word is not zero. A group is the 64
    /// words that share one entry here.
    occupied: Vec<u64>,
}

impl StateSet {
    /// Creates an empty set that can hold the states below `num_states`.
    pub fn new(num_states: usize) -> Self {
        Self {
            words: vec![0; num_states.div_ceil(64)],
            occupied: vec![0; num_states.div_ceil(64 * 64)],
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, state: State) {
        // `>> 6` divides by 64, `& 63` takes the remainder, and `>> 12` divides by 64 · 64.
        self.words[state as usize >> 6] |= 1 << (state & 63);
        self.occupied[state as usize >> 12] |= 1 << (state >> 6 & 63);
    }

    #[inline(always)]
    pub fn contains(&self, state: State) -> bool {
        self.words[state as usize >> 6] >> (state & 63) & 1 == 1
    }

    /// Calls `visit` on each member, in ascending order.
    #[inline(always)]
    pub fn for_each(&self, visit: impl FnMut(State)) {
        self.for_each_in_both(self, visit);
    }

    /// Calls `visit` on each state that is in both sets, in ascending order.
    #[inline(always)]
    pub fn for_each_in_both(&self, other: &Self, mut visit: impl FnMut(State)) {
        for (group, (&left, &right)) in self.occupied.iter().zip(&other.occupied).enumerate() {
            for word in set_bits(left & right).map(|bit| group << 6 | bit as usize) {
                for bit in set_bits(self.words[word] & other.words[word]) {
                    visit((word as State) << 6 | bit);
                }
            }
        }
    }

    pub fn clear(&mut self) {
        for (group, occupied) in self.occupied.iter_mut().enumerate() {
            for bit in set_bits(std::mem::take(occupied)) {
                self.words[group << 6 | bit as usize] = 0;
            }
        }
    }
}

/// Returns the positions of a word's 1 bits, lowest first.
#[inline(always)]
fn set_bits(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        // Clear the lowest 1 bit.
        word &= word - 1;
        Some(bit)
    })
}
