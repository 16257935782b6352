//! ε-removal, by Mohri's method. Each state gets copies of the arcs and final weights of its
//! ε-closure, which is the set of states that it reaches by ε:ε arcs alone. The shortest distance
//! within the closure is added to each copy.

use super::trim::restrict_to_states;
use crate::fst::{Arc, Fst, State};
use crate::tropical::INF;
use crate::tropical::digraph::{Digraph, Groups};
use crate::tropical::search::SingleSourceSearch;
use crate::tropical::weight::fast_min;
use crate::{Result, limits};

/// Whether ε-removal also removes the states that no complete path uses afterwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trim {
    /// Remove the states that are unreachable or that cannot reach a final state.
    #[default]
    Useless,
    /// Keep every state.
    Nothing,
}

/// Returns an equivalent machine without ε:ε arcs.
///
/// In matrix form, A′ = Δ(E) ⊞ A_ε for each label pair, and ρ′ = Δ(E) ⊞ ρ. Here Δ(E) holds the
/// shortest distances over ε:ε arcs, A_ε holds the other arcs, ρ holds the final weights, and ⊞ is
/// the (min, +) product.
///
/// Every string pair keeps its weight, and every remaining state keeps its id. Arcs with the same
/// source, target and labels are merged. Fails on a negative cycle of ε:ε arcs. Also fails at the
/// limit on arcs, because the result can be quadratically larger. Each state costs one Dijkstra
/// search of its ε-closure.
///
/// ```
/// use tropiscope::{fst::Fst, transform::{Trim, remove_epsilons}};
/// let fst = Fst::read(b"0 1 <eps> <eps> 1\n1 2 a A 2\n2", &Default::default())?;
/// assert_eq!(remove_epsilons(&fst, Trim::Useless)?.to_text(), "0\t2\ta\tA\t3\n2\n");
/// # Ok::<(), tropiscope::Error>(())
/// ```
pub fn remove_epsilons(fst: &Fst, trim: Trim) -> Result<Fst> {
    let epsilons = fst.digraph(|_, arc| arc.is_epsilon());
    let closures = SingleSourceSearch::new(&epsilons).map_err(|cycle| fst.negative_cycle(cycle))?;
    let is_kept = match trim {
        Trim::Useless => useful_after_removal(fst),
        Trim::Nothing => vec![true; fst.num_states()],
    };
    let kept_states = Vec::from_iter(fst.states().filter(|&state| is_kept[state as usize]));
    let mut remover = EpsilonRemover {
        fst,
        epsilons: &epsilons,
        closures,
        is_kept: &is_kept,
        arcs: Groups::with_capacity(kept_states.len(), fst.num_arcs()),
        finals: Vec::with_capacity(kept_states.len()),
        new_arcs: Vec::new(),
    };
    for states in kept_states.chunks(BATCH_SIZE) {
        remover.prefetch_closures(states);
        remover.add_states(states)?;
    }
    Ok(restrict_to_states(fst, &kept_states, remover.finals, remover.arcs))
}

/// The number of states whose ε-closures are prefetched together.
const BATCH_SIZE: usize = 128;

/// An ε-removal in progress.
struct EpsilonRemover<'a> {
    fst: &'a Fst,
    /// The graph of the ε:ε arcs.
    epsilons: &'a Digraph,
    /// The shortest-distance search that computes each state's ε-closure.
    closures: SingleSourceSearch<'a>,
    /// For each state, whether the result has it.
    is_kept: &'a [bool],
    /// The new arcs of the states that have been processed. Their targets still use the old
    /// indices.
    arcs: Groups<Arc>,
    /// The new final weights of the states that have been processed.
    finals: Vec<f64>,
    /// A reusable buffer for one state's new arcs.
    new_arcs: Vec<Arc>,
}

impl EpsilonRemover<'_> {
    /// Loads into the CPU cache most of the closures of `states`: the targets of their ε:ε arcs,
    /// and of each such target's first two ε:ε arcs. WebAssembly has no prefetch instruction, so
    /// this reads the values, and `black_box` keeps the compiler from dropping the reads.
    #[inline(never)]
    fn prefetch_closures(&self, states: &[State]) {
        let (first, last) = (states[0], states[states.len() - 1]);
        let span = self.epsilons.range(first).start..self.epsilons.range(last).end;
        let first_edges = &self.epsilons.items()[span];
        let mut checksum = 0;
        for edge in first_edges {
            checksum ^= self.fst.prefetch(edge.to) ^ self.closures.prefetch(edge.to);
        }
        for edge in first_edges {
            for second_edge in self.epsilons.of(edge.to).iter().take(2) {
                checksum ^=
                    self.fst.prefetch(second_edge.to) ^ self.closures.prefetch(second_edge.to);
            }
        }
        std::hint::black_box(checksum);
    }

    /// Computes the new arcs and the new final weight of each of `states`. It is never inlined,
    /// because browsers switch to a WebAssembly function's optimised code only at its next call.
    #[inline(never)]
    fn add_states(&mut self, states: &[State]) -> Result<()> {
        for &state in states {
            // A state without ε:ε arcs is its own closure, and needs no search.
            let trivial_closure = [(state, 0.0)];
            let is_trivial = self.epsilons.of(state).is_empty();
            let mut final_weight = INF;
            self.new_arcs.clear();
            for &(member, distance) in
                if is_trivial { &trivial_closure } else { self.closures.distances_from(state) }
            {
                final_weight =
                    fast_min(final_weight, distance + self.fst.final_weights()[member as usize]);
                for arc in self.fst.arcs_from(member) {
                    let weight = distance + arc.weight;
                    if !arc.is_epsilon() && weight < INF && self.is_kept[arc.target as usize] {
                        self.new_arcs.push(Arc { weight, ..*arc });
                    }
                }
            }
            merge_parallel(&mut self.new_arcs);
            limits::ARCS.check(self.arcs.items().len() + self.new_arcs.len())?;
            self.arcs.push_group(self.new_arcs.iter().copied());
            self.finals.push(final_weight);
        }
        Ok(())
    }
}

/// Keeps only the cheapest of the arcs that have the same target and labels.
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

/// Returns, for each state, whether it lies on a complete path once the ε:ε arcs are removed.
///
/// Knowing this in advance saves computing closures for states that would be trimmed. A state stays
/// reachable if it is the start, or if an arc other than ε:ε enters it from a reachable state. A
/// state can reach a final state afterwards exactly if it could before.
fn useful_after_removal(fst: &Fst) -> Vec<bool> {
    let is_reachable = fst.accessible_states();
    let mut is_useful = vec![false; fst.num_states()];
    fst.start().into_iter().for_each(|start| is_useful[start as usize] = true);
    for state in fst.states().filter(|&state| is_reachable[state as usize]) {
        for arc in fst.arcs_from(state) {
            is_useful[arc.target as usize] |= !arc.is_epsilon() & (arc.weight < INF);
        }
    }
    is_useful
        .iter_mut()
        .zip(fst.coaccessible_states())
        .for_each(|(useful, coaccessible)| *useful &= coaccessible);
    is_useful
}
