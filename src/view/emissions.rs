//! What an HMM's states emit, to be written on its graph.

use serde::Serialize;

use crate::fst::{Hmm, Label, StateId};

/// With more symbols or more states than this, only the symbol being read is written.
const MOST_SYMBOLS: usize = 6;
const MOST_STATES: usize = 4;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Emissions {
    pub symbols: Vec<String>,
    /// Whether those are all that it emits.
    pub are_all: bool,
    /// Each state with its cost for each of the symbols.
    pub costs: Vec<(StateId, Vec<f64>)>,
}

impl Emissions {
    pub fn of(hmm: &Hmm, states: &[StateId], being_read: Option<&str>) -> Self {
        let (names, width) = (hmm.observations(), hmm.num_states());
        let are_all = names.count() - 1 <= MOST_SYMBOLS && width <= MOST_STATES;
        let labels = match are_all {
            true => Vec::from_iter(1..names.count() as Label),
            false => vec![being_read.and_then(|name| names.find(name)).unwrap_or(1)],
        };
        let costs_of = |&state: &StateId| {
            let cost =
                |&label: &Label| hmm.emission_costs[(label as usize - 1) * width + state as usize];
            (state, labels.iter().map(cost).collect())
        };
        Self {
            symbols: labels.iter().map(|&label| names.name(label).into()).collect(),
            are_all,
            costs: states.iter().filter(|&&id| id < width as StateId).map(costs_of).collect(),
        }
    }
}
