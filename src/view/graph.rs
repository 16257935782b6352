//! A machine's states and arcs, in the form in which the page draws them as a graph. Of a large
//! machine, only a [`Neighbourhood`] is included: a few states, called centres, and some of their
//! arcs.
//!
//! A `StateId` is a state's number in the user's file, and a `State` is its index in the machine.

use serde::Serialize;

use super::neighbourhood::Neighbourhood;
use crate::fst::{Arc, Fst, State, StateId};
use crate::walkthrough::construction::{MAX_ARCS_DRAWN, MAX_STATES_DRAWN};

/// The most arcs in a view. Even a small neighbourhood can have any number of parallel arcs.
const MAX_ARCS_SENT: usize = 2 * MAX_ARCS_DRAWN;

/// What an operation did to a state or an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Change {
    Same,
    Reweighted,
    Added,
    Removed,
}

/// A state of the graph.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct StateView {
    pub id: StateId,
    pub name: String,
    /// The initial weight λ. Only the start state has one.
    pub initial: Option<f64>,
    /// The final weight, which is ∞ if the state is not final.
    pub final_weight: f64,
    /// The shortest distance to a final state, if the view shows potentials.
    pub potential: Option<f64>,
    /// A text that says what the state stands for, such as a pair or a subset of other states.
    pub note: Option<String>,
    /// The number of arcs that leave the state but are not drawn.
    pub arcs_hidden: usize,
    pub change: Change,
}

/// An arc of the graph.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ArcView {
    /// The arc's index in its machine.
    pub index: u32,
    /// An id that the arc shares with its counterpart in a machine that is drawn beside this one,
    /// so that the layout gives both the same route.
    pub layout_id: u32,
    pub source: StateId,
    pub target: StateId,
    pub input: String,
    pub output: String,
    pub weight: f64,
    /// The line of the model's text that defines the arc, counted from 1. It is 0 if there is none.
    pub line: u32,
    pub change: Change,
}

/// The drawn part of a machine.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GraphView {
    pub states: Vec<StateView>,
    pub arcs: Vec<ArcView>,
    /// The number of states in the whole machine.
    pub num_states: usize,
    /// The number of arcs in the whole machine.
    pub num_arcs: usize,
}

impl ArcView {
    /// Returns whether two arcs have the same source, target and labels.
    pub(super) fn is_parallel_to(&self, other: &Self) -> bool {
        (self.source, self.target, &self.input, &self.output)
            == (other.source, other.target, &other.input, &other.output)
    }
}

impl GraphView {
    /// Returns whether the machine is small enough to be drawn whole.
    pub fn fits(fst: &Fst) -> bool {
        fst.num_states() <= MAX_STATES_DRAWN && fst.num_arcs() <= MAX_ARCS_DRAWN
    }

    /// Returns the part to draw of machines that are shown together, or `None` if all can be drawn
    /// whole.
    ///
    /// The part holds the first machine's `arcs`, and the surroundings of `centres` in every
    /// machine. Centres that the first machine lacks are ignored. If there are no arcs and no
    /// centres, it holds the surroundings of the start states.
    pub fn part_of(machines: &[&Fst], arcs: &[u32], centres: &[StateId]) -> Option<Neighbourhood> {
        if machines.iter().all(|fst| Self::fits(fst)) {
            return None;
        }
        let mut part = Neighbourhood::default();
        for (index, fst) in machines.iter().enumerate() {
            let valid_centres = Vec::from_iter(
                centres.iter().copied().filter(|&id| machines[0].state(id).is_some()),
            );
            let start =
                Vec::from_iter(fst.start().or(fst.states().next()).map(|start| fst.id(start)));
            part.add(
                fst,
                if index == 0 { arcs } else { &[] },
                if valid_centres.is_empty() && arcs.is_empty() { &start } else { &valid_centres },
            );
        }
        Some(part)
    }

    /// Returns the graph of the whole machine. `notes` has one note for each state, or is empty.
    pub fn with_notes(fst: &Fst, notes: &[String]) -> Self {
        let mut graph = Self::of(fst, None);
        for (state, note) in graph.states.iter_mut().zip(notes) {
            state.note = Some(note.clone());
        }
        graph
    }

    /// Returns the graph of `part`, or of the whole machine if `part` is `None`. At most
    /// `MAX_ARCS_SENT` arcs are included.
    pub fn of(fst: &Fst, part: Option<&Neighbourhood>) -> Self {
        let drawn_states: Vec<State> = part.map_or_else(
            || fst.states().collect(),
            |part| part.states.iter().filter_map(|&id| fst.state(id)).collect(),
        );
        let is_drawn = |source, arc: &Arc| {
            part.is_none_or(|part| {
                drawn_states.binary_search(&arc.target).is_ok()
                    && part.contains_arc(fst, source, arc)
            })
        };
        let state = |&state: &State| StateView {
            id: fst.id(state),
            name: fst.state_name(state),
            initial: (fst.start() == Some(state)).then(|| fst.initial_weight()),
            final_weight: fst.final_weights()[state as usize],
            potential: None,
            note: None,
            arcs_hidden: fst.arcs_from(state).iter().filter(|arc| !is_drawn(state, arc)).count(),
            change: Change::Same,
        };
        let arc_indices = drawn_states.iter().flat_map(|&state| fst.0.arcs.range(state));
        let arcs = arc_indices.filter_map(|index| {
            let index = index as u32;
            let (source, arc) = fst.arc(index);
            is_drawn(source, arc).then(|| ArcView {
                index,
                layout_id: index,
                source: fst.id(source),
                target: fst.id(arc.target),
                // The extended input is the arc's disambiguation symbol, such as #1, if it has one,
                // and otherwise its input label.
                input: arc.input_or_auxiliary().display_name(fst.inputs()),
                output: fst.outputs().display_name(arc.output).into(),
                weight: arc.weight,
                line: arc.tag.line(),
                change: Change::Same,
            })
        });
        Self {
            states: drawn_states.iter().map(state).collect(),
            arcs: arcs.take(MAX_ARCS_SENT).collect(),
            num_states: fst.num_states(),
            num_arcs: fst.num_arcs(),
        }
    }
}
