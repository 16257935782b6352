//! The part of the trellis that is in view.

use serde::{Deserialize, Serialize};

use super::frame_cache::{FrameCache, NODES_KEPT};
use super::window::Window;
use crate::Result;
use crate::decode::{Fate, Node, PathArc, Run, Status};
use crate::fst::{EPSILON, Fst, State, StateId};
use crate::tune::transcript::TranscriptPath;
use crate::tune::{Exact, Hindsight};

/// A frame and a row.
pub type Spot = (usize, usize);

#[derive(Clone, Debug)]
pub struct TrellisNode {
    pub row: usize,
    pub state: StateId,
    pub cost: f64,
    pub fate: Fate,
    /// Where its back-pointer points: this same frame for an input-ε arc.
    pub from: Option<Spot>,
    pub arc: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Column {
    pub frame: usize,
    pub symbol: Option<String>,
    #[serde(with = "super::packed")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array"))]
    pub nodes: Vec<TrellisNode>,
    /// With ranks, the name of the best state.
    pub leader: Option<String>,
    /// States reached that have no row.
    pub hidden: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrellisView {
    pub window: Window,
    /// A state for each row. Empty if there are too many, and rows are ranks within each frame.
    pub states: Vec<(StateId, String)>,
    /// With ranks, the last row stands for all the lower ones.
    pub rows: usize,
    /// Whether the machine has arcs that read nothing, which are drawn as bows.
    pub has_epsilon_arcs: bool,
    pub columns: Vec<Column>,
    pub best_so_far: Vec<Spot>,
    pub final_path: Vec<Spot>,
    /// The unpruned run's path, if this run lost it, and where.
    pub lost_path: Vec<Spot>,
    pub death: Option<Spot>,
    /// The transcript's own path, if the unpruned run has other words.
    pub said_path: Vec<Spot>,
    /// States on a whole path within δ of the best.
    pub near: Vec<Spot>,
}

/// What is known only from the unpruned run.
pub struct Overlay<'a> {
    pub exact: &'a Exact,
    pub transcript: Option<&'a TranscriptPath>,
    /// With its δ.
    pub hindsight: Option<(&'a Hindsight, f64)>,
}

/// Which row each state has in each frame.
struct Rows {
    first_frame: usize,
    /// The nodes shown in each frame: by rank if `overflow` is set.
    shown: Vec<Vec<Node>>,
    overflow: Option<usize>,
}

impl Rows {
    fn spot(&self, frame: usize, state: State) -> Option<Spot> {
        let shown = self.shown.get(frame.checked_sub(self.first_frame)?)?;
        let rank = |overflow| shown.iter().position(|node| node.state == state).unwrap_or(overflow);
        Some((frame, self.overflow.map_or(state as usize, rank)))
    }

    fn trace(&self, run: &Run, path: &[PathArc]) -> Vec<Spot> {
        let start = run.fst().start().and_then(|start| self.spot(0, start));
        let in_view = &path[path.partition_point(|taken| taken.frame < self.first_frame)..];
        let spots = in_view
            .iter()
            .map_while(|taken| self.spot(taken.frame, run.fst().arc(taken.arc).1.target));
        start.into_iter().chain(spots).collect()
    }
}

/// In a Kaldi graph, with the phone that leads into the state.
fn row_name(fst: &Fst, state: State) -> String {
    let mut entering = fst.arcs().filter(|(_, arc)| arc.target == state);
    match entering.find_map(|(_, arc)| fst.inputs().phone_state(arc.input)) {
        Some(phone) => format!("{} {phone}", fst.state_name(state)),
        None => fst.state_name(state),
    }
}

impl TrellisView {
    pub fn of(
        run: &Run,
        cache: &FrameCache,
        window: Window,
        most_rows: usize,
        overlay: Option<Overlay>,
    ) -> Result<Self> {
        let (fst, frames) = (run.fst(), window.frames());
        let overflow =
            (fst.num_states() > most_rows.min(NODES_KEPT)).then_some(most_rows.clamp(2, 13) - 1);
        let mut rows = Rows { first_frame: *frames.start(), shown: Vec::new(), overflow };
        let mut hidden = Vec::new();
        for frame in frames.clone() {
            let (mut nodes, reached) = cache.column(run, frame)?;
            nodes.truncate(overflow.unwrap_or(NODES_KEPT));
            hidden.push(reached - nodes.len());
            rows.shown.push(nodes);
        }

        let place = |frame: usize, node: &Node| {
            let from = node.arc.and_then(|index| {
                let (source, arc) = fst.arc(index);
                rows.spot(frame - usize::from(arc.input != EPSILON), source)
            });
            let (_, row) = rows.spot(frame, node.state)?;
            Some(TrellisNode {
                row,
                state: fst.id(node.state),
                cost: node.cost,
                fate: node.fate,
                from,
                arc: node.arc,
            })
        };
        let columns = frames.zip(&rows.shown).zip(hidden).map(|((frame, nodes), hidden)| Column {
            frame,
            symbol: run.input().symbol(frame).map(Into::into),
            nodes: nodes.iter().filter_map(|node| place(frame, node)).collect(),
            leader: nodes.first().filter(|_| overflow.is_some()).map(|node| {
                let phone = node.arc.and_then(|arc| fst.inputs().phone_state(fst.arc(arc).1.input));
                phone.map_or_else(|| fst.state_name(node.state), Into::into)
            }),
            hidden,
        });
        let named = fst.states().take_while(|_| overflow.is_none());
        let so_far = run.best_path_so_far(window.current, rows.first_frame);
        let has_path = run.status() != Status::NoPath;
        let lost = overlay
            .as_ref()
            .and_then(|overlay| Some((overlay.exact.run(), overlay.exact.death(run)?)));
        let said =
            overlay.iter().filter_map(|overlay| overlay.transcript).flat_map(|path| &path.states);
        let said_path = said.filter_map(|&(frame, state)| rows.spot(frame, state)).collect();
        let mut near = Vec::new();
        if let Some((hindsight, delta)) = overlay.and_then(|overlay| overlay.hindsight) {
            for frame in window.frames() {
                let mut spots = Vec::from_iter(
                    hindsight.within(frame, delta).filter_map(|state| rows.spot(frame, state)),
                );
                spots.sort_unstable();
                spots.dedup();
                near.extend(spots);
            }
        }
        Ok(Self {
            lost_path: lost
                .as_ref()
                .map_or_else(Vec::new, |(exact, _)| rows.trace(exact, exact.path())),
            death: lost.and_then(|(_, death)| rows.spot(death.frame, fst.state(death.state)?)),
            said_path,
            near,
            window,
            states: named.map(|state| (fst.id(state), row_name(fst, state))).collect(),
            has_epsilon_arcs: run.decoder().has_epsilon_arcs(),
            rows: overflow.map_or(fst.num_states(), |ranks| ranks + 1),
            columns: columns.collect(),
            best_so_far: rows.trace(run, &so_far),
            final_path: if has_path { rows.trace(run, run.path()) } else { Vec::new() },
        })
    }
}
