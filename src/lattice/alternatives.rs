//! The cheapest paths that have different outputs.
//!
//! An A* search runs over pairs of a node and the output so far. It knows each node's exact backward cost,
//! so it expands only what lies on a path that costs no more than the last alternative.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::DEFAULT_DELTA;
use super::graph::Lattice;
use super::shortest::Backward;
use crate::decode::Status;
use crate::decode::search::Search;
use crate::decode::timed_path::TimedPath;
use crate::decode::weights::Weights;
use crate::fst::{EPSILON, Label};
use crate::tropical::weight::order_key;
use crate::tropical::{INF, TIE};
use crate::{Result, memory};

/// The most partial paths that one search makes.
const MAX_PARTIAL_PATHS: usize = 4_000_000;
/// After a lattice of this width, the next one has all the paths.
const WIDEST_FINITE_DELTA: f64 = 100.0;
/// The node of a path that has ended, and the parent and the arc of a path that has none.
const NONE: u32 = u32::MAX;

/// One of the best outputs, with the costs of its cheapest path.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Alternative {
    /// The output symbols, without ε.
    pub output: Vec<String>,
    /// The output, joined into words.
    pub text: String,
    /// The graph cost, plus the scale times the score cost, plus the word penalty for each symbol.
    pub cost: f64,
    /// The weights of the path's arcs, with the initial and the final weight.
    pub graph_cost: f64,
    /// The costs of the scores that the path reads, before they are scaled.
    pub score_cost: f64,
    /// The path.
    #[serde(skip)]
    pub path: TimedPath,
}

impl Alternative {
    fn new(path: TimedPath, weights: Weights) -> Self {
        let (output, parts) = (path.output(), path.parts());
        let text = path.fst.outputs().join_as_text(&output);
        Self {
            output,
            text,
            cost: parts.at(weights),
            graph_cost: parts.graph_cost,
            score_cost: parts.score_cost,
            path,
        }
    }
}

/// Returns a search's best path, if it has one.
pub fn best_path(search: &Search) -> Result<Option<Alternative>> {
    let path = match search.run() {
        _ if search.status == Status::NoPath => return Ok(None),
        // The run's own path is taken, so that a tie is broken as it was in the decode.
        Some(run) => run.timed_path(search.weights()),
        None => Backward::of(&Lattice::new(search, 0.0, &mut Vec::new())?)?.best_path(),
    };
    Ok(Some(Alternative { cost: search.cost, ..Alternative::new(path, search.weights()) }))
}

/// Returns the `count` cheapest paths that have different outputs, cheapest first, or as many as there
/// are. The lattice is widened until it is sure to hold them.
pub fn alternatives(
    search: &Search,
    count: usize,
    warnings: &mut Vec<String>,
) -> Result<Vec<Alternative>> {
    let Some(best) = best_path(search)?.filter(|_| count > 0) else { return Ok(Vec::new()) };
    let (mut found, mut delta) = (vec![best], DEFAULT_DELTA);
    while found.len() < count {
        found.truncate(1);
        let mut narrowing = Vec::new();
        let lattice = Lattice::new(search, delta, &mut narrowing)?;
        let is_finished = add_alternatives(&lattice, count, &mut found)?;
        if !is_finished {
            warnings.push(format!(
                "The search for alternatives would be too large, so it stopped after {}.",
                found.len()
            ));
        } else if found.len() < count {
            warnings.extend_from_slice(&narrowing);
        }
        if !is_finished || !narrowing.is_empty() || delta == INF {
            break;
        }
        delta = if 2.0 * delta < WIDEST_FINITE_DELTA { 2.0 * delta } else { INF };
    }
    Ok(found)
}

/// A path from the start to some node.
#[derive(Clone, Copy)]
struct PartialPath {
    node: u32,
    /// The number of the path's output, among the outputs of all partial paths.
    output: u32,
    /// The index of the partial path that this one extends, and of the arc by which it does.
    parent: u32,
    arc: u32,
    /// The cost above the best path of the cheapest way to complete this one.
    excess: f64,
}

/// Adds the lattice's alternatives within its width to `found`, until that has `count` of them. Returns
/// false if the search passed its limit.
fn add_alternatives(lattice: &Lattice, count: usize, found: &mut Vec<Alternative>) -> Result<bool> {
    let backward = Backward::of(lattice)?;
    let mut paths =
        vec![PartialPath { node: lattice.start, output: 0, parent: NONE, arc: NONE, excess: 0.0 }];
    // Among paths of equal cost the newest comes first, so that one of them is completed soon.
    let mut queue = BinaryHeap::from([(Reverse(order_key(0.0)), 0_u32)]);
    let mut output_numbers: FxHashMap<(u32, Label), u32> = FxHashMap::default();
    let mut expanded = FxHashSet::default();
    // Different labels can write one text. A word may be spelled out, or a CTC separator may be doubled.
    let mut known_texts = FxHashSet::from_iter(found.iter().map(|known| known.text.clone()));
    while let Some((_, index)) = queue.pop().filter(|_| found.len() < count) {
        let path = paths[index as usize];
        if !expanded.insert((path.node, path.output)) {
            continue;
        }
        if path.node == NONE {
            let alternative = Alternative::new(trace_back(lattice, &paths, path), lattice.weights);
            if known_texts.insert(alternative.text.clone()) {
                found.push(alternative);
                memory::check_budget(0)?;
            }
            continue;
        }
        let mut extend = |node, output, arc, loss: f64| {
            let excess = path.excess + loss;
            if excess <= lattice.delta + TIE && excess < INF {
                queue.push((Reverse(order_key(excess)), paths.len() as u32));
                paths.push(PartialPath { node, output, parent: index, arc, excess });
            }
        };
        for (arc_index, arc) in lattice.arcs.range(path.node).zip(lattice.arcs.of(path.node)) {
            let new_number = output_numbers.len() as u32 + 1;
            let output = match arc.output {
                EPSILON => path.output,
                label => *output_numbers.entry((path.output, label)).or_insert(new_number),
            };
            extend(arc.target, output, arc_index as u32, backward.excess_of_arc(path.node, arc));
        }
        extend(NONE, path.output, NONE, backward.excess_of_ending(path.node));
        if paths.len() > MAX_PARTIAL_PATHS {
            return Ok(false);
        }
    }
    Ok(true)
}

fn trace_back(lattice: &Lattice, paths: &[PartialPath], last: PartialPath) -> TimedPath {
    let backwards =
        std::iter::successors(Some(last), |path| paths.get(path.parent as usize).copied());
    let mut indices = Vec::from_iter(backwards.map(|path| path.arc).filter(|&arc| arc != NONE));
    indices.reverse();
    lattice.path_along(&indices)
}
