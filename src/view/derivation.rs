//! A step that makes new states or labels: its operands, its result, and what came from what.

use serde::Serialize;

use super::comparison::{PathRow, best_path_rows, path_rows};
use super::graph::GraphView;
use super::neighbourhood::Neighbourhood;
use crate::fst::{Fst, StateId};
use crate::transform::{Derived, Origin, potentials};

/// Of a new state's origins, the page is told of this many.
const MOST_ORIGINS: usize = 100;
const ORIGINS_NOTED: usize = 4;
/// Past this the search for paths would keep the pictures waiting.
const MOST_ARCS_SEARCHED: usize = 200_000;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Lineage {
    pub state: StateId,
    /// Each operand's place, and the state's id and name there.
    pub origins: Vec<(usize, StateId, String)>,
    /// How many there are in all.
    pub count: usize,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Derivation {
    pub operands: Vec<GraphView>,
    pub result: GraphView,
    /// For each state of the result that is drawn.
    pub lineages: Vec<Lineage>,
    /// Missing if a negative cycle leaves no path cheapest, or if they were not sought.
    pub paths: Option<Vec<PathRow>>,
    pub is_too_large_for_paths: bool,
}

impl Derivation {
    /// If the step `keeps_weights`, its operand's best paths are sought again in the result.
    pub fn of(
        operands: &[&Fst],
        derived: &Derived,
        keeps_weights: bool,
        centres: &[StateId],
    ) -> Self {
        let fst = derived.fst();
        let mut result = GraphView::of(fst, GraphView::part_of(&[fst], &[], centres).as_ref());
        let origins = |id| fst.state(id).map_or(&[][..], |state| derived.origins(state));
        let named = |&Origin { operand, state: id }: &Origin| {
            let name = operands[operand].state(id).map(|state| operands[operand].state_name(state));
            (operand, id, name.unwrap_or_default())
        };
        let lineages = Vec::from_iter(result.states.iter().map(|state| Lineage {
            state: state.id,
            origins: origins(state.id).iter().take(MOST_ORIGINS).map(named).collect(),
            count: origins(state.id).len(),
        }));
        if lineages.iter().any(|lineage| lineage.count > 1) {
            result
                .states
                .iter_mut()
                .zip(&lineages)
                .for_each(|(state, lineage)| state.note = note(lineage));
        }
        let is_too_large_for_paths =
            fst.num_arcs().max(operands[0].num_arcs()) > MOST_ARCS_SEARCHED;
        Self {
            operands: operands
                .iter()
                .enumerate()
                .map(|(place, operand)| drawn(operand, place, &lineages))
                .collect(),
            result,
            lineages,
            paths: (!is_too_large_for_paths)
                .then(|| paths(operands[0], fst, keeps_weights))
                .flatten(),
            is_too_large_for_paths,
        }
    }
}

/// `(0, 1)` for a pair, and `{1, 2}` for states of one machine.
fn note(Lineage { origins, count, .. }: &Lineage) -> Option<String> {
    let names = Vec::from_iter(origins.iter().map(|(.., name)| name.as_str())).join(", ");
    match origins[..] {
        [] => None,
        [(0, ..), (1, ..)] => Some(format!("({names})")),
        _ if *count <= ORIGINS_NOTED => Some(format!("{{{names}}}")),
        _ => Some(format!("{count} states")),
    }
}

/// Of a large operand, the states that the drawn part of the result came from.
fn drawn(operand: &Fst, place: usize, lineages: &[Lineage]) -> GraphView {
    let nth_of_each = |nth| lineages.iter().filter_map(move |lineage| lineage.origins.get(nth));
    let origins = (0..ORIGINS_NOTED).flat_map(nth_of_each).filter(|origin| origin.0 == place);
    let ids = Vec::from_iter(origins.map(|origin| origin.1));
    let part = match GraphView::fits(operand) || ids.is_empty() {
        true => GraphView::part_of(&[operand], &[], &[]),
        false => Some(Neighbourhood::among(operand, &ids)),
    };
    GraphView::of(operand, part.as_ref())
}

fn paths(operand: &Fst, result: &Fst, keeps_weights: bool) -> Option<Vec<PathRow>> {
    let v = potentials(result).ok()?;
    Some(match keeps_weights {
        true => path_rows((operand, &potentials(operand).ok()?), (result, &v)),
        false => best_path_rows(result, &v),
    })
}
