//! Finds the accessible states (those that the start state reaches) and the coaccessible states
//! (those that reach a final state). Arcs that weigh ∞ are ignored. Both take O(V + E) time.
//!
//! A graph search jumps around in memory, and on a large machine misses the cache at every state. A
//! few linear passes over the states are enough for most machines, so they are tried first. A
//! search finishes the job only if the passes have not converged.
//!
//! A pass makes one call, which is never inlined, for each block of states. The reason is that
//! browsers switch to a function's optimised code only at its next call.

use std::ops::Range;

use super::{Fst, State};
use crate::tropical::INF;

/// The number of linear passes after which a search takes over.
const MAX_PASSES: usize = 8;

/// The bit that marks a state as accessible.
const SEEN: u8 = 1;
/// The bit that marks a state whose arcs have been followed.
const EXPANDED: u8 = 2;

impl Fst {
    /// Returns, for each state, whether it is accessible from the start state.
    pub(crate) fn accessible_states(&self) -> Vec<bool> {
        let mut marks = vec![0; self.num_states()];
        self.start().into_iter().for_each(|start| marks[start as usize] = SEEN);
        let mut pass_changes_marks = || {
            let mut has_changed = false;
            for block in self.state_blocks() {
                has_changed |= self.expand_seen(block, &mut marks);
            }
            has_changed
        };
        let needs_search = (0..MAX_PASSES).all(|_| pass_changes_marks());
        if needs_search {
            let seen = self.states().filter(|&state| marks[state as usize] != 0);
            return self.digraph(|_, _| true).reachable(seen);
        }
        marks.into_iter().map(|mark| mark != 0).collect()
    }

    /// Follows the arcs of each state in `block` that has been seen but not expanded. Returns
    /// whether there was any such state.
    #[inline(never)]
    fn expand_seen(&self, block: Range<State>, marks: &mut [u8]) -> bool {
        let mut has_changed = false;
        for state in block {
            if marks[state as usize] == SEEN {
                marks[state as usize] |= EXPANDED;
                has_changed = true;
                for arc in self.arcs_from(state) {
                    marks[arc.target as usize] |= if arc.weight < INF { SEEN } else { 0 };
                }
            }
        }
        has_changed
    }

    /// Returns, for each state, whether it is coaccessible, which means that it reaches a final
    /// state.
    pub(crate) fn coaccessible_states(&self) -> Vec<bool> {
        let mut is_coaccessible =
            Vec::from_iter(self.final_weights().iter().map(|&weight| weight < INF));
        let mut pass_changes_marks = || {
            let mut has_changed = false;
            for block in self.state_blocks().rev() {
                has_changed |= self.mark_coaccessible(block, &mut is_coaccessible);
            }
            has_changed
        };
        let needs_search = (0..MAX_PASSES).all(|_| pass_changes_marks());
        if needs_search {
            let coaccessible = self.states().filter(|&state| is_coaccessible[state as usize]);
            return self.reversed_digraph().reachable(coaccessible);
        }
        is_coaccessible
    }

    /// Marks each state in `block` that has an arc to a coaccessible state, from the last state to
    /// the first. Returns whether it marked any.
    #[inline(never)]
    fn mark_coaccessible(&self, block: Range<State>, is_coaccessible: &mut [bool]) -> bool {
        let mut has_changed = false;
        for state in block.rev() {
            if !is_coaccessible[state as usize] {
                let mut reaches_final = false;
                for arc in self.arcs_from(state) {
                    reaches_final |= is_coaccessible[arc.target as usize] & (arc.weight < INF);
                }
                is_coaccessible[state as usize] = reaches_final;
                has_changed |= reaches_final;
            }
        }
        has_changed
    }
}
