//! The survivors of a finished beam search, and the graph in which they lie. A lattice is built from
//! these.
//!
//! A state is always given as a [`Pair`], whose history is 0 unless a language model is applied. A
//! [`Run`] with a language model first builds the part of the graph that it met, which takes longer than
//! the search. [`Decoder::search`] spares that work.

use super::graph::DecodingGraph;
use super::weights::Weights;
use super::{Beam, Decoder, Input, Policy, RequiredTokens, Run, Status};
use crate::fst::search_space::Pair;
use crate::fst::{Arc, Fst, State, StateId};
use crate::tropical::INF;
use crate::tropical::digraph::Groups;
use crate::{Result, limits, memory};

/// A state that pruning kept, with the cost of the best path to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Survivor {
    pub pair: Pair,
    pub cost: f64,
}

enum Stored<'a> {
    Borrowed(&'a Run),
    Owned(Box<Run>),
    /// The survivors of each frame from 0, as far as there are any.
    Pairs(Groups<Survivor>),
}

/// A finished search.
pub struct Search<'a> {
    /// The decoder that made the search.
    pub decoder: Decoder,
    /// The input that was decoded.
    pub input: Input,
    /// The policy's beam.
    pub beam: Beam,
    /// How the search ended.
    pub status: Status,
    /// The best path's cost.
    pub cost: f64,
    stored: Stored<'a>,
}

impl Run {
    /// Returns the search that made this run. Fails if the run has kept only its path.
    #[doc(hidden)]
    pub fn search(&self) -> Result<Search<'_>> {
        self.check_frame(0, 0)?;
        Ok(Search::of_run(Stored::Borrowed(self)))
    }
}

impl Decoder {
    /// Decodes as [`Self::decode`] does, and keeps only what a lattice needs.
    #[doc(hidden)]
    pub fn search(&self, input: &Input, policy: impl Into<Policy>) -> Result<Search<'static>> {
        let policy = policy.into();
        if self.search_space().is_none() {
            return Ok(Search::of_run(Stored::Owned(Box::new(self.decode(input, policy)?))));
        }
        let (mut frames, mut status, mut cost) = (Groups::new(), Status::NoPath, INF);
        self.run_viterbi(input, &policy, RequiredTokens::Survivors, &mut |current| {
            let survivors = current.pairs.iter().zip(current.survivors);
            frames.push_group(survivors.map(|(&pair, token)| Survivor { pair, cost: token.cost }));
            if current.frame == input.num_frames() {
                (status, cost, _) = self.best_final_token(current);
            }
            limits::TRACE_BYTES.check(size_of_val(frames.items()))?;
            memory::check_budget(0)
        })?;
        let stored = Stored::Pairs(frames);
        Ok(Search {
            decoder: self.clone(),
            input: input.clone(),
            beam: policy.beam,
            status,
            cost,
            stored,
        })
    }
}

impl Stored<'_> {
    fn run(&self) -> Option<&Run> {
        match self {
            Self::Borrowed(run) => Some(run),
            Self::Owned(run) => Some(run),
            Self::Pairs(_) => None,
        }
    }
}

impl<'a> Search<'a> {
    fn of_run(stored: Stored<'a>) -> Self {
        let run = stored.run().expect("both callers store a run");
        let (decoder, input) = (run.decoder().clone(), run.input().clone());
        Self { decoder, input, beam: run.beam(), status: run.status(), cost: run.cost(), stored }
    }

    /// Returns the run, if one was made.
    pub(crate) fn run(&self) -> Option<&Run> {
        self.stored.run()
    }

    /// Returns the scale and the word penalty of the search.
    pub fn weights(&self) -> Weights {
        Weights { scale: self.input.scale, word_penalty: self.decoder.fst().word_penalty() }
    }

    /// Returns the graph to which the survivors refer.
    pub(crate) fn graph(&self) -> SearchedGraph<'_> {
        let decoder = self.run().map_or(&self.decoder, Run::traced);
        SearchedGraph { graph: &decoder.graph, max_epsilon_gain: decoder.max_epsilon_gain() }
    }

    /// Replaces the contents of `survivors` with those of a frame, in ascending order.
    pub(crate) fn read_frame(&self, frame: usize, survivors: &mut Vec<Survivor>) {
        survivors.clear();
        if let Some(run) = self.run() {
            let tokens = run.survivors(frame).iter();
            survivors.extend(
                tokens.map(|token| Survivor { pair: Pair::new(0, token.state), cost: token.cost }),
            );
        } else if let Stored::Pairs(frames) = &self.stored
            && frame < frames.len()
        {
            survivors.extend_from_slice(frames.of(frame as u32));
        }
    }
}

/// A machine, or the pairs of a machine and its language model.
#[derive(Clone, Copy)]
pub(crate) struct SearchedGraph<'a> {
    graph: &'a DecodingGraph,
    /// The largest amount by which a path of input-ε arcs can lower a cost.
    pub max_epsilon_gain: f64,
}

impl<'a> SearchedGraph<'a> {
    #[inline(always)]
    pub fn fst(self) -> &'a Fst {
        &self.graph.fst
    }

    pub fn start(self) -> Option<Pair> {
        match self.graph.pairs() {
            Some(pairs) => pairs.space.start(),
            None => self.fst().start().map(|start| Pair::new(0, start)),
        }
    }

    #[inline(always)]
    pub fn has_epsilons(self, state: State) -> bool {
        let pairs = self.graph.pairs();
        pairs
            .map_or(&self.graph.states_with_epsilons, |pairs| &pairs.states_with_epsilons)
            .contains(state)
    }

    /// Returns whether any state has an input-ε arc.
    pub fn has_any_epsilons(self) -> bool {
        self.graph
            .pairs()
            .map_or(!self.graph.epsilons.items().is_empty(), |pairs| pairs.has_epsilon_arcs)
    }

    /// Returns the pair to which an arc leads from `source`, and the arc's weight there.
    #[inline(always)]
    pub fn follow(self, source: Pair, arc: &Arc) -> (Pair, f64) {
        match self.graph.pairs() {
            Some(pairs) => pairs.space.follow(source.history(), arc),
            None => (Pair::new(0, arc.target), arc.weight),
        }
    }

    /// Returns a lower bound on an arc's weight after any history.
    #[inline(always)]
    pub fn least_weight(self, arc: &Arc) -> f64 {
        self.graph.pairs().map_or(arc.weight, |pairs| pairs.space.least_weight(arc))
    }

    pub fn final_weight(self, pair: Pair) -> f64 {
        match self.graph.pairs() {
            Some(pairs) => pairs.space.final_weight(pair),
            None => self.fst().final_weights()[pair.state() as usize],
        }
    }

    /// Returns a pair's state id, which is the same in every search by one decoder.
    #[inline(always)]
    pub fn id(self, pair: Pair) -> StateId {
        self.graph.pairs().map_or_else(|| self.fst().id(pair.state()), |pairs| pairs.space.id(pair))
    }
}
