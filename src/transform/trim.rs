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
    let (reached, alive) = (reached_states(fst), live_states(fst));
    let is_useful = |&state: &State| reached[state as usize] && alive[state as usize];
    let kept = Vec::from_iter(fst.states().filter(is_useful));
    let places = new_places(fst, &kept);

    let mut arcs = Groups::new();
    for &state in &kept {
        let finite = fst.arcs_from(state).iter().filter(|arc| arc.weight < INF);
        arcs.push_group(
            finite.filter_map(|arc| Some(Arc { target: places[arc.target as usize]?, ..*arc })),
        );
    }
    let ids = kept.iter().map(|&state| fst.id(state)).collect();
    let finals = kept.iter().map(|&state| fst.final_weights()[state as usize]).collect();
    fst.reshaped(ids, finals, arcs).into()
}

/// By state, whether the start reaches it.
pub(super) fn reached_states(fst: &Fst) -> Vec<bool> {
    fst.digraph(|_, _| true).reachable(fst.start())
}

/// By state, whether it reaches a final state.
pub(crate) fn live_states(fst: &Fst) -> Vec<bool> {
    let finals = fst.states().filter(|&state| fst.final_weights()[state as usize] < INF);
    fst.reversed_digraph().reachable(finals)
}

/// By state, its place among `kept`.
pub(super) fn new_places(fst: &Fst, kept: &[State]) -> Vec<Option<State>> {
    let mut places = vec![None; fst.num_states()];
    for (new, &old) in (0..).zip(kept) {
        places[old as usize] = Some(new);
    }
    places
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
