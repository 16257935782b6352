//! The part of a decode's Viterbi trellis that is in view.
//!
//! The trellis has a column for each frame and normally a row for each state. If the machine has
//! too many states, the rows are ranks instead: each column lists its own cheapest states, and a
//! last row, the overflow row, stands for all the others. A node is a state that a frame reached,
//! whether or not it survived pruning.
//!
//! A `StateId` is a state's number in the user's file, and a `State` is its index in the machine.

use serde::{Deserialize, Serialize};

use super::frame_cache::{FrameCache, MAX_CACHED_NODES};
pub use super::trellis_node::{GridPosition, TrellisNode};
use super::window::Window;
use crate::Result;
use crate::decode::{Node, PathArc, Run, Status};
use crate::fst::{EPSILON, Fst, State, StateId};
use crate::tune::transcript::TranscriptPath;
use crate::tune::{Hindsight, ReferenceRun};

/// The most ranks that have a row of their own, above the overflow row.
const MAX_RANK_ROWS: usize = 12;

/// One frame of the trellis.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrellisColumn {
    pub frame: usize,
    /// The input symbol that the frame reads, if the input is symbols.
    pub symbol: Option<String>,
    /// The states reached that have a row. They cross to JavaScript as packed bytes, for speed.
    #[serde(with = "super::trellis_node")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array"))]
    pub nodes: Vec<TrellisNode>,
    /// The name of the frame's best state, if the rows are ranks. In a Kaldi graph it is the phone
    /// on the state's back-pointer, if that arc has one.
    pub best_state: Option<String>,
    /// The number of states reached that have no row.
    pub num_hidden: usize,
}

/// The columns in view, and the paths that are drawn over them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TrellisView {
    pub window: Window,
    /// The id and name of each row's state. It is empty if the rows are ranks.
    pub states: Vec<(StateId, String)>,
    /// The number of rows, including the overflow row if the rows are ranks.
    pub num_rows: usize,
    /// Whether the machine has input-ε arcs, which are drawn as curves within a column.
    pub has_epsilon_arcs: bool,
    pub columns: Vec<TrellisColumn>,
    /// The path to the best state of the current frame.
    pub best_so_far: Vec<GridPosition>,
    /// The path that the decode returns.
    pub final_path: Vec<GridPosition>,
    /// The best path of the reference (unpruned) decode, if this decode pruned it.
    pub lost_path: Vec<GridPosition>,
    /// The position at which that path was pruned.
    pub pruning_point: Option<GridPosition>,
    /// The best path that outputs the transcript, if the reference decode gives other words.
    pub transcript_path: Vec<GridPosition>,
    /// The states on any complete path that costs at most a margin δ more than the best path.
    pub near_best: Vec<GridPosition>,
}

/// The results of the reference (unpruned) decode that are drawn over the trellis.
pub struct Overlay<'a> {
    /// The reference decode.
    pub reference: &'a ReferenceRun,
    /// The best path that outputs the transcript.
    pub transcript: Option<&'a TranscriptPath>,
    /// How much more than the best path it costs to pass through each state in each frame, and the
    /// margin δ up to which a state is listed in `near_best`.
    pub hindsight: Option<(&'a Hindsight, f64)>,
}

/// The row of each state in each frame in view.
struct RowLayout<'a> {
    /// The machine of the run that is drawn.
    fst: &'a Fst,
    first_frame: usize,
    /// The nodes that are shown in each frame from `first_frame` on, in order of rank.
    frame_nodes: Vec<Vec<Node>>,
    /// The index of the overflow row if the rows are ranks, and `None` if they are states.
    overflow_row: Option<usize>,
}

impl RowLayout<'_> {
    /// Returns the position of the state with this id. A run that applied a language model during its
    /// search may never have met that state, which then goes in the overflow row.
    fn position_of_id(&self, frame: usize, id: StateId) -> Option<GridPosition> {
        match self.fst.state(id) {
            Some(state) => self.position_of(frame, state),
            None => self.overflow_row.and(self.position_of(frame, State::MAX)),
        }
    }

    /// Returns the position of a state in a frame, or `None` if the frame is out of view. If the
    /// rows are ranks, a state that is not listed is in the overflow row.
    fn position_of(&self, frame: usize, state: State) -> Option<GridPosition> {
        let frame_nodes = self.frame_nodes.get(frame.checked_sub(self.first_frame)?)?;
        let row = match self.overflow_row {
            Some(overflow_row) => {
                frame_nodes.iter().position(|node| node.state == state).unwrap_or(overflow_row)
            }
            None => state as usize,
        };
        Some((frame, row))
    }

    /// Returns the positions along the part of `path` that is in view.
    fn path_positions(&self, run: &Run, path: &[PathArc]) -> Vec<GridPosition> {
        let position_of = |frame, state| self.position_of_id(frame, run.fst().id(state));
        let start = run.fst().start().and_then(|start| position_of(0, start));
        let in_view = &path[path.partition_point(|path_arc| path_arc.frame < self.first_frame)..];
        let positions = in_view.iter().map_while(|path_arc| {
            let (_, arc) = run.fst().arc(path_arc.arc);
            position_of(path_arc.frame, arc.target)
        });
        start.into_iter().chain(positions).collect()
    }
}

