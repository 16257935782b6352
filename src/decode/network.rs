//! A machine laid out for decoding: emitting and input-ε arcs in separate flat arrays.

use super::dense::Dense;
use super::state_set::StateSet;
use crate::Result;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::tropical::digraph::{Digraph, Groups};
use crate::tropical::{INF, distance};

#[derive(Clone, Copy, Debug)]
pub(super) struct Emitting {
    pub weight: f64,
    pub target: State,
    pub label: Label,
}

#[derive(Debug)]
pub(super) struct Network {
    pub fst: Fst,
    pub emitting: Groups<Emitting>,
    /// The machine's index for each emitting arc, kept out of the hot array.
    pub emitting_arcs: Vec<u32>,
    /// The most emitting arcs that leave one state.
    pub most_emitting: usize,
    pub epsilons: Digraph,
    /// Johnson's heights for `epsilons`.
    pub heights: Vec<f64>,
    pub with_epsilons: StateSet,
    pub method: Method,
}

/// How a frame is computed. All three give the same survivors.
#[derive(Debug)]
pub(super) enum Method {
    Plain,
    Sparse,
    Dense(Dense),
}

impl Network {
    pub fn new(fst: &Fst) -> Result<Self> {
        let reached = fst.reached_states();
        let epsilons = fst.digraph(|source, arc| arc.input == EPSILON && reached[source as usize]);
        let heights = distance::heights(&epsilons).map_err(|cycle| fst.negative_cycle(cycle))?;

        let (mut emitting, mut emitting_arcs) = (Groups::new(), Vec::new());
        for state in fst.states() {
            let arcs = (fst.0.arcs.range(state).start as u32..).zip(fst.arcs_from(state));
            let reading = arcs.filter(|(_, arc)| arc.input != EPSILON && arc.weight < INF);
            emitting.push_group(reading.map(|(index, arc)| {
                emitting_arcs.push(index);
                Emitting { weight: arc.weight, target: arc.target, label: arc.input }
            }));
        }
        let mut with_epsilons = StateSet::new(fst.num_states());
        fst.states()
            .filter(|&state| !epsilons.of(state).is_empty())
            .for_each(|state| with_epsilons.insert(state));
        let method = if epsilons.has_negative_edge() {
            Method::Plain
        } else {
            Dense::of(fst).map_or(Method::Sparse, Method::Dense)
        };
        Ok(Self {
            fst: fst.clone(),
            most_emitting: fst.states().map(|state| emitting.range(state).len()).max().unwrap_or(0),
            emitting,
            emitting_arcs,
            epsilons,
            heights,
            with_epsilons,
            method,
        })
    }
}
