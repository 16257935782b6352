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

    #[inline]
    pub fn insert(&mut self, state: State) {
        self.words[state as usize >> 6] |= 1 << (state & 63);
        self.occupied[state as usize >> 12] |= 1 << (state >> 6 & 63);
    }

    #[inline]
    pub fn contains(&self, state: State) -> bool {
        self.words[state as usize >> 6] >> (state & 63) & 1 == 1
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(State)) {
        for (group, &occupied) in (0..).zip(&self.occupied) {
            for word in ones(occupied).map(|bit| group << 6 | bit) {
                ones(self.words[word as usize]).for_each(|bit| visit(word << 6 | bit));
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

#[inline]
fn ones(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(bit)
    })
}
