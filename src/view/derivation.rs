//! The view of an operation that makes new states or labels, such as composition or
//! determinization.
//!
//! It holds the operands, the result, and the origins of the result's states. A state's origins are
//! the states of the operands that it stands for: a pair in composition, or a subset in
//! determinization.

use serde::Serialize;

use super::comparison::{PathRow, best_path_rows, path_rows};
use super::graph::GraphView;
use super::neighbourhood::Neighbourhood;
use crate::fst::{Fst, StateId};
use crate::transform::{Derived, Origin, potentials};

/// The most origins of one state that are sent to the page.
const MAX_ORIGINS: usize = 100;
/// The most origins that are written beside a state in the graph.
const MAX_ORIGINS_IN_NOTE: usize = 4;
/// The most arcs for which best paths are listed. In a larger machine the search would delay the
/// graphs.
const MAX_ARCS_SEARCHED: usize = 200_000;

/// The origins of one state of the result.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct StateOrigins {
    pub state: StateId,
    /// The first origins. Each is the index of an operand, and a state's id and name in that
    /// operand.
    pub origins: Vec<(usize, StateId, String)>,
    /// The total number of origins, including those that are not listed.
    pub count: usize,
}

/// An operation's operands and result, with the origins of the result's states.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Derivation {
    pub operands: Vec<GraphView>,
    pub result: GraphView,
    /// The origins of each state of the result that is drawn.
    pub state_origins: Vec<StateOrigins>,
    /// The best pairs of input and output strings. They are missing if a negative cycle means that
    /// no path is cheapest, or if a machine is too large to search.
    pub paths: Option<Vec<PathRow>>,
    /// Whether `paths` is missing because of a machine's size.
    pub is_too_large_for_paths: bool,
}

impl Derivation {
    /// Returns the view of one operation. `keeps_weights` says whether the operation preserves the
    /// weight of every string pair. If the result is too large to draw, only the surroundings of
    /// `centres` are included.
    pub fn of(
        operands: &[&Fst],
        derived: &Derived,
        keeps_weights: bool,
        centres: &[StateId],
    ) -> Self {
        let fst = derived.fst();
        let mut result = GraphView::of(fst, GraphView::part_of(&[fst], &[], centres).as_ref());
        let origins = |id| fst.state(id).map_or(&[][..], |state| derived.origins(state));
        let with_name = |&Origin { operand, state: id }: &Origin| {
            let name = operands[operand].state(id).map(|state| operands[operand].state_name(state));
            (operand, id, name.unwrap_or_default())
        };
        let state_origins = Vec::from_iter(result.states.iter().map(|state| StateOrigins {
            state: state.id,
            origins: origins(state.id).iter().take(MAX_ORIGINS).map(with_name).collect(),
            count: origins(state.id).len(),
        }));
        // Notes are written only if some state stands for several states.
        if state_origins.iter().any(|of_state| of_state.count > 1) {
            for (state, of_state) in result.states.iter_mut().zip(&state_origins) {
                state.note = format_origins(of_state);
            }
        }
        let is_too_large_for_paths = fst.num_arcs().max(operands[0].num_arcs()) > MAX_ARCS_SEARCHED;
        Self {
            operands: operands
                .iter()
                .enumerate()
                .map(|(index, operand)| operand_graph(operand, index, &state_origins))
                .collect(),
            result,
            state_origins,
            paths: (!is_too_large_for_paths)
                .then(|| best_paths(operands[0], fst, keeps_weights))
                .flatten(),
            is_too_large_for_paths,
        }
    }
}

/// Returns the note beside a state: `(0, 1)` for a pair of states from two operands, `{1, 2}` for a
/// small subset, and a count for a large one.
fn format_origins(StateOrigins { origins, count, .. }: &StateOrigins) -> Option<String> {
    let names = Vec::from_iter(origins.iter().map(|(.., name)| name.as_str())).join(", ");
    match origins[..] {
        [] => None,
        [(0, ..), (1, ..)] => Some(format!("({names})")),
        _ if *count <= MAX_ORIGINS_IN_NOTE => Some(format!("{{{names}}}")),
        _ => Some(format!("{count} states")),
    }
}

/// Returns the graph of an operand. If the operand is too large to draw, the graph holds only
/// origins of the result's drawn states, or the surroundings of its start state if it has no such
/// origin.
fn operand_graph(operand: &Fst, operand_index: usize, state_origins: &[StateOrigins]) -> GraphView {
    // Only the first few ids are drawn, so every state's first origin comes before any second one.
    let nth_of_each =
        |nth| state_origins.iter().filter_map(move |of_state| of_state.origins.get(nth));
    let origins = (0..MAX_ORIGINS_IN_NOTE).flat_map(nth_of_each);
    let in_operand = origins.filter(|&&(index, ..)| index == operand_index);
    let ids = Vec::from_iter(in_operand.map(|&(_, id, _)| id));
    let part = match GraphView::fits(operand) || ids.is_empty() {
        true => GraphView::part_of(&[operand], &[], &[]),
        false => Some(Neighbourhood::among(operand, &ids)),
    };
    GraphView::of(operand, part.as_ref())
}

/// Returns `operand`'s best string pairs with their costs in the result, if the operation keeps
/// weights. Otherwise returns the result's own best pairs. Returns `None` if there is a negative
/// cycle, since the search needs potentials (shortest distances to a final state).
fn best_paths(operand: &Fst, result: &Fst, keeps_weights: bool) -> Option<Vec<PathRow>> {
    let result_potentials = potentials(result).ok()?;
    Some(match keeps_weights {
        true => path_rows((operand, &potentials(operand).ok()?), (result, &result_potentials)),
        false => best_path_rows(result, &result_potentials),
    })
}
