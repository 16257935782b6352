//! Compares a machine with the result of operations that keep its state ids, such as weight pushing
//! and ε-removal.
//!
//! The view marks what changed in the two graphs. It also lists the best string pairs (an input and
//! its output) with their cost in each machine, to show that the two are equivalent. A state's
//! potential is its shortest distance to a final state.

use serde::Serialize;

use super::graph::{ArcView, Change, GraphView};
use super::neighbourhood::Neighbourhood;
use crate::fst::{Fst, Label, StateId, Symbols};
use crate::transform::{
    StringPair, best_paths_with_potentials, pair_weight_with_potentials, potentials,
};
use crate::tropical::weight::equal_up_to_rounding;

/// The number of best paths that are listed.
const PATHS_SHOWN: usize = 5;

/// One of the best string pairs, with its cost before and after the operations.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PathRow {
    pub input: Vec<String>,
    pub output: Vec<String>,
    /// The pair's cost in the original machine.
    pub before: f64,
    /// The pair's cost in the transformed machine, found by a search of that machine.
    pub after: f64,
    /// Whether the two costs are equal, up to rounding.
    pub unchanged: bool,
}

/// The graphs of a machine before and after its operations, with their best paths.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TransformComparison {
    pub before: GraphView,
    pub after: GraphView,
    /// The best string pairs. They are missing if a negative cycle means that no path is cheapest.
    pub paths: Option<Vec<PathRow>>,
    /// Whether pushing added a new start state.
    pub added_start: bool,
}

impl TransformComparison {
    /// Compares two machines. If they are too large to draw, only the surroundings of `centres` are
    /// included.
    pub fn of(original: &Fst, transformed: &Fst, centres: &[StateId]) -> Self {
        let part = GraphView::part_of(&[original, transformed], &[], centres);
        let [old_potentials, new_potentials] =
            [original, transformed].map(|fst| potentials(fst).ok());
        let mut before = graph_with_potentials(original, part.as_ref(), &old_potentials);
        let mut after = graph_with_potentials(transformed, part.as_ref(), &new_potentials);
        mark_changes((&mut before, original), (&mut after, transformed));
        let added_start =
            transformed.start().is_some_and(|s| original.state(transformed.id(s)).is_none());
        Self {
            before,
            after,
            paths: old_potentials.zip(new_potentials).map(|(old_potentials, new_potentials)| {
                path_rows((original, &old_potentials), (transformed, &new_potentials))
            }),
            added_start,
        }
    }
}

/// Returns the graph of `fst`, with each state's potential if the potentials exist.
fn graph_with_potentials(
    fst: &Fst,
    part: Option<&Neighbourhood>,
    potentials: &Option<Vec<f64>>,
) -> GraphView {
    let mut graph = GraphView::of(fst, part);
    if let Some(potentials) = potentials {
        for state in &mut graph.states {
            state.potential = fst.state(state.id).map(|state| potentials[state as usize]);
        }
    }
    graph
}

/// Sets the `change` of every state and arc in both graphs. Each graph comes with its machine.
pub(super) fn mark_changes(
    (before, original): (&mut GraphView, &Fst),
    (after, transformed): (&mut GraphView, &Fst),
) {
    mark_states(before, transformed, Change::Removed);
    mark_states(after, original, Change::Added);
    pair_arcs(&mut before.arcs, &mut after.arcs, original.num_arcs() as u32);
}

/// Marks each state of `graph` by comparing its initial and final weights with those in `other`. A
/// state that `other` lacks is marked `if_missing`.
fn mark_states(graph: &mut GraphView, other: &Fst, if_missing: Change) {
    for state in &mut graph.states {
        state.change = match other.state(state.id) {
            None => if_missing,
            Some(counterpart) => {
                let same_initial = state
                    .initial
                    .is_none_or(|weight| equal_up_to_rounding(weight, other.initial_weight()));
                let same_final = equal_up_to_rounding(
                    state.final_weight,
                    other.final_weights()[counterpart as usize],
                );
                if same_initial && same_final { Change::Same } else { Change::Reweighted }
            }
        };
    }
}

/// Matches each arc of `after` with an arc of `before` that has the same ends and labels, and marks
/// both. Matched arcs share a layout id, so that both are drawn along the same route, and new arcs
/// get ids from `first_new_id` up.
///
/// Parallel arcs are matched from the cheapest up, because pushing keeps their order, and an
/// operation that merges them keeps the cheapest.
fn pair_arcs(before: &mut [ArcView], after: &mut [ArcView], first_new_id: u32) {
    let mut unpaired: Vec<&mut ArcView> = before.iter_mut().collect();
    unpaired.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let mut new_arcs: Vec<&mut ArcView> = after.iter_mut().collect();
    new_arcs.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    for arc in new_arcs {
        let position = unpaired.iter().position(|old| old.is_parallel_to(arc));
        match position.map(|index| unpaired.remove(index)) {
            Some(old) => {
                old.change = if equal_up_to_rounding(old.weight, arc.weight) {
                    Change::Same
                } else {
                    Change::Reweighted
                };
                arc.layout_id = old.layout_id;
                arc.change = old.change;
            }
            None => {
                arc.layout_id = first_new_id + arc.index;
                arc.change = Change::Added;
            }
        }
    }
    unpaired.into_iter().for_each(|old| old.change = Change::Removed);
}

/// Returns the best string pairs of `fst`, given its potentials. `cost_after` gives a pair's cost
/// in the other machine.
fn rows_with_costs(
    fst: &Fst,
    potentials: &[f64],
    cost_after: impl Fn(&StringPair) -> f64,
) -> Vec<PathRow> {
    let names = |symbols: &Symbols, labels: &[Label]| {
        labels.iter().map(|&l| symbols.display_name(l).into()).collect()
    };
    let row = |pair: &StringPair| {
        let after = cost_after(pair);
        PathRow {
            input: names(fst.inputs(), &pair.input),
            output: names(fst.outputs(), &pair.output),
            before: pair.cost,
            after,
            unchanged: equal_up_to_rounding(pair.cost, after),
        }
    };
    best_paths_with_potentials(fst, potentials, PATHS_SHOWN).iter().map(row).collect()
}

/// Returns the best string pairs of one machine, given its potentials. Each row's `after` equals
/// its `before`.
pub(super) fn best_path_rows(fst: &Fst, potentials: &[f64]) -> Vec<PathRow> {
    rows_with_costs(fst, potentials, |pair| pair.cost)
}

/// Returns the best string pairs of `original`, with their costs in `transformed`. Each machine
/// comes with its potentials.
pub(super) fn path_rows(
    (original, old_potentials): (&Fst, &[f64]),
    (transformed, new_potentials): (&Fst, &[f64]),
) -> Vec<PathRow> {
    rows_with_costs(original, old_potentials, |pair| {
        pair_weight_with_potentials(transformed, new_potentials, &pair.input, &pair.output)
    })
}
