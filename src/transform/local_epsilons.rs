//! Local ε-removal, in the spirit of Kaldi's `fstrmepslocal`.
//!
//! In a determinized lexicon, “the” is written on an input-ε arc after the letters T, H and E, because
//! those letters also begin “then”. A decoder would follow that arc in every frame in which the prefix
//! survives. Once the arc is merged into the arc that reads E, it is followed only when E is read.

use super::trim::trim;
use crate::fst::{Arc, EPSILON, Fst, State};
use crate::tropical::digraph::Groups;
use crate::{Result, limits};

/// Returns the trimmed machine in which input-ε arcs are merged into the arcs before them, wherever
/// that is simple. Every string pair keeps its weight, and every remaining state keeps its id.
///
/// A state keeps its input-ε arcs if it is the start, if they lead to further ones, or if a merged
/// arc would need two outputs. It also keeps them if it has several of them and several arcs enter
/// it, so the number of arcs at most doubles. This costs O(V + E).
pub(crate) fn remove_local_epsilons(fst: &Fst) -> Result<Fst> {
    let epsilons = |state: State| fst.arcs_from(state).iter().filter(|arc| arc.input == EPSILON);
    let num_epsilons = Vec::from_iter(fst.states().map(|state| epsilons(state).count()));
    let mut num_entering = vec![0_usize; fst.num_states()];
    let mut is_entered_with_output = vec![false; fst.num_states()];
    for (_, arc) in fst.arcs() {
        num_entering[arc.target as usize] += 1;
        is_entered_with_output[arc.target as usize] |= arc.output != EPSILON;
    }
    let is_merged = Vec::from_iter(fst.states().map(|state| {
        let index = state as usize;
        let can_merge = |arc: &Arc| {
            num_epsilons[arc.target as usize] == 0
                && (arc.output == EPSILON || !is_entered_with_output[index])
        };
        Some(state) != fst.start()
            && num_epsilons[index].min(num_entering[index]) == 1
            && epsilons(state).all(can_merge)
    }));

    let mut arcs = Groups::with_capacity(fst.num_states(), fst.num_arcs());
    let merged_epsilons = Groups::collect(fst.num_states(), || {
        let is_wanted =
            |&(source, arc): &(State, &Arc)| is_merged[source as usize] && arc.input == EPSILON;
        fst.arcs().filter(is_wanted).map(|(source, &arc)| (source, arc))
    });
    for state in fst.states() {
        for arc in fst.arcs_from(state) {
            if arc.input == EPSILON && is_merged[state as usize] {
                continue;
            }
            arcs.push_item(*arc);
            for next in merged_epsilons.of(arc.target) {
                let output = if next.output == EPSILON { arc.output } else { next.output };
                arcs.push_item(Arc {
                    weight: arc.weight + next.weight,
                    target: next.target,
                    output,
                    ..*arc
                });
            }
        }
        arcs.end_group();
    }
    limits::ARCS.check(arcs.items().len())?;
    Ok(trim(&fst.with_states_and_arcs(fst.0.ids.clone(), fst.final_weights().into(), arcs).into()))
}
