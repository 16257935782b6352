//! The n shortest paths of a machine, as a tree-shaped machine, like OpenFst's `ShortestPath`.
//!
//! The method is Mohri and Riley's: an A* search over path prefixes that reaches each state at most
//! n times. Its heuristic is each state's potential, which is the shortest distance to a final
//! state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::derived::{Derived, DerivedBuilder, Origin};
use super::progress::Progress;
use super::push::potentials;
use super::trim::{renumber_cycle_arcs, trim};
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::tropical::weight::order_key;
use crate::{Result, limits};

/// Returns a tree of the `count` cheapest complete paths, or of all the paths if there are fewer.
/// As in `fstshortestpath`, two paths with the same labels count as two. To list distinct string
/// pairs, use [`best_paths`](super::best_paths()).
///
/// It is an A* search guided by the potentials. Fails on a negative cycle that lies on a complete
/// path, and if the search exceeds the limit on a machine's states.
///
/// ```
/// use tropiscope::{fst::Fst, transform::shortest_paths};
/// let fst = Fst::read(b"0 0 a A 1\n0 1 b B 2\n1", &Default::default())?;
/// assert_eq!(shortest_paths(&fst, 1)?.to_text(), "0\t1\tb\tB\t2\n1\n");
/// assert_eq!(shortest_paths(&fst, 3)?.num_arcs(), 5);
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn shortest_paths(fst: &Fst, count: usize) -> Result<Fst> {
    Ok(shortest_paths_with_origins(fst, count, &mut Progress::default())?.fst)
}

/// A way to continue from a state, either by an arc or by stopping there.
#[derive(Clone, Copy)]
struct Continuation {
    /// The cost of the best path from the state to the end that begins with this continuation.
    cost: f64,
    /// The arc's index, or `None` for stopping with the state's final weight.
    arc: Option<u32>,
}

/// A path from the start, which becomes one state of the tree.
struct Prefix {
    /// The state in which the path ends.
    state: State,
    /// The sum of the path's arc weights.
    cost: f64,
    /// The index of the prefix that is one arc shorter, and the index of that arc. The empty path
    /// has `None`.
    parent: Option<(u32, u32)>,
    /// Whether this path, with its final weight, is one of the n best.
    is_complete: bool,
}

/// Finds the paths as [`shortest_paths`] does, and also returns the old state that each state of
/// the tree copies.
pub(crate) fn shortest_paths_with_origins(
    untrimmed: &Fst,
    count: usize,
    progress: &mut Progress,
) -> Result<Derived> {
    let fst = trim(untrimmed);
    let potentials =
        potentials(&fst).map_err(|error| renumber_cycle_arcs(error, &fst, untrimmed))?;
    let prefixes = search(&fst, &sorted_continuations(&fst, &potentials), count, progress)?;
    let children = Groups::collect(prefixes.len(), || {
        (0..).zip(&prefixes).filter_map(|(target, prefix)| {
            prefix
                .parent
                .map(|(parent, arc)| (parent, Arc { target, ..fst.0.arcs.items()[arc as usize] }))
        })
    });
    let mut builder = DerivedBuilder::new(&[&fst]);
    for (prefix_index, prefix) in (0..).zip(&prefixes) {
        let final_weight =
            if prefix.is_complete { fst.final_weights()[prefix.state as usize] } else { INF };
        builder.add_state(
            [Origin::new(0, &fst, prefix.state)],
            children.of(prefix_index).iter().copied(),
            final_weight,
        )?;
    }
    Ok(builder.finish().trimmed())
}

/// Returns each state's continuations, cheapest first.
fn sorted_continuations(fst: &Fst, potentials: &[f64]) -> Groups<Continuation> {
    let mut continuations = Groups::with_capacity(fst.num_states(), fst.num_arcs());
    for state in fst.states() {
        let stop = Some(Continuation { cost: fst.final_weights()[state as usize], arc: None });
        let by_arc = |(arc_index, arc): (u32, &Arc)| Continuation {
            cost: arc.weight + potentials[arc.target as usize],
            arc: Some(arc_index),
        };
        continuations.push_group(
            stop.filter(|continuation| continuation.cost < INF)
                .into_iter()
                .chain(fst.finite_arcs_from(state).map(by_arc)),
        );
        continuations.of_mut(state).sort_by_key(|continuation| order_key(continuation.cost));
    }
    continuations
}

/// Returns the prefixes that the search builds until `count` of them are complete.
///
/// The heap holds only the cheapest untried continuation of each prefix. No state is reached more
/// than `count` times, because a later prefix could not be part of the `count` best paths.
fn search(
    fst: &Fst,
    continuations: &Groups<Continuation>,
    count: usize,
    progress: &mut Progress,
) -> Result<Vec<Prefix>> {
    let Some(start) = fst.start().filter(|_| count > 0) else { return Ok(Vec::new()) };
    let mut prefixes = vec![Prefix { state: start, cost: 0.0, parent: None, is_complete: false }];
    let mut visits = vec![0; fst.num_states()];
    let mut num_complete = 0;
    visits[start as usize] = 1;
    // A heap entry holds the estimated total cost, a prefix's index and the rank of a continuation.
    // Among equal costs the newest prefix comes first, so that one path is followed to its end.
    let heap_entry = |prefixes: &[Prefix], prefix_index: usize, rank: usize| {
        let continuation = continuations.of(prefixes[prefix_index].state).get(rank)?;
        Some((
            Reverse(order_key(prefixes[prefix_index].cost + continuation.cost)),
            prefix_index,
            rank,
        ))
    };
    let mut heap = BinaryHeap::from_iter(heap_entry(&prefixes, 0, 0));
    while let Some((_, prefix_index, rank)) = heap.pop().filter(|_| num_complete < count) {
        progress.advance(1, num_complete, count)?;
        heap.extend(heap_entry(&prefixes, prefix_index, rank + 1));
        let Some(arc_index) = continuations.of(prefixes[prefix_index].state)[rank].arc else {
            prefixes[prefix_index].is_complete = true;
            num_complete += 1;
            continue;
        };
        let arc = &fst.0.arcs.items()[arc_index as usize];
        if visits[arc.target as usize] < count {
            visits[arc.target as usize] += 1;
            let cost = prefixes[prefix_index].cost + arc.weight;
            let parent = Some((prefix_index as u32, arc_index));
            prefixes.push(Prefix { state: arc.target, cost, parent, is_complete: false });
            limits::STATES.check(prefixes.len())?;
            heap.extend(heap_entry(&prefixes, prefixes.len() - 1, 0));
        }
    }
    Ok(prefixes)
}
