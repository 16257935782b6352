//! A machine as it is drawn.

use serde::Serialize;

use crate::fst::{Fst, State, StateId};

/// Past these, a layout takes seconds and its labels cannot be read.
const MOST_STATES: usize = 80;
const MOST_ARCS: usize = 240;

/// What a transform did to a state or an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Change {
    Same,
    Reweighted,
    Added,
    Removed,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct StateView {
    pub id: StateId,
    pub name: String,
    /// λ, at the start state only.
    pub initial: Option<f64>,
    pub final_weight: f64,
    pub potential: Option<f64>,
    pub change: Change,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ArcView {
    /// Its index in its machine.
    pub index: u32,
    /// Shared with the same arc of the machine drawn beside this one, so that both get one curve.
    pub slot: u32,
    pub source: StateId,
    pub target: StateId,
    pub input: String,
    pub output: String,
    pub weight: f64,
    pub line: u32,
    pub change: Change,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GraphView {
    pub states: Vec<StateView>,
    pub arcs: Vec<ArcView>,
    /// Of the whole machine, of which this may be a part.
    pub num_states: usize,
    pub num_arcs: usize,
}

impl ArcView {
    pub(super) fn is_parallel_to(&self, other: &Self) -> bool {
        (self.source, self.target, &self.input, &self.output)
            == (other.source, other.target, &other.input, &other.output)
    }
}

impl GraphView {
    /// The whole machine, or nothing of one that is too large to draw.
    pub fn of(fst: &Fst) -> Self {
        let fits = fst.num_states() <= MOST_STATES && fst.num_arcs() <= MOST_ARCS;
        Self::of_states(fst, &Vec::from_iter(fst.states().filter(|_| fits)))
    }

    /// The given states, which are in ascending order, and the arcs among them.
    fn of_states(fst: &Fst, shown: &[State]) -> Self {
        let state = |&state: &State| StateView {
            id: fst.id(state),
            name: fst.state_name(state),
            initial: (fst.start() == Some(state)).then(|| fst.initial_weight()),
            final_weight: fst.final_weights()[state as usize],
            potential: None,
            change: Change::Same,
        };
        let indices = shown.iter().flat_map(|&state| fst.0.arcs.range(state));
        let arcs = indices.filter_map(|index| {
            let (index, (source, arc)) = (index as u32, fst.arc(index as u32));
            shown.binary_search(&arc.target).ok().map(|_| ArcView {
                index,
                slot: index,
                source: fst.id(source),
                target: fst.id(arc.target),
                input: fst.inputs().shown(arc.input).into(),
                output: fst.outputs().shown(arc.output).into(),
                weight: arc.weight,
                line: arc.line,
                change: Change::Same,
            })
        });
        Self {
            states: shown.iter().map(state).collect(),
            arcs: arcs.collect(),
            num_states: fst.num_states(),
            num_arcs: fst.num_arcs(),
        }
    }
}
