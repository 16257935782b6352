//! A machine before and after its transforms.

use serde::Serialize;

use super::graph::{ArcView, Change, GraphView};
use super::neighbourhood::Neighbourhood;
use crate::fst::{Fst, Label, StateId, Symbols};
use crate::transform::{StringPair, best_paths_given, pair_weight_given, potentials};
use crate::tropical::weight::same;

const PATHS_SHOWN: usize = 5;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PathRow {
    pub input: Vec<String>,
    pub output: Vec<String>,
    pub before: f64,
    /// Searched for anew in the transformed machine.
    pub after: f64,
    pub unchanged: bool,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Comparison {
    pub before: GraphView,
    pub after: GraphView,
    /// Missing if a negative cycle leaves no path cheapest.
    pub paths: Option<Vec<PathRow>>,
    /// Whether pushing put a new start state in front.
    pub added_start: bool,
}

impl Comparison {
    pub fn of(original: &Fst, transformed: &Fst, centres: &[StateId]) -> Self {
        let part = GraphView::part_of(&[original, transformed], &[], centres);
        let [old_v, new_v] = [original, transformed].map(|fst| potentials(fst).ok());
        let (mut before, mut after) = (
            annotated(original, part.as_ref(), &old_v),
            annotated(transformed, part.as_ref(), &new_v),
        );
        mark_changes((&mut before, original), (&mut after, transformed));
        let added_start =
            transformed.start().is_some_and(|s| original.state(transformed.id(s)).is_none());
        Self {
            before,
            after,
            paths: old_v
                .zip(new_v)
                .map(|(old_v, new_v)| path_rows((original, &old_v), (transformed, &new_v))),
            added_start,
        }
    }
}

fn annotated(fst: &Fst, part: Option<&Neighbourhood>, potentials: &Option<Vec<f64>>) -> GraphView {
    let mut graph = GraphView::of(fst, part);
    if let Some(v) = potentials {
        for state in &mut graph.states {
            state.potential = fst.state(state.id).map(|state| v[state as usize]);
        }
    }
    graph
}

pub(super) fn mark_changes(
    (before, original): (&mut GraphView, &Fst),
    (after, transformed): (&mut GraphView, &Fst),
) {
    mark_states(before, transformed, Change::Removed);
    mark_states(after, original, Change::Added);
    pair_arcs(&mut before.arcs, &mut after.arcs, original.num_arcs() as u32);
}

fn mark_states(graph: &mut GraphView, other: &Fst, if_missing: Change) {
    for state in &mut graph.states {
        state.change = match other.state(state.id) {
            None => if_missing,
            Some(twin) => {
                let same_start = state.initial.is_none_or(|own| same(own, other.initial_weight()));
                let same_end = same(state.final_weight, other.final_weights()[twin as usize]);
                if same_start && same_end { Change::Same } else { Change::Reweighted }
            }
        };
    }
}

/// Parallel arcs pair off from the cheapest: pushing keeps their order, and merging keeps that one.
fn pair_arcs(before: &mut [ArcView], after: &mut [ArcView], first_new_slot: u32) {
    let mut unpaired: Vec<&mut ArcView> = before.iter_mut().collect();
    unpaired.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let mut pending: Vec<&mut ArcView> = after.iter_mut().collect();
    pending.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    for arc in pending {
        match unpaired.iter().position(|old| old.is_parallel_to(arc)).map(|at| unpaired.remove(at))
        {
            Some(old) => {
                old.change =
                    if same(old.weight, arc.weight) { Change::Same } else { Change::Reweighted };
                (arc.slot, arc.change) = (old.slot, old.change);
            }
            None => (arc.slot, arc.change) = (first_new_slot + arc.index, Change::Added),
        }
    }
    unpaired.into_iter().for_each(|old| old.change = Change::Removed);
}

/// The best string pairs, with `after` giving each one's cost in another machine.
fn rows(fst: &Fst, v: &[f64], after: impl Fn(&StringPair) -> f64) -> Vec<PathRow> {
    let shown =
        |side: &Symbols, labels: &[Label]| labels.iter().map(|&l| side.shown(l).into()).collect();
    let row = |pair: &StringPair| {
        let after = after(pair);
        PathRow {
            input: shown(fst.inputs(), &pair.input),
            output: shown(fst.outputs(), &pair.output),
            before: pair.cost,
            after,
            unchanged: same(pair.cost, after),
        }
    };
    best_paths_given(fst, v, PATHS_SHOWN).iter().map(row).collect()
}

pub(super) fn best_path_rows(fst: &Fst, v: &[f64]) -> Vec<PathRow> {
    rows(fst, v, |pair| pair.cost)
}

pub(super) fn path_rows(
    (original, old_v): (&Fst, &[f64]),
    (transformed, new_v): (&Fst, &[f64]),
) -> Vec<PathRow> {
    rows(original, old_v, |pair| pair_weight_given(transformed, new_v, &pair.input, &pair.output))
}
