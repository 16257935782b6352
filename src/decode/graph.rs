//! The decoding graph: a machine rearranged for fast decoding. Emitting arcs (which consume a
//! frame) and non-emitting arcs (whose input is ε) are stored in separate flat arrays, because each
//! frame follows them in separate phases.

use super::dense::DenseKernel;
use super::pairs::PairGraph;
use super::pool::Pool;
use super::state_set::StateSet;
use crate::Result;
use crate::fst::search_space::SearchSpace;
use crate::fst::{EPSILON, Fst, Label, State};
use crate::tropical::digraph::{Digraph, Groups};
use crate::tropical::distance;

/// The part of an emitting arc that the inner loop reads.
#[derive(Clone, Copy, Debug)]
pub(super) struct EmittingArc {
    pub weight: f64,
    pub target: State,
    /// The input label, which is never ε.
    pub label: Label,
}

/// A machine with its arcs indexed for decoding. Arcs that weigh ∞ are left out.
#[derive(Debug)]
pub(super) struct DecodingGraph {
    pub fst: Fst,
    /// The emitting arcs, grouped by source state.
    pub emitting: Groups<EmittingArc>,
    /// For each entry of `emitting`, the arc's index in `fst`. The indices are stored apart to keep
    /// the inner loop's array small.
    pub emitting_arc_indices: Vec<u32>,
    /// The largest number of emitting arcs that leave one state.
    pub max_emitting_arcs: usize,
    /// The non-emitting arcs that leave states which are accessible from the start. The others are
    /// left out so that a negative cycle which no path reaches is not an error.
    pub epsilons: Digraph,
    /// For each state, a potential that makes the weights of `epsilons` non-negative, as in
    /// Johnson's algorithm. All are 0 if no weight is negative.
    pub potentials: Vec<f64>,
    /// The states that have an arc in `epsilons`.
    pub states_with_epsilons: StateSet,
    /// The kernel that suits this machine.
    pub kernel: KernelChoice,
    pub idle_kernels: Pool,
}

/// The choice of kernel, which is the code that computes a frame's tokens. The first three give
/// the same survivors.
#[derive(Debug)]
pub(super) enum KernelChoice {
    /// Handles any machine.
    Plain,
    /// Prunes while it follows arcs. It requires that no non-emitting arc has a negative weight.
    Sparse,
    /// Computes a matrix product. It requires a machine shaped like a dense HMM: one with arcs
    /// between many pairs of states, no input ε, and one input label for each target state.
    Dense(DenseKernel),
    /// Applies a language model during the search. It needs none of the graph's other arrays, so
    /// those are empty.
    Pairs(PairGraph),
}

impl DecodingGraph {
    /// Indexes the arcs and chooses the kernel. Fails on a negative cycle of non-emitting arcs that
    /// is accessible from the start.
    pub fn new(fst: &Fst) -> Result<Self> {
        if let Some(space) = SearchSpace::of(fst) {
            return Ok(Self::of_pairs(PairGraph::new(space)?));
        }
        let is_accessible = fst.accessible_states();
        let epsilons =
            fst.digraph(|source, arc| arc.input == EPSILON && is_accessible[source as usize]);
        let potentials =
            distance::johnson_potentials(&epsilons).map_err(|cycle| fst.negative_cycle(cycle))?;

        let mut emitting = Groups::new();
        let mut emitting_arc_indices = Vec::new();
        for state in fst.states() {
            let arcs = fst.finite_arcs_from(state).filter(|(_, arc)| arc.input != EPSILON);
            emitting.push_group(arcs.map(|(index, arc)| {
                emitting_arc_indices.push(index);
                EmittingArc { weight: arc.weight, target: arc.target, label: arc.input }
            }));
        }
        let mut states_with_epsilons = StateSet::new(fst.num_states());
        fst.states()
            .filter(|&state| !epsilons.of(state).is_empty())
            .for_each(|state| states_with_epsilons.insert(state));
        let kernel = if epsilons.has_negative_edge() {
            KernelChoice::Plain
        } else {
            DenseKernel::new(fst).map_or(KernelChoice::Sparse, KernelChoice::Dense)
        };
        let arc_counts = fst.states().map(|state| emitting.range(state).len());
        let max_emitting_arcs = arc_counts.max().unwrap_or(0);
        Ok(Self {
            fst: fst.clone(),
            max_emitting_arcs,
            emitting,
            emitting_arc_indices,
            epsilons,
            potentials,
            states_with_epsilons,
            kernel,
            idle_kernels: Pool::new(),
        })
    }

    fn of_pairs(graph: PairGraph) -> Self {
        Self {
            fst: graph.space.fst.clone(),
            emitting: Groups::new(),
            emitting_arc_indices: Vec::new(),
            max_emitting_arcs: 0,
            epsilons: Digraph::new(),
            potentials: Vec::new(),
            states_with_epsilons: StateSet::new(0),
            kernel: KernelChoice::Pairs(graph),
            idle_kernels: Pool::new(),
        }
    }

    /// Returns the graph of pairs, if a language model is applied during the search.
    pub fn pairs(&self) -> Option<&PairGraph> {
        if let KernelChoice::Pairs(graph) = &self.kernel { Some(graph) } else { None }
    }
}
