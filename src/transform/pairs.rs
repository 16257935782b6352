//! The states of a composition, numbered as they are met.

use rustc_hash::FxHashMap;

use crate::fst::{Fst, State};

/// A state of the composition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub first: State,
    pub second: State,
    /// The ε-filter's state. Once the second machine has moved alone, the first may not until both
    /// have moved together, so that ε moves are taken in one order only.
    pub is_first_held: bool,
}

/// The other state of a pair with the filter's, and the pair's number.
type Seat = (u32, State);
const EMPTY: u32 = u32::MAX;

/// A state of the larger machine seldom has more than two partners, so those need no hashing.
pub(super) struct Pairs {
    pub in_order: Vec<Pair>,
    is_first_larger: bool,
    seats: Vec<[Seat; 2]>,
    others: FxHashMap<(State, u32), State>,
}

impl Pairs {
    pub fn new(first: &Fst, second: &Fst) -> Self {
        Self {
            in_order: Vec::new(),
            is_first_larger: first.num_states() >= second.num_states(),
            seats: vec![[(EMPTY, 0); 2]; first.num_states().max(second.num_states())],
            others: FxHashMap::default(),
        }
    }

    #[inline(always)]
    fn key(&self, pair: Pair) -> (State, u32) {
        let (larger, smaller) = if self.is_first_larger {
            (pair.first, pair.second)
        } else {
            (pair.second, pair.first)
        };
        (larger, smaller << 1 | u32::from(pair.is_first_held))
    }

    /// As [`Fst::touch`], for the seats of a pair.
    #[inline(always)]
    pub fn touch(&self, pair: Pair) -> u32 {
        self.seats[self.key(pair).0 as usize][0].0
    }

    /// The next number if it is new.
    #[inline(always)]
    pub fn number_of(&mut self, pair: Pair) -> State {
        let ((state, partner), next) = (self.key(pair), self.in_order.len() as State);
        let [near, far] = &mut self.seats[state as usize];
        let seat = if near.0 == partner || near.0 == EMPTY { near } else { far };
        if seat.0 == EMPTY {
            *seat = (partner, next);
        }
        let number = match seat.0 == partner {
            true => seat.1,
            false => *self.others.entry((state, partner)).or_insert(next),
        };
        if number == next {
            self.in_order.push(pair);
        }
        number
    }
}
