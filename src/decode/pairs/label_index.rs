//! Finds the arcs of a state that read one of a frame's cheap labels, without looking at its other
//! arcs. A state near the start of a word has an arc for nearly every letter, whereas a frame often has
//! only one letter within the beam.
//!
//! A set of labels is a mask in which label n has bit n mod 64. In a large vocabulary, several labels
//! share each bit.

use crate::fst::{Arc, EPSILON, Fst, Label, State};

/// The value of [`IndexedArc::next`] for the last arc of a bit.
const NONE: u32 = 0;

fn bit_of(label: Label) -> u64 {
    1 << (label % 64)
}

/// A copy of an emitting arc, with a bound on its weight.
#[derive(Clone, Copy, Debug)]
pub(super) struct IndexedArc {
    pub arc: Arc,
    /// A lower bound on the arc's weight, plus that of any input-ε arcs that follow it.
    pub least_weight: f32,
    /// The place of the state's next arc whose label has the same bit.
    next: u32,
}

/// The emitting arcs of one state.
#[derive(Clone, Copy, Debug)]
pub(super) struct IndexedState {
    /// The labels that the arcs read.
    labels: u64,
    /// The least [`IndexedArc::least_weight`] of the arcs.
    pub least_weight: f32,
    /// The place of the first arc. Each bit's first arc comes first, in the order of the bits.
    first: u32,
}

impl IndexedState {
    /// Returns the place of the first arc whose label has this bit.
    #[inline(always)]
    fn place_of(self, bit: u64) -> usize {
        (self.first + (self.labels & (bit - 1)).count_ones()) as usize
    }
}

#[derive(Debug)]
pub(super) struct LabelIndex {
    states: Vec<IndexedState>,
    arcs: Vec<IndexedArc>,
    /// The largest number of emitting arcs that leave one state.
    pub max_arcs: usize,
}

impl LabelIndex {
    /// Indexes the emitting arcs.
    pub fn new(fst: &Fst, least_weight: impl Fn(&Arc) -> f32) -> Self {
        let mut states = Vec::with_capacity(fst.num_states());
        let mut arcs = Vec::with_capacity(fst.num_arcs());
        let (mut own_arcs, mut max_arcs) = (Vec::new(), 0);
        for state in fst.states() {
            let mut indexed =
                IndexedState { labels: 0, least_weight: f32::MAX, first: arcs.len() as u32 };
            own_arcs.clear();
            for (_, &arc) in fst.finite_arcs_from(state).filter(|(_, arc)| arc.input != EPSILON) {
                let least_weight = least_weight(&arc);
                own_arcs.push(IndexedArc { arc, least_weight, next: NONE });
                indexed.labels |= bit_of(arc.input);
                if least_weight < indexed.least_weight {
                    indexed.least_weight = least_weight;
                }
            }
            // This makes room for the first arc of each bit.
            arcs.extend_from_slice(&own_arcs[..indexed.labels.count_ones() as usize]);
            let mut placed = 0;
            // Each arc goes in front of those that follow it, so a bit's arcs keep their order.
            for mut arc in own_arcs.iter().copied().rev() {
                let bit = bit_of(arc.arc.input);
                let place = indexed.place_of(bit);
                if placed & bit != 0 {
                    arc.next = arcs.len() as u32;
                    arcs.push(arcs[place]);
                }
                placed |= bit;
                arcs[place] = arc;
            }
            max_arcs = max_arcs.max(own_arcs.len());
            states.push(indexed);
        }
        Self { states, arcs, max_arcs }
    }

    #[inline(always)]
    pub fn state(&self, state: State) -> IndexedState {
        self.states[state as usize]
    }

    #[inline(always)]
    pub fn arc(&self, place: u32) -> &Arc {
        &self.arcs[place as usize].arc
    }

    /// Calls `visit` on each arc of a state whose label is in a set, and on the arc's place.
    #[inline(always)]
    pub fn for_each_arc(&self, state: State, labels: u64, mut visit: impl FnMut(u32, &IndexedArc)) {
        let state = self.state(state);
        let mut remaining = state.labels & labels;
        while remaining != 0 {
            let lowest_bit = remaining & remaining.wrapping_neg();
            remaining ^= lowest_bit;
            let mut place = state.place_of(lowest_bit);
            loop {
                let arc = &self.arcs[place];
                visit(place as u32, arc);
                if arc.next == NONE {
                    break;
                }
                place = arc.next as usize;
            }
        }
    }
}
