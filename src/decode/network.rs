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
    /// The index of the first of the cheapest emitting arcs between two states.
    pub fn cheapest_arc(&self, source: State, target: State) -> Option<u32> {
        let (mut found, mut least) = (None, INF);
        for (at, edge) in self.emitting.of(source).iter().enumerate() {
            if edge.target == target && edge.weight < least {
                (found, least) = (Some(at), edge.weight);
            }
        }
        found.map(|at| self.emitting_arcs[self.emitting.range(source).start + at])
    }

    pub fn new(fst: &Fst) -> Result<Self> {
        let reached = fst.digraph(|_, _| true).reachable(fst.start());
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
            emitting,
            emitting_arcs,
            epsilons,
            heights,
            with_epsilons,
            method,
        })
    }
}
