//! The state table of composition, which gives an id to each tuple of two states and a filter
//! state. Ids are assigned from 0, in the order in which the tuples are first seen.

use rustc_hash::FxHashMap;

use crate::fst::{Fst, State};

/// A state of the composition: a state of each operand, and the composition filter's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StateTuple {
    pub first: State,
    pub second: State,
    /// Whether the sequence filter forbids the first machine's ε moves. Once the second machine has
    /// moved alone, the first may not move alone until both have moved together. So ε moves are
    /// taken in one order only.
    pub is_first_blocked: bool,
}

/// A place in the table for one tuple. The slot's position gives the larger machine's state.
#[derive(Clone, Copy)]
struct Slot {
    /// The rest of the tuple, as [`ComposeStateTable::split`] packs it, or [`EMPTY`].
    key: u32,
    /// The tuple's state id in the composition.
    id: State,
}

/// The key of an unused slot.
const EMPTY: u32 = u32::MAX;

/// A two-way map between tuples and state ids.
///
/// A state of the larger machine seldom occurs in more than two tuples. So each such state has two
/// slots in an array, and only its further tuples need a hash table.
pub(super) struct ComposeStateTable {
    /// The tuple of each state id.
    pub tuples: Vec<StateTuple>,
    /// Whether the first machine has at least as many states as the second.
    is_first_larger: bool,
    /// The first two tuples of each state of the larger machine.
    slots: Vec<[Slot; 2]>,
    /// The ids of the tuples that found both slots taken.
    overflow: FxHashMap<(State, u32), State>,
}

impl ComposeStateTable {
    pub fn new(first: &Fst, second: &Fst) -> Self {
        Self {
            tuples: Vec::new(),
            is_first_larger: first.num_states() >= second.num_states(),
            slots: vec![
                [Slot { key: EMPTY, id: 0 }; 2];
                first.num_states().max(second.num_states())
            ],
            overflow: FxHashMap::default(),
        }
    }

    /// Returns the tuple's state in the larger machine, and a key for the rest of the tuple. The
    /// key holds the smaller machine's state, with the filter state in its lowest bit.
    #[inline(always)]
    fn split(&self, tuple: StateTuple) -> (State, u32) {
        let (larger, smaller) = if self.is_first_larger {
            (tuple.first, tuple.second)
        } else {
            (tuple.second, tuple.first)
        };
        (larger, smaller << 1 | u32::from(tuple.is_first_blocked))
    }

    /// Loads the tuple's slots into the CPU cache. The result only serves to keep the compiler from
    /// dropping the read.
    #[inline(always)]
    pub fn prefetch(&self, tuple: StateTuple) -> u32 {
        self.slots[self.split(tuple).0 as usize][0].key
    }

    /// Returns the tuple's state id, and assigns the next free id to a new tuple.
    #[inline(always)]
    pub fn find_or_add(&mut self, tuple: StateTuple) -> State {
        let (state, key) = self.split(tuple);
        let next_id = self.tuples.len() as State;
        let [first_slot, second_slot] = &mut self.slots[state as usize];
        let slot =
            if first_slot.key == key || first_slot.key == EMPTY { first_slot } else { second_slot };
        if slot.key == EMPTY {
            *slot = Slot { key, id: next_id };
        }
        let id = match slot.key == key {
            true => slot.id,
            false => *self.overflow.entry((state, key)).or_insert(next_id),
        };
        if id == next_id {
            self.tuples.push(tuple);
        }
        id
    }
}
