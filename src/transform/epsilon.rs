//! ε-removal: each state takes over the arcs and final weights of its ε-closure.

use super::trim::{live_states, new_places, reached_states};
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::tropical::search::Search;
use crate::tropical::weight::least;
use crate::{Result, limits};

/// Whether ε-removal drops the states that no complete path uses afterwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trim {
    /// Drop unreachable and dead states.
    #[default]
    Useless,
    /// Keep every state.
    Nothing,
}

/// A′ = Δ(E) ⊞ A_ε for each label pair and ρ′ = Δ(E) ⊞ ρ, where E holds the ε:ε arcs.
///
/// Every string pair keeps its weight and every remaining state its id. Arcs with the same source,
/// target and labels merge. Fails on a negative cycle of ε:ε arcs, and past the limit on arcs, as
/// the result can be quadratically larger. Costs one Dijkstra search of its closure for each state.
///
/// ```
/// use tropiscope::{fst::Fst, transform::{Trim, remove_epsilons}};
/// let fst = Fst::read(b"0 1 <eps> <eps> 1\n1 2 a A 2\n2", &Default::default())?;
/// assert_eq!(remove_epsilons(&fst, Trim::Useless)?.to_text(), "0\t2\ta\tA\t3\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn remove_epsilons(fst: &Fst, trim: Trim) -> Result<Fst> {
    let epsilons = fst.digraph(|_, arc| arc.is_epsilon());
    let mut closures = Search::new(&epsilons).map_err(|cycle| fst.negative_cycle(cycle))?;

    let kept: Vec<State> = match trim {
        Trim::Useless => useful_after_removal(fst),
        Trim::Nothing => fst.states().collect(),
    };
    let place = new_places(fst, &kept);

    let (mut arcs, mut finals) =
        (Groups::with_capacity(kept.len(), fst.num_arcs()), Vec::with_capacity(kept.len()));
    let mut gathered = Vec::new();
    for &state in &kept {
        let closure = closures.from(state);
        finals.push(least(closure.iter().map(|&(q, to_q)| to_q + fst.final_weights()[q as usize])));
        for &(via, to_via) in closure {
            for arc in fst.arcs_from(via).iter().filter(|arc| !arc.is_epsilon()) {
                let weight = to_via + arc.weight;
                if let Some(target) = place[arc.target as usize].filter(|_| weight < INF) {
                    gathered.push(Arc { weight, target, ..*arc });
                }
            }
        }
        merge_parallel(&mut gathered);
        limits::ARCS.check(arcs.items().len() + gathered.len())?;
        arcs.push_group(gathered.drain(..));
    }
    Ok(fst.reshaped(kept.iter().map(|&state| fst.id(state)).collect(), finals, arcs).into())
}

fn merge_parallel(arcs: &mut Vec<Arc>) {
    let key = |arc: &Arc| (arc.target, arc.input, arc.output);
    arcs.sort_by_key(key);
    arcs.dedup_by(|later, earlier| {
        let parallel = key(later) == key(earlier);
        if parallel && later.weight < earlier.weight {
            *earlier = *later;
        }
        parallel
    });
}

/// Known beforehand, so no closure is built only to be trimmed: a state stays reachable if it is the
/// start or a reachable arc other than ε:ε enters it, and it stays alive if it was.
fn useful_after_removal(fst: &Fst) -> Vec<State> {
    let (reached, alive) = (reached_states(fst), live_states(fst));
    let mut entered = vec![false; fst.num_states()];
    for (source, arc) in fst.arcs() {
        entered[arc.target as usize] |=
            reached[source as usize] && !arc.is_epsilon() && arc.weight < INF;
    }
    let useful = |&s: &State| alive[s as usize] && (entered[s as usize] || Some(s) == fst.start());
    fst.states().filter(useful).collect()
}
