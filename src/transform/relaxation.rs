//! The fast path for potentials, which are the shortest distances from each state to a final state.
//!
//! The method is Bellman–Ford relaxation in place. Each pass sets v(p) = min(v(p), w + v(q)) for
//! every arc p → q, until nothing changes. The arcs are sorted into buckets by target. A pass takes
//! the buckets, and the source states within each, from last to first. It reads the arcs in memory
//! order, whereas Dijkstra's algorithm misses the cache at every state.
//!
//! No arc may be negative. The fixed point then equals Dijkstra's result to the last bit, because
//! rounding never turns a smaller sum into a larger one.

use std::ops::Range;

use crate::fst::{Fst, State};
use crate::tropical::digraph::{Groups, GroupsBuilder};
use crate::tropical::weight::branchless_min;

/// The number of passes after which the fast path gives up. This many cost about as much as
/// Dijkstra's algorithm.
const MAX_PASSES: usize = 32;
/// Arcs are sorted into buckets of 2¹⁶ consecutive target states, whose potentials fit in the
/// cache.
const BUCKET_BITS: u32 = 16;
/// The number of arcs that one call of [`relax`] handles. Browsers optimise a WebAssembly function
/// only for its next call, so many short calls are faster than one long call.
const ARCS_PER_CALL: usize = 4096;

/// An arc without its labels, and with its source state.
#[derive(Clone, Copy, Default)]
struct Edge {
    weight: f64,
    source: State,
    target: State,
}

/// Returns each state's potential. Returns `None` if an arc is negative, or if the potentials have
/// not converged after [`MAX_PASSES`] passes.
pub(super) fn potentials(fst: &Fst) -> Option<Vec<f64>> {
    let arcs = fst.0.arcs.items();
    if arcs.iter().any(|arc| arc.weight < 0.0) {
        return None;
    }
    let num_buckets = (fst.num_states() >> BUCKET_BITS) + 1;
    let mut buckets =
        Groups::builder(num_buckets, arcs.iter().map(|arc| arc.target >> BUCKET_BITS));
    fst.state_blocks().for_each(|block| bucket_arcs(fst, block, &mut buckets));
    let edges = buckets.finish();

    let mut v = fst.final_weights().to_vec();
    for _ in 0..MAX_PASSES {
        let mut has_changed = false;
        for batch in edges.items().rchunks(ARCS_PER_CALL) {
            has_changed |= relax(batch, &mut v);
        }
        if !has_changed {
            return Some(v);
        }
    }
    None
}

/// Puts each arc that leaves the states in `block` into the bucket of its target. Like [`relax`],
/// it is kept out of line so that it runs as many short calls.
#[inline(never)]
fn bucket_arcs(fst: &Fst, block: Range<State>, buckets: &mut GroupsBuilder<Edge>) {
    for source in block {
        for arc in fst.arcs_from(source) {
            let edge = Edge { weight: arc.weight, source, target: arc.target };
            buckets.place(arc.target >> BUCKET_BITS, edge);
        }
    }
}

/// Relaxes `edges` from last to first. Returns whether any potential decreased.
#[inline(never)]
fn relax(edges: &[Edge], v: &mut [f64]) -> bool {
    let mut has_changed = false;
    for edge in edges.iter().rev() {
        let via_edge = v[edge.target as usize] + edge.weight;
        let potential = &mut v[edge.source as usize];
        has_changed |= via_edge < *potential;
        *potential = branchless_min(*potential, via_edge);
    }
    has_changed
}