/// Returns a state's name. In a Kaldi graph, the phone on an arc into the state is added.
fn row_name(fst: &Fst, state: State) -> String {
    let mut entering = fst.arcs().filter(|(_, arc)| arc.target == state);
    match entering.find_map(|(_, arc)| fst.inputs().phone_state(arc.input)) {
        Some(phone) => format!("{} {phone}", fst.state_name(state)),
        None => fst.state_name(state),
    }
}

impl TrellisView {
    /// Returns the trellis of the frames in `window`. The rows are ranks if the machine has more
    /// states than `max_rows`, or than the `MAX_CACHED_NODES` that the cache holds for a frame.
    pub fn of(
        run: &Run,
        cache: &FrameCache,
        window: Window,
        max_rows: usize,
        overlay: Option<Overlay>,
    ) -> Result<Self> {
        let fst = run.fst();
        let frames = window.frames();
        let rows_are_ranks = fst.num_states() > max_rows.min(MAX_CACHED_NODES)
            || run.decoder().search_space().is_some();
        // The overflow row takes one of the `max_rows`, and comes directly after the ranks.
        let num_ranks = max_rows.saturating_sub(1).clamp(1, MAX_RANK_ROWS);
        let overflow_row = rows_are_ranks.then_some(num_ranks);
        let mut layout =
            RowLayout { fst, first_frame: *frames.start(), frame_nodes: Vec::new(), overflow_row };
        let mut hidden_counts = Vec::new();
        for frame in frames.clone() {
            let (mut nodes, num_reached) = cache.column(run, frame)?;
            nodes.truncate(if rows_are_ranks { num_ranks } else { MAX_CACHED_NODES });
            hidden_counts.push(num_reached - nodes.len());
            layout.frame_nodes.push(nodes);
        }

        let trellis_node = |frame: usize, node: &Node| {
            let from = node.arc.and_then(|index| {
                let (source, arc) = fst.arc(index);
                let source_frame = if arc.input == EPSILON { frame } else { frame - 1 };
                layout.position_of(source_frame, source)
            });
            let (_, row) = layout.position_of(frame, node.state)?;
            Some(TrellisNode {
                row,
                state: fst.id(node.state),
                cost: node.cost,
                fate: node.fate,
                from,
                arc: node.arc,
            })
        };
        let columns = frames.zip(&layout.frame_nodes).zip(hidden_counts).map(
            |((frame, nodes), num_hidden)| TrellisColumn {
                frame,
                symbol: run.input().symbol(frame).map(Into::into),
                nodes: nodes.iter().filter_map(|node| trellis_node(frame, node)).collect(),
                best_state: nodes.first().filter(|_| rows_are_ranks).map(|node| {
                    let phone = node.arc.and_then(|index| {
                        let (_, arc) = fst.arc(index);
                        fst.inputs().phone_state(arc.input)
                    });
                    phone.map_or_else(|| fst.state_name(node.state), Into::into)
                }),
                num_hidden,
            },
        );
        let row_states = fst.states().take_while(|_| !rows_are_ranks);
        let path_so_far = run.best_path_so_far(window.current, layout.first_frame);
        let has_path = run.status() != Status::NoPath;
        let reference_and_pruning_point = overlay.as_ref().and_then(|overlay| {
            Some((overlay.reference.run(), overlay.reference.pruning_point(run)?))
        });
        let transcript_states = overlay
            .iter()
            .filter_map(|overlay| overlay.transcript)
            .flat_map(|path| path.path.states());
        let transcript_path =
            transcript_states.filter_map(|(frame, id)| layout.position_of_id(frame, id)).collect();
        let mut near_best = Vec::new();
        if let Some((hindsight, delta)) = overlay.and_then(|overlay| overlay.hindsight) {
            for frame in window.frames() {
                let mut positions = Vec::from_iter(
                    hindsight
                        .ids_within(frame, delta)
                        .filter_map(|id| layout.position_of_id(frame, id)),
                );
                // Several states can share the overflow row.
                positions.sort_unstable();
                positions.dedup();
                near_best.extend(positions);
            }
        }
        Ok(Self {
            lost_path: reference_and_pruning_point
                .as_ref()
                .map_or_else(Vec::new, |(reference, _)| {
                    layout.path_positions(reference, reference.path())
                }),
            pruning_point: reference_and_pruning_point
                .and_then(|(_, point)| layout.position_of(point.frame, fst.state(point.state)?)),
            transcript_path,
            near_best,
            window,
            states: row_states.map(|state| (fst.id(state), row_name(fst, state))).collect(),
            has_epsilon_arcs: run.decoder().has_epsilon_arcs(),
            num_rows: if rows_are_ranks { num_ranks + 1 } else { fst.num_states() },
            columns: columns.collect(),
            best_so_far: layout.path_positions(run, &path_so_far),
            final_path: if has_path { layout.path_positions(run, run.path()) } else { Vec::new() },
        })
    }
}
