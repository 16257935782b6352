//! ε-removal: each state takes over the arcs and final weights of its ε-closure.

use super::trim::with_only;
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;
use crate::tropical::digraph::{Digraph, Groups};
use crate::tropical::search::Search;
use crate::tropical::weight::lesser;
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
    let closures = Search::new(&epsilons).map_err(|cycle| fst.negative_cycle(cycle))?;
    let is_kept = match trim {
        Trim::Useless => useful_after_removal(fst),
        Trim::Nothing => vec![true; fst.num_states()],
    };
    let kept = Vec::from_iter(fst.states().filter(|&state| is_kept[state as usize]));
    let mut removal = Removal {
        fst,
        epsilons: &epsilons,
        closures,
        is_kept: &is_kept,
        arcs: Groups::with_capacity(kept.len(), fst.num_arcs()),
        finals: Vec::with_capacity(kept.len()),
        gathered: Vec::new(),
    };
    for states in kept.chunks(STATES_AT_ONCE) {
        removal.touch_closures(states);
        removal.add_states(states)?;
    }
    Ok(with_only(fst, &kept, removal.finals, removal.arcs))
}

const STATES_AT_ONCE: usize = 128;

struct Removal<'a> {
    fst: &'a Fst,
    epsilons: &'a Digraph,
    closures: Search<'a>,
    is_kept: &'a [bool],
    arcs: Groups<Arc>,
    finals: Vec<f64>,
    gathered: Vec<Arc>,
}

impl Removal<'_> {
    /// Most of a closure is within two arcs. See [`Fst::touch`].
    #[inline(never)]
    fn touch_closures(&self, states: &[State]) {
        let (first, last) = (states[0], states[states.len() - 1]);
        let span = self.epsilons.range(first).start..self.epsilons.range(last).end;
        let (near, mut read) = (&self.epsilons.items()[span], 0);
        for edge in near {
            read ^= self.fst.touch(edge.to) ^ self.closures.touch(edge.to);
        }
        for edge in near {
            for further in self.epsilons.of(edge.to).iter().take(2) {
                read ^= self.fst.touch(further.to) ^ self.closures.touch(further.to);
            }
        }
        std::hint::black_box(read);
    }

    #[inline(never)]
    fn add_states(&mut self, states: &[State]) -> Result<()> {
        for &state in states {
            let alone = [(state, 0.0)];
            let is_alone = self.epsilons.of(state).is_empty();
            let mut final_weight = INF;
            self.gathered.clear();
            for &(via, to_via) in if is_alone { &alone } else { self.closures.from(state) } {
                final_weight =
                    lesser(final_weight, to_via + self.fst.final_weights()[via as usize]);
                for arc in self.fst.arcs_from(via) {
                    let weight = to_via + arc.weight;
                    if !arc.is_epsilon() && weight < INF && self.is_kept[arc.target as usize] {
                        self.gathered.push(Arc { weight, ..*arc });
                    }
                }
            }
            merge_parallel(&mut self.gathered);
            limits::ARCS.check(self.arcs.items().len() + self.gathered.len())?;
            self.arcs.push_group(self.gathered.iter().copied());
            self.finals.push(final_weight);
        }
        Ok(())
    }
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
fn useful_after_removal(fst: &Fst) -> Vec<bool> {
    let reached = fst.reached_states();
    let mut is_useful = vec![false; fst.num_states()];
    fst.start().into_iter().for_each(|start| is_useful[start as usize] = true);
    for state in fst.states().filter(|&state| reached[state as usize]) {
        for arc in fst.arcs_from(state) {
            is_useful[arc.target as usize] |= !arc.is_epsilon() & (arc.weight < INF);
        }
    }
    is_useful.iter_mut().zip(fst.live_states()).for_each(|(useful, alive)| *useful &= alive);
    is_useful
}
