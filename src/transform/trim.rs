//! Trimming, which removes the states and arcs that lie on no path from the start to a final state.
//! A state's index (`State`) changes when earlier states are removed. Its id, which is the number
//! that the user sees, does not.

use crate::Error;
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;

/// Returns the machine with only the states that are reachable from the start and can reach a final
/// state, and the arcs among them.
///
/// Every string pair keeps its weight, and every remaining state keeps its id. Arcs of weight ∞
/// count as missing and are removed too. In all other respects this is OpenFst's `Connect`. It
/// costs O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::trim};
/// let fst = Fst::read(b"0 1 a A 1\n0 2 b B 1\n3 1 c C 1\n1", &Default::default())?;
/// assert_eq!(trim(&fst).to_text(), "0\t1\ta\tA\t1\n1\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn trim(fst: &Fst) -> Fst {
    let mut is_useful = fst.accessible_states();
    is_useful
        .iter_mut()
        .zip(fst.coaccessible_states())
        .for_each(|(useful, coaccessible)| *useful &= coaccessible);
    if !is_useful.contains(&false) && fst.0.arcs.items().iter().all(|arc| arc.weight < INF) {
        return fst.clone();
    }
    let kept_states = Vec::from_iter(fst.states().filter(|&state| is_useful[state as usize]));
    let mut arcs = Groups::with_capacity(kept_states.len(), fst.num_arcs());
    for &state in &kept_states {
        for arc in fst.arcs_from(state) {
            if arc.weight < INF && is_useful[arc.target as usize] {
                arcs.push_item(*arc);
            }
        }
        arcs.end_group();
    }
    let finals = kept_states.iter().map(|&state| fst.final_weights()[state as usize]).collect();
    restrict_to_states(fst, &kept_states, finals, arcs)
}

/// Returns a machine that has only `kept_states` of `fst`, with the given final weights and arcs.
/// The arcs' targets must be kept states, given by their indices in `fst`, and are renumbered here.
pub(super) fn restrict_to_states(
    fst: &Fst,
    kept_states: &[State],
    finals: Vec<f64>,
    mut arcs: Groups<Arc>,
) -> Fst {
    arcs.shrink_to_fit();
    if kept_states.len() < fst.num_states() {
        let mut new_indices = vec![0; fst.num_states()];
        for (new, &old) in (0..).zip(kept_states) {
            new_indices[old as usize] = new;
        }
        for arc in arcs.items_mut() {
            arc.target = new_indices[arc.target as usize];
        }
    }
    fst.with_states_and_arcs(kept_states.iter().map(|&state| fst.id(state)).collect(), finals, arcs)
        .into()
}

/// Converts a negative-cycle error about `trimmed` so that its arc indices refer to `untrimmed`.
/// Any other error is returned unchanged.
pub(super) fn renumber_cycle_arcs(error: Error, trimmed: &Fst, untrimmed: &Fst) -> Error {
    let Error::NegativeCycle(mut cycle) = error else { return error };
    for index in &mut cycle.arcs {
        let source = trimmed.arc(*index).0;
        // Trimming keeps the order of arcs, so the arc is found by its rank among the source
        // state's remaining arcs.
        let rank = *index as usize - trimmed.0.arcs.range(source).start;
        let leaving = untrimmed
            .state(trimmed.id(source))
            .into_iter()
            .flat_map(|state| untrimmed.finite_arcs_from(state));
        let mut remaining =
            leaving.filter(|(_, arc)| trimmed.state(untrimmed.id(arc.target)).is_some());
        *index = remaining.nth(rank).map_or(*index, |(untrimmed_index, _)| untrimmed_index);
    }
    Error::NegativeCycle(cycle)
}
