//! The fast path for minimization: classes guessed from a hash of each state's future, then proved.
//!
//! States with one future have one hash, so the guess never parts what belongs together. If each
//! state then agrees with the first of its class, arc for arc, it joins nothing wrongly either.

use std::ops::Range;

use super::Progress;
use super::nearness::Index;
use crate::Result;
use crate::fst::{Fst, State};

/// Each round looks one arc further ahead.
const ROUNDS_BETWEEN_PROOFS: usize = 14;
const MOST_PROOFS: usize = 3;

pub(super) struct Futures<'a> {
    pub fst: &'a Fst,
    /// By arc, and by state: the same number for the same labels and weight.
    pub arc_kinds: &'a [u32],
    pub final_kinds: &'a [u32],
}

#[inline(always)]
fn mixed(kind: u32, hash: u64) -> u64 {
    let spread = (hash ^ u64::from(kind)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29).wrapping_add(1)
}

impl Futures<'_> {
    /// By state. Nothing if some futures differ only far ahead.
    pub fn classes(&self, progress: &mut Progress) -> Result<Option<Vec<u32>>> {
        let mut hashes = Vec::from_iter(self.final_kinds.iter().map(|&kind| mixed(kind, 0)));
        let mut next = hashes.clone();
        for round in 1..=MOST_PROOFS * ROUNDS_BETWEEN_PROOFS {
            self.fst.blocks().for_each(|block| self.look_ahead(block, &hashes, &mut next));
            std::mem::swap(&mut hashes, &mut next);
            // A wrong guess must leave the limit on work to Hopcroft's algorithm, so none is counted.
            progress.report(round as f64 / (2 * MOST_PROOFS * ROUNDS_BETWEEN_PROOFS) as f64)?;
            if round % ROUNDS_BETWEEN_PROOFS == 0 {
                let firsts = self.firsts_alike(&hashes);
                if self.fst.blocks().all(|block| self.agree(block, &firsts)) {
                    return Ok(Some(firsts));
                }
            }
        }
        Ok(None)
    }

    #[inline(never)]
    fn look_ahead(&self, block: Range<State>, hashes: &[u64], next: &mut [u64]) {
        let arcs = &self.fst.0.arcs;
        for state in block {
            let mut sum = hashes[state as usize];
            // A sum, so that the order of the arcs does not count.
            for at in arcs.range(state) {
                let ahead = hashes[arcs.items()[at].target as usize];
                sum = sum.wrapping_add(mixed(self.arc_kinds[at], ahead));
            }
            next[state as usize] = sum;
        }
    }

    /// By state, the first that has its hash.
    fn firsts_alike(&self, hashes: &[u64]) -> Vec<State> {
        let mut index = Index::with_capacity(hashes.len());
        Vec::from_iter(self.fst.states().map(|state| first_alike(&mut index, hashes, state)))
    }

    #[inline(never)]
    fn agree(&self, block: Range<State>, firsts: &[State]) -> bool {
        let arcs = &self.fst.0.arcs;
        let step = |at: usize| (self.arc_kinds[at], firsts[arcs.items()[at].target as usize]);
        let sorted_steps = |state| {
            let mut steps = Vec::from_iter(arcs.range(state).map(step));
            steps.sort_unstable();
            steps
        };
        block.filter(|&state| firsts[state as usize] != state).all(|state| {
            let first = firsts[state as usize];
            self.final_kinds[state as usize] == self.final_kinds[first as usize]
                && (arcs.range(state).map(step).eq(arcs.range(first).map(step))
                    || sorted_steps(state) == sorted_steps(first))
        })
    }
}

#[inline(never)]
fn first_alike(index: &mut Index, hashes: &[u64], state: State) -> State {
    let hash = hashes[state as usize];
    let short = (hash >> 32) as u32;
    index.find(&[short], |other| hashes[other as usize] == hash).unwrap_or_else(|| {
        index.insert(short, state);
        state
    })
}
