//! The view of one frame of a decode: the states that it reached, their costs, and what pruning did
//! to them.
//!
//! A state survives if its cost is at most the threshold η = best cost + beam θ, and it is among
//! the κ (max-active) cheapest. The frame's polytope is a box with one side for each survivor,
//! which runs from the survivor's cost to η. The page uses this view for the polytope, the bar
//! chart, the graph's highlights and the sentence that describes the frame.

use serde::{Deserialize, Serialize};

use super::metric_explanations::MetricExplanations;
use crate::Result;
use crate::decode::{Fate, Node, Run};
use crate::fst::StateId;

/// The number of cheapest states that are listed. It exceeds the number of states in any graph that
/// is drawn whole.
const MAX_LISTED_STATES: usize = 100;
/// The most points in the curve of cost against rank.
const MAX_PROFILE_POINTS: usize = 240;

/// A state that the frame reached, whether or not it survived.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ReachedState {
    pub state: StateId,
    pub name: String,
    pub cost: f64,
    /// η minus the cost. For a survivor, this is the length of its side of the polytope.
    pub slack: f64,
    /// Whether the state survived, or was pruned by θ or by κ.
    pub fate: Fate,
    /// The back-pointer: the index of the last arc on the best path to this state.
    pub arc: Option<u32>,
}

/// One frame of a decode.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FrameView {
    pub frame: usize,
    /// The input symbol that the frame reads, if the input is symbols.
    pub symbol: Option<String>,
    /// The beam θ that was used in this frame.
    pub theta: f64,
    /// Max-active κ, if there is such a limit.
    pub kappa: Option<usize>,
    /// The least cost in the frame.
    pub best: f64,
    /// The pruning threshold η.
    pub eta: f64,
    /// The number of survivors.
    pub survivors: usize,
    /// The number of states that cost more than η.
    pub pruned_by_theta: usize,
    /// The number of states within η that are not among the κ cheapest.
    pub pruned_by_kappa: usize,
    /// The cheapest states reached, survivors first.
    pub states: Vec<ReachedState>,
    /// The states reached that are drawn in the graph but are too costly to be in `states`.
    pub other_drawn_states: Vec<ReachedState>,
    /// The cheapest state that θ pruned.
    pub nearest_miss: Option<ReachedState>,
    /// The curve of cost against rank: pairs of rank (from 0) and cost, at evenly spaced ranks
    /// through the survivors and the cheapest pruned states.
    pub profile: Vec<(usize, f64)>,
    /// The frame's metrics, such as the survivors' entropy, with their explanations. Frame 0 has
    /// none.
    pub metrics: Option<MetricExplanations>,
    /// The indices of the arcs that the path to the best state takes in this frame.
    pub best_arcs: Vec<u32>,
}

/// Orders nodes with the survivors first, then by cost, and then by state.
pub(super) fn by_rank(a: &Node, b: &Node) -> std::cmp::Ordering {
    let pruned = |node: &Node| node.fate != Fate::Survives;
    pruned(a).cmp(&pruned(b)).then(a.cost.total_cmp(&b.cost)).then(a.state.cmp(&b.state))
}

impl FrameView {
    /// Returns the view of frame `index`. `drawn_states` holds the ids of the states in the graph,
    /// in ascending order.
    pub fn of(run: &Run, index: usize, drawn_states: &[StateId]) -> Result<Self> {
        let mut frame = run.frame(index)?;
        frame.nodes.sort_unstable_by(by_rank);
        let nodes = &frame.nodes;
        let fst = run.fst();
        let count = |fate| nodes.iter().filter(|node| node.fate == fate).count();
        let reached_state = |node: &Node| ReachedState {
            state: fst.id(node.state),
            name: fst.state_name(node.state),
            cost: node.cost,
            slack: node.slack,
            fate: node.fate,
            arc: node.arc,
        };
        // The profile covers the survivors, and enough pruned states to show how the costs
        // continue.
        let num_profiled = nodes.len().min(count(Fate::Survives) * 3 / 2 + MAX_LISTED_STATES);
        let num_points = num_profiled.min(MAX_PROFILE_POINTS);
        // The product can exceed 32 bits, which is the size of `usize` in WebAssembly.
        let rank = |point: usize| {
            (point as u64 * (num_profiled as u64 - 1) / (num_points as u64 - 1).max(1)) as usize
        };
        Ok(Self {
            frame: index,
            symbol: run.input().symbol(index).map(Into::into),
            theta: frame.theta,
            kappa: run.beam().kappa(),
            best: frame.best,
            eta: frame.eta,
            survivors: count(Fate::Survives),
            pruned_by_theta: count(Fate::Theta),
            pruned_by_kappa: count(Fate::Kappa),
            states: nodes.iter().take(MAX_LISTED_STATES).map(reached_state).collect(),
            other_drawn_states: nodes
                .iter()
                .skip(MAX_LISTED_STATES)
                .filter(|node| drawn_states.binary_search(&fst.id(node.state)).is_ok())
                .map(reached_state)
                .collect(),
            nearest_miss: nodes.iter().find(|node| node.fate == Fate::Theta).map(reached_state),
            profile: (0..num_points).map(rank).map(|rank| (rank, nodes[rank].cost)).collect(),
            metrics: run.metrics(index).ok().map(|metrics| {
                MetricExplanations::of(metrics, &nodes[..count(Fate::Survives)], frame.theta)
            }),
            best_arcs: run
                .best_path_so_far(index, index)
                .iter()
                .map(|path_arc| path_arc.arc)
                .collect(),
        })
    }
}
