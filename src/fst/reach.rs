//! Which states the start reaches, and which reach an end.
//!
//! A search jumps about, and on a large machine misses the cache at every state. A few passes in
//! the order of the states settle most machines, so they come first, and a search ends the rest.

use std::ops::Range;

use super::{Fst, State};
use crate::tropical::INF;

const MOST_PASSES: usize = 8;

const SEEN: u8 = 1;
const FOLLOWED: u8 = 2;

impl Fst {
    /// By state, whether the start reaches it.
    pub(crate) fn reached_states(&self) -> Vec<bool> {
        let mut marks = vec![0; self.num_states()];
        self.start().into_iter().for_each(|start| marks[start as usize] = SEEN);
        let mut pass = || {
            let mut has_changed = false;
            for block in self.blocks() {
                has_changed |= self.follow_seen(block, &mut marks);
            }
            has_changed
        };
        if (0..MOST_PASSES).all(|_| pass()) {
            let seen = self.states().filter(|&state| marks[state as usize] != 0);
            return self.digraph(|_, _| true).reachable(seen);
        }
        marks.into_iter().map(|mark| mark != 0).collect()
    }

    #[inline(never)]
    fn follow_seen(&self, block: Range<State>, marks: &mut [u8]) -> bool {
        let mut has_changed = false;
        for state in block {
            if marks[state as usize] == SEEN {
                marks[state as usize] |= FOLLOWED;
                has_changed = true;
                for arc in self.arcs_from(state) {
                    marks[arc.target as usize] |= if arc.weight < INF { SEEN } else { 0 };
                }
            }
        }
        has_changed
    }

    /// By state, whether it reaches a final state.
    pub(crate) fn live_states(&self) -> Vec<bool> {
        let mut is_alive = Vec::from_iter(self.final_weights().iter().map(|&weight| weight < INF));
        let mut pass = || {
            let mut has_changed = false;
            for block in self.blocks().rev() {
                has_changed |= self.revive(block, &mut is_alive);
            }
            has_changed
        };
        if (0..MOST_PASSES).all(|_| pass()) {
            let alive = self.states().filter(|&state| is_alive[state as usize]);
            return self.reversed_digraph().reachable(alive);
        }
        is_alive
    }

    #[inline(never)]
    fn revive(&self, block: Range<State>, is_alive: &mut [bool]) -> bool {
        let mut has_changed = false;
        for state in block.rev() {
            if !is_alive[state as usize] {
                let mut leads_on = false;
                for arc in self.arcs_from(state) {
                    leads_on |= is_alive[arc.target as usize] & (arc.weight < INF);
                }
                is_alive[state as usize] = leads_on;
                has_changed |= leads_on;
            }
        }
        has_changed
    }
}
