//! The emission costs of an HMM's states, which the page writes beside the states in the graph.

use serde::Serialize;

use crate::fst::{Hmm, Label, StateId};

/// The most observation symbols for which all costs are shown.
const MAX_SYMBOLS: usize = 6;
/// The most states for which all costs are shown.
const MAX_STATES: usize = 4;

/// A table of emission costs. For a large HMM, it covers only the symbol that is being read.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Emissions {
    /// The observation symbols that the table covers.
    pub symbols: Vec<String>,
    /// Whether `symbols` holds all of the HMM's observation symbols.
    pub has_all_symbols: bool,
    /// Each state's id, with its cost for each of `symbols`.
    pub costs: Vec<(StateId, Vec<f64>)>,
}

impl Emissions {
    /// Returns the emission costs of `states`, without any state that is not the HMM's own, such as
    /// the start state that its machine adds. If only one symbol is shown, it is `current_symbol`,
    /// or the first symbol if that is missing or unknown.
    pub fn of(hmm: &Hmm, states: &[StateId], current_symbol: Option<&str>) -> Self {
        let names = hmm.observations();
        let num_states = hmm.num_states();
        // Label 0 is ε, so the observations' labels start at 1.
        let num_symbols = names.count() - 1;
        let has_all_symbols = num_symbols <= MAX_SYMBOLS && num_states <= MAX_STATES;
        let labels = match has_all_symbols {
            true => Vec::from_iter(1..names.count() as Label),
            false => vec![current_symbol.and_then(|name| names.find(name)).unwrap_or(1)],
        };
        let costs_of = |&state: &StateId| {
            let cost = |&label: &Label| {
                // The matrix has a row for each observation and a column for each state.
                hmm.emission_costs[(label as usize - 1) * num_states + state as usize]
            };
            (state, labels.iter().map(cost).collect())
        };
        Self {
            symbols: labels.iter().map(|&label| names.name(label).into()).collect(),
            has_all_symbols,
            costs: states.iter().filter(|&&id| id < num_states as StateId).map(costs_of).collect(),
        }
    }
}
