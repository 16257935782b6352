//! A machine as it is drawn.

use serde::Serialize;

use super::neighbourhood::Neighbourhood;
use crate::fst::{Arc, Fst, State, StateId};
use crate::walkthrough::construction::{MOST_ARCS_DRAWN, MOST_STATES_DRAWN};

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
    /// What it stands for.
    pub note: Option<String>,
    /// How many arcs leave it that are not drawn.
    pub arcs_hidden: usize,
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
    pub fn fits(fst: &Fst) -> bool {
        fst.num_states() <= MOST_STATES_DRAWN && fst.num_arcs() <= MOST_ARCS_DRAWN
    }

    /// What to draw of machines that are shown together: nothing special if all fit, else these arcs
    /// of the first and the surroundings of `centres`, or failing both, of the start.
    pub fn part_of(machines: &[&Fst], arcs: &[u32], centres: &[StateId]) -> Option<Neighbourhood> {
        if machines.iter().all(|fst| Self::fits(fst)) {
            return None;
        }
        let mut part = Neighbourhood::default();
        for (index, fst) in machines.iter().enumerate() {
            let known = Vec::from_iter(
                centres.iter().copied().filter(|&id| machines[0].state(id).is_some()),
            );
            let start =
                Vec::from_iter(fst.start().or(fst.states().next()).map(|start| fst.id(start)));
            part.add(
                fst,
                if index == 0 { arcs } else { &[] },
                if known.is_empty() && arcs.is_empty() { &start } else { &known },
            );
        }
        Some(part)
    }

    /// The whole machine, with a note on each state or on none.
    pub fn noted(fst: &Fst, notes: &[String]) -> Self {
        let mut graph = Self::of(fst, None);
        graph
            .states
            .iter_mut()
            .zip(notes)
            .for_each(|(state, note)| state.note = Some(note.clone()));
        graph
    }

    /// The whole machine if there is no `part`.
    pub fn of(fst: &Fst, part: Option<&Neighbourhood>) -> Self {
        let shown: Vec<State> = part.map_or_else(
            || fst.states().collect(),
            |part| part.states.iter().filter_map(|&id| fst.state(id)).collect(),
        );
        let is_drawn = |source, arc: &Arc| {
            part.is_none_or(|part| {
                shown.binary_search(&arc.target).is_ok() && part.shows(fst, source, arc)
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
        let indices = shown.iter().flat_map(|&state| fst.0.arcs.range(state));
        let arcs = indices.filter_map(|index| {
            let (index, (source, arc)) = (index as u32, fst.arc(index as u32));
            is_drawn(source, arc).then(|| ArcView {
                index,
                slot: index,
                source: fst.id(source),
                target: fst.id(arc.target),
                input: arc.letter().shown(fst.inputs()),
                output: fst.outputs().shown(arc.output).into(),
                weight: arc.weight,
                line: arc.tag.line(),
                change: Change::Same,
            })
        });
        Self {
            states: shown.iter().map(state).collect(),
            arcs: arcs.take(2 * MOST_ARCS_DRAWN).collect(),
            num_states: fst.num_states(),
            num_arcs: fst.num_arcs(),
        }
    }
}
