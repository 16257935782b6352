//! Builds the part of the expanded graph that a search met, as an ordinary machine. Its states have
//! the ids of their pairs, so two runs of one decoder can be compared by id.

use rustc_hash::FxHashSet;

use super::graph::PairGraph;
use crate::decode::trace::Trace;
use crate::decode::{Decoder, Input, Policy, RequiredTokens, Run};
use crate::fst::search_space::Pair;
use crate::fst::{Arc, EPSILON, Fst, FstData, State};
use crate::tropical::digraph::Groups;
use crate::{Error, Result, limits, memory};

/// Which of a pair's emitting arcs the machine gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arcs {
    /// All of them, so that any frame can be computed again with its pruned states.
    All,
    /// Only those that may lead to the next of the pairs, which must form a path.
    AlongPath,
}

/// The searched part, and the pair of each of its states.
pub(super) struct SearchedPart {
    pub fst: Fst,
    pairs: Vec<Pair>,
}

impl SearchedPart {
    /// Builds the machine that has the survivors' pairs, their arcs, and all that input-ε arcs reach.
    pub fn new(graph: &PairGraph, survivors: &[Pair], wanted: Arcs) -> Result<Self> {
        let space = &graph.space;
        let has_epsilons = |state| graph.states_with_epsilons.contains(state);
        // An emitting arc is listed by its source and its index among that source's arcs.
        let mut emitting: Vec<(Pair, u32)> = Vec::new();
        let mut seen = FxHashSet::default();
        for (position, &pair) in survivors.iter().enumerate() {
            if wanted == Arcs::All && !seen.insert(pair.0) {
                continue;
            }
            let next_state = survivors.get(position + 1).map(|next| next.state());
            for (index, arc) in (0..).zip(space.fst.arcs_from(pair.state())) {
                let may_lead_on =
                    || next_state.is_some_and(|next| may_reach(graph, arc.target, next, 3));
                if arc.input != EPSILON && (wanted == Arcs::All || may_lead_on()) {
                    emitting.push((pair, index));
                }
            }
            check_size(emitting.len())?;
        }
        if wanted == Arcs::AlongPath {
            emitting.sort_unstable();
            emitting.dedup();
        }

        let follow = |(source, index): (Pair, u32)| {
            let arc = &space.fst.arcs_from(source.state())[index as usize];
            let (target, weight) = space.follow(source.history(), arc);
            (source, target, Arc { weight, ..*arc })
        };
        let mut arcs = Vec::from_iter(emitting.into_iter().map(follow));
        let mut pairs = Vec::from_iter(space.start());
        pairs.extend(survivors.iter().copied().chain(arcs.iter().map(|&(_, target, _)| target)));
        seen.clear();
        pairs.retain(|pair| seen.insert(pair.0));
        let mut next = 0;
        while let Some(&pair) = pairs.get(next) {
            next += 1;
            let own_arcs =
                if has_epsilons(pair.state()) { space.fst.arcs_from(pair.state()) } else { &[] };
            for (index, _) in (0..).zip(own_arcs).filter(|(_, arc)| arc.input == EPSILON) {
                let (source, target, arc) = follow((pair, index));
                arcs.push((source, target, arc));
                if seen.insert(target.0) {
                    pairs.push(target);
                }
            }
        }
        pairs.sort_unstable();
        Ok(Self::from_arcs(graph, pairs, &arcs))
    }

    /// Builds the machine from its sorted pairs, and from each arc with its source and its target.
    fn from_arcs(graph: &PairGraph, pairs: Vec<Pair>, arcs: &[(Pair, Pair, Arc)]) -> Self {
        let space = &graph.space;
        let state_of = |pair| pairs.partition_point(|&other| other < pair) as State;
        let numbered = arcs.iter().map(|&(source, target, arc)| {
            (state_of(source), Arc { target: state_of(target), ..arc })
        });
        let numbered = Vec::from_iter(numbered);
        let finals = pairs.iter().map(|&pair| space.final_weight(pair)).collect();
        let arcs = Groups::collect(pairs.len(), || numbered.iter().copied());
        // The arcs now hold the model's costs, so the output symbols must not carry it.
        let tables = [space.fst.0.inputs.clone(), space.plain_outputs.clone()];
        let data = FstData {
            ids: pairs.iter().map(|&pair| space.id(pair)).collect(),
            next_unused_id: pairs.last().map_or(0, |&last| space.id(last) + 1),
            start: space.start().map(state_of),
            initial_weight: space.fst.initial_weight(),
            state_namer: Some(graph.names.clone()),
            ..FstData::numbered(0, finals, arcs, tables)
        };
        Self { fst: data.into(), pairs }
    }

    /// Returns the state of a pair that was among the survivors.
    pub fn state_of(&self, pair: Pair) -> State {
        self.pairs.partition_point(|&other| other < pair) as State
    }
}

/// Returns false if no path of input-ε arcs leads from one state to another. It looks only `depth`
/// arcs ahead, and returns true if a path goes on beyond that.
fn may_reach(graph: &PairGraph, from: State, to: State, depth: usize) -> bool {
    let mut epsilons = graph.space.fst.arcs_from(from).iter().filter(|arc| arc.input == EPSILON);
    from == to
        || graph.states_with_epsilons.contains(from)
            && epsilons.any(|arc| depth == 0 || may_reach(graph, arc.target, to, depth - 1))
}

/// Fails if a searched part with this many arcs would be too large.
fn check_size(num_arcs: usize) -> Result<()> {
    /// The bytes that one arc takes while the machine and its decoder are built.
    const BYTES_PER_ARC: usize = 128;
    limits::ARCS.check(num_arcs).map_err(|_| {
        Error::Limit("The search met too many states to keep every frame. Use a narrower beam: lower θ or κ.".into())
    })?;
    memory::check_budget(num_arcs * BYTES_PER_ARC)
}

impl Decoder {
    /// Decodes pairs, and keeps every frame's survivors.
    pub(in crate::decode) fn decode_pairs(
        &self,
        graph: &PairGraph,
        input: &Input,
        policy: Policy,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Run> {
        let mut trace = Trace::default();
        let mut pairs = Vec::new();
        self.run_viterbi(input, &policy, RequiredTokens::Survivors, &mut |current| {
            progress(current.frame as f64 / input.num_frames().max(1) as f64);
            pairs.extend_from_slice(current.pairs);
            trace.push(current.summary(), current.survivors)
        })?;
        let part = SearchedPart::new(graph, &pairs, Arcs::All)?;
        for (token, &pair) in trace.tokens_mut().zip(&pairs) {
            token.state = part.state_of(pair);
        }
        Ok(Run::of_searched_part(
            self.clone(),
            Self::plain(&part.fst)?,
            input.clone(),
            policy,
            trace,
        ))
    }
}
