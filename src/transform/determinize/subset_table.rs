//! The state table of determinization, which gives a state id to each distinct subset.
//!
//! An old state belongs to the operand, and a new state to the result. A subset is a list of old
//! states, each with a residual weight and a residual output. Two subsets count as the same if
//! their states and outputs are equal and their weights agree to 1e-6.

use std::hash::Hash;

use rustc_hash::FxHasher;

use super::residual_output::ResidualOutput;
use crate::fst::State;
use crate::transform::approx_hash::{HashIndex, WEIGHT_TOLERANCE, approx_equal, approx_hashes};
use crate::tropical::digraph::Groups;

/// One member of a subset.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Element {
    /// The residual weight: the cost of the best path to this old state, minus the least such cost
    /// in the subset. It is always finite.
    pub weight: f64,
    /// The old state, or [`ENDED`].
    state: State,
    /// The output that the path has written and the new machine has not yet written.
    pub residual_output: ResidualOutput,
}

/// Stands in for the old state once the path has taken its final weight, and only its residual
/// output remains to be written.
const ENDED: State = State::MAX;

impl Element {
    #[inline(always)]
    pub(super) fn new(state: State, weight: f64, residual_output: ResidualOutput) -> Self {
        Self { weight, state, residual_output }
    }

    /// Returns an element for a path that has ended, but still has `residual_output` to write.
    pub(super) fn ended(residual_output: ResidualOutput) -> Self {
        Self::new(ENDED, 0.0, residual_output)
    }

    /// Returns the old state, or `None` if the path has ended.
    #[inline(always)]
    pub fn state(&self) -> Option<State> {
        (self.state != ENDED).then_some(self.state)
    }
}

/// A two-way map between subsets and the ids of new states.
pub(super) struct SubsetTable {
    /// The subset of each new state, sorted by old state.
    pub subsets: Groups<Element>,
    /// Finds by hash the subsets that `singletons` does not cover.
    index: HashIndex,
    /// For each old state, the id of the subset that holds only that state, with an empty residual
    /// output. Most subsets are of this kind, and they need no hashing.
    singletons: Vec<Option<State>>,
}

impl SubsetTable {
    pub fn new(num_old_states: usize) -> Self {
        Self {
            subsets: Groups::new(),
            index: HashIndex::default(),
            singletons: vec![None; num_old_states],
        }
    }

    /// Loads into the CPU cache what [`Self::find_or_add`] will read for an old state. The result
    /// only serves to keep the compiler from dropping the read.
    #[inline(always)]
    pub fn prefetch(&self, state: State) -> u32 {
        self.singletons[state as usize].unwrap_or(0)
    }

    /// Returns the subset's state id, and assigns the next free id to a new subset.
    #[inline(always)]
    pub fn find_or_add(&mut self, subset: &[Element]) -> State {
        let next_id = self.subsets.len() as State;
        let id = match *subset {
            [Element { state, residual_output: ResidualOutput::EMPTY, .. }] if state != ENDED => {
                *self.singletons[state as usize].get_or_insert(next_id)
            }
            _ => self.find_or_index(subset, next_id),
        };
        if id == next_id {
            self.subsets.push_group(subset.iter().copied());
        }
        id
    }

    /// Returns the id of a matching subset. If there is none, enters `next_id` in the index and
    /// returns it.
    ///
    /// States and outputs are hashed exactly. The weights need only agree within a tolerance, so
    /// they are reduced to one weighted sum, which is hashed approximately.
    fn find_or_index(&mut self, subset: &[Element], next_id: State) -> State {
        // Multiples of this number have fractional parts that spread evenly over [0, 1).
        const INVERSE_GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
        let mut hasher = FxHasher::default();
        let mut weighted_sum = 0.0;
        let mut factor = 0.0f64;
        for element in subset {
            (element.state, element.residual_output).hash(&mut hasher);
            // Each position has a different coefficient, so that subsets whose weights have the
            // same plain sum still hash differently. No coefficient exceeds 1, so the sums of
            // matching subsets differ by at most the tolerance times their length.
            factor = (factor + INVERSE_GOLDEN_RATIO).fract();
            weighted_sum += element.weight * (0.5 + 0.5 * factor * factor);
        }
        let hashes = approx_hashes(hasher, weighted_sum, WEIGHT_TOLERANCE * subset.len() as f64);
        let is_same = |(a, b): (&Element, &Element)| {
            (a.state, a.residual_output) == (b.state, b.residual_output)
                && approx_equal(a.weight, b.weight)
        };
        let is_match = |id| {
            let stored = self.subsets.of(id);
            stored.len() == subset.len() && stored.iter().zip(subset).all(is_same)
        };
        self.index.find(&hashes, is_match).unwrap_or_else(|| {
            self.index.insert(hashes[0], next_id);
            next_id
        })
    }
}
