//! Trimming: dropping what no complete path uses.

use crate::Error;
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;

/// Keeps the states that the start reaches and that reach a final state, and the arcs among them.
///
/// Every string pair keeps its weight and every remaining state its id. An arc that weighs ∞ is no
/// arc, and goes too; in all else this is OpenFst's `Connect`. O(V + E).
///
/// ```
/// use tropiscope::{fst::Fst, transform::trim};
/// let fst = Fst::read(b"0 1 a A 1\n0 2 b B 1\n3 1 c C 1\n1", &Default::default())?;
/// assert_eq!(trim(&fst).to_text(), "0\t1\ta\tA\t1\n1\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn trim(fst: &Fst) -> Fst {
    let mut is_useful = fst.reached_states();
    is_useful.iter_mut().zip(fst.live_states()).for_each(|(useful, alive)| *useful &= alive);
    if !is_useful.contains(&false) && fst.0.arcs.items().iter().all(|arc| arc.weight < INF) {
        return fst.clone();
    }
    let kept = Vec::from_iter(fst.states().filter(|&state| is_useful[state as usize]));
    let mut arcs = Groups::with_capacity(kept.len(), fst.num_arcs());
    for &state in &kept {
        for arc in fst.arcs_from(state) {
            if arc.weight < INF && is_useful[arc.target as usize] {
                arcs.push_item(*arc);
            }
        }
        arcs.end_group();
    }
    let finals = kept.iter().map(|&state| fst.final_weights()[state as usize]).collect();
    with_only(fst, &kept, finals, arcs)
}

/// The machine of the `kept` states. Their arcs lead to them, by their old places.
pub(super) fn with_only(fst: &Fst, kept: &[State], finals: Vec<f64>, mut arcs: Groups<Arc>) -> Fst {
    arcs.shrink_to_fit();
    if kept.len() < fst.num_states() {
        let mut places = vec![0; fst.num_states()];
        for (new, &old) in (0..).zip(kept) {
            places[old as usize] = new;
        }
        for arc in arcs.items_mut() {
            arc.target = places[arc.target as usize];
        }
    }
    fst.reshaped(kept.iter().map(|&state| fst.id(state)).collect(), finals, arcs).into()
}

/// An error about `trimmed`, with its cycle's arcs numbered as they are in `whole`.
pub(super) fn in_untrimmed(error: Error, trimmed: &Fst, whole: &Fst) -> Error {
    let Error::NegativeCycle(mut cycle) = error else { return error };
    for index in &mut cycle.arcs {
        let source = trimmed.arc(*index).0;
        let rank = *index as usize - trimmed.0.arcs.range(source).start;
        let leaving = whole
            .state(trimmed.id(source))
            .into_iter()
            .flat_map(|state| whole.finite_arcs_from(state));
        let mut kept = leaving.filter(|(_, arc)| trimmed.state(whole.id(arc.target)).is_some());
        *index = kept.nth(rank).map_or(*index, |(own, _)| own);
    }
    Error::NegativeCycle(cycle)
}
