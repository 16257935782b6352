//! The fast path for potentials: v ← v ∧ A ⊞ v in place, from the last state to the first.
//!
//! It reads the arcs in order, where Dijkstra misses the cache at every state. Without negative arcs
//! its fixed point is Dijkstra's result to the last bit, since rounding never turns a lesser sum
//! into a greater one.

use std::ops::Range;

use crate::fst::{Fst, State};
use crate::tropical::digraph::{Groups, Sorting};
use crate::tropical::weight::lesser_evenly;

/// So many cost about as much as Dijkstra does.
const MOST_PASSES: usize = 32;
/// Arcs are grouped by stretches of 2¹⁶ targets, whose potentials stay in the cache.
const STRETCH_BITS: u32 = 16;
/// Browsers optimise a function only at its next call.
const ARCS_A_CALL: usize = 4096;

#[derive(Clone, Copy, Default)]
struct Link {
    weight: f64,
    source: State,
    target: State,
}

/// Nothing if an arc is negative, or if the best paths are too long to settle.
pub(super) fn potentials(fst: &Fst) -> Option<Vec<f64>> {
    let arcs = fst.0.arcs.items();
    if arcs.iter().any(|arc| arc.weight < 0.0) {
        return None;
    }
    let stretches = (fst.num_states() >> STRETCH_BITS) + 1;
    let mut sorting = Groups::sized(stretches, arcs.iter().map(|arc| arc.target >> STRETCH_BITS));
    fst.blocks().for_each(|block| place(fst, block, &mut sorting));
    let links = sorting.finish();

    let mut v = fst.final_weights().to_vec();
    for _ in 0..MOST_PASSES {
        let mut has_changed = false;
        for some in links.items().rchunks(ARCS_A_CALL) {
            has_changed |= lower(some, &mut v);
        }
        if !has_changed {
            return Some(v);
        }
    }
    None
}

#[inline(never)]
fn place(fst: &Fst, block: Range<State>, sorting: &mut Sorting<Link>) {
    for source in block {
        for arc in fst.arcs_from(source) {
            let link = Link { weight: arc.weight, source, target: arc.target };
            sorting.place(arc.target >> STRETCH_BITS, link);
        }
    }
}

#[inline(never)]
fn lower(links: &[Link], v: &mut [f64]) -> bool {
    let mut has_changed = false;
    for link in links.iter().rev() {
        let through = v[link.target as usize] + link.weight;
        let own = &mut v[link.source as usize];
        has_changed |= through < *own;
        *own = lesser_evenly(*own, through);
    }
    has_changed
}
