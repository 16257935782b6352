//! One frame, for the polytope, the graph's lights and the sentence.

use serde::{Deserialize, Serialize};

use super::readings::Readings;
use crate::Result;
use crate::decode::{Fate, Node, Run};
use crate::fst::StateId;

/// More than any graph that is drawn whole has states.
const SIDES_LISTED: usize = 100;
const PROFILE_POINTS: usize = 240;

/// A state that the frame reached.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Side {
    pub state: StateId,
    pub name: String,
    pub cost: f64,
    pub slack: f64,
    pub fate: Fate,
    /// Its back-pointer, as an arc's index.
    pub arc: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct FrameView {
    pub frame: usize,
    pub symbol: Option<String>,
    pub theta: f64,
    pub kappa: Option<usize>,
    pub best: f64,
    pub eta: f64,
    pub survivors: usize,
    pub cut_by_theta: usize,
    pub cut_by_kappa: usize,
    /// The cheapest states reached, survivors first.
    pub sides: Vec<Side>,
    /// Any others that the graph shows.
    pub also_drawn: Vec<Side>,
    /// The cheapest state that θ pruned.
    pub nearest_miss: Option<Side>,
    /// (rank, cost) at even steps through the survivors and the nearest of the pruned.
    pub profile: Vec<(usize, f64)>,
    /// Frame 0 has none.
    pub metrics: Option<Readings>,
    /// The arcs by which the cheapest survivor got through this frame.
    pub best_arcs: Vec<u32>,
}

/// Survivors first, then by cost.
pub(super) fn by_rank(a: &Node, b: &Node) -> std::cmp::Ordering {
    let pruned = |node: &Node| node.fate != Fate::Survives;
    pruned(a).cmp(&pruned(b)).then(a.cost.total_cmp(&b.cost)).then(a.state.cmp(&b.state))
}

impl FrameView {
    pub fn of(run: &Run, index: usize, drawn: &[StateId]) -> Result<Self> {
        let mut frame = run.frame(index)?;
        frame.nodes.sort_unstable_by(by_rank);
        let (nodes, fst) = (&frame.nodes, run.fst());
        let count = |fate| nodes.iter().filter(|node| node.fate == fate).count();
        let side = |node: &Node| Side {
            state: fst.id(node.state),
            name: fst.state_name(node.state),
            cost: node.cost,
            slack: node.slack,
            fate: node.fate,
            arc: node.arc,
        };
        // The survivors, and enough of the pruned to show how the costs go on.
        let profiled = nodes.len().min(count(Fate::Survives) * 3 / 2 + SIDES_LISTED);
        let points = profiled.min(PROFILE_POINTS);
        let rank = |point: usize| {
            (point as u64 * (profiled as u64 - 1) / (points as u64 - 1).max(1)) as usize
        };
        Ok(Self {
            frame: index,
            symbol: run.input().symbol(index).map(Into::into),
            theta: frame.theta,
            kappa: run.beam().kappa(),
            best: frame.best,
            eta: frame.eta,
            survivors: count(Fate::Survives),
            cut_by_theta: count(Fate::Theta),
            cut_by_kappa: count(Fate::Kappa),
            sides: nodes.iter().take(SIDES_LISTED).map(side).collect(),
            also_drawn: nodes
                .iter()
                .skip(SIDES_LISTED)
                .filter(|node| drawn.binary_search(&fst.id(node.state)).is_ok())
                .map(side)
                .collect(),
            nearest_miss: nodes.iter().find(|node| node.fate == Fate::Theta).map(side),
            profile: (0..points).map(rank).map(|rank| (rank, nodes[rank].cost)).collect(),
            metrics: run
                .metrics(index)
                .ok()
                .map(|metrics| Readings::of(metrics, &nodes[..count(Fate::Survives)], frame.theta)),
            best_arcs: run.best_path_so_far(index, index).iter().map(|taken| taken.arc).collect(),
        })
    }
}
