//! The vectors found so far, each with the number of its new state.

use std::hash::Hash;

use rustc_hash::FxHasher;

use super::owed::Owed;
use crate::fst::State;
use crate::transform::nearness::{Index, NEAR, are_near, hashes};
use crate::tropical::digraph::Groups;

/// A finite entry of a vector.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub weight: f64,
    state: State,
    pub owed: Owed,
}

/// The path has ended, and has only its output to finish.
const ENDED: State = State::MAX;

impl Entry {
    #[inline(always)]
    pub(super) fn new(state: State, weight: f64, owed: Owed) -> Self {
        Self { weight, state, owed }
    }

    pub(super) fn ended(owed: Owed) -> Self {
        Self::new(ENDED, 0.0, owed)
    }

    #[inline(always)]
    pub fn state(&self) -> Option<State> {
        (self.state != ENDED).then_some(self.state)
    }
}

pub(super) struct Vectors {
    /// Each ascends by state.
    pub entries: Groups<Entry>,
    index: Index,
    /// By old state, the vector that has it alone and owes nothing. Most vectors are such.
    alone: Vec<Option<State>>,
}

impl Vectors {
    pub fn new(old_states: usize) -> Self {
        Self { entries: Groups::new(), index: Index::default(), alone: vec![None; old_states] }
    }

    /// Reads what [`Self::number_of`] will need for an old state, ahead of time.
    #[inline(always)]
    pub fn touch(&self, state: State) -> u32 {
        self.alone[state as usize].unwrap_or(0)
    }

    /// The next number if it is new.
    #[inline(always)]
    pub fn number_of(&mut self, vector: &[Entry]) -> State {
        let next = self.entries.len() as State;
        let number = match *vector {
            [Entry { state, owed: Owed::NOTHING, .. }] if state != ENDED => {
                *self.alone[state as usize].get_or_insert(next)
            }
            _ => self.find_or_file(vector, next),
        };
        if number == next {
            self.entries.push_group(vector.iter().copied());
        }
        number
    }

    fn find_or_file(&mut self, vector: &[Entry], next: State) -> State {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let (mut hasher, mut blend, mut factor) = (FxHasher::default(), 0.0, 0.0f64);
        for entry in vector {
            (entry.state, entry.owed).hash(&mut hasher);
            // Factors that differ keep vectors with the same sum apart. None is above 1.
            factor = (factor + GOLDEN).fract();
            blend += entry.weight * (0.5 + 0.5 * factor * factor);
        }
        let hashes = hashes(hasher, blend, NEAR * vector.len() as f64);
        let is_same = |(a, b): (&Entry, &Entry)| {
            (a.state, a.owed) == (b.state, b.owed) && are_near(a.weight, b.weight)
        };
        let is_it = |known| {
            let known = self.entries.of(known);
            known.len() == vector.len() && known.iter().zip(vector).all(is_same)
        };
        self.index.find(&hashes, is_it).unwrap_or_else(|| {
            self.index.insert(hashes[0], next);
            next
        })
    }
}
