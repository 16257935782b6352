//! The decoder: a machine prepared for Viterbi beam search.
//!
//! [`Decoder::decode`] is the entry point, and is defined in `run.rs` beside its result. The frame
//! loop is in `viterbi.rs`. A token is a state with a cost and a back-pointer, and a frame's
//! survivors are the tokens that pruning keeps.
//!
//! A kernel is the code that computes a frame's tokens. The plain kernel handles any machine. The
//! sparse kernel is faster because it prunes as it goes, and the dense kernel uses matrix products
//! for a dense HMM. All three give the same survivors. A fourth kernel applies a language model
//! during the search (`pairs`).

use super::graph::{DecodingGraph, KernelChoice};
use super::status::best_final_by;
use super::token::Token;
use super::viterbi::Viterbi;
use super::{Beam, Input, Policy, PrunedFrame, RequiredTokens, Status, best_final_token};
use crate::fst::search_space::SearchSpace;
use crate::fst::{EPSILON, Fst, Shared, StateId};
use crate::{Result, limits, transform};

/// The most pairs of a state and a history that may be searched without pruning by default.
const MAX_UNPRUNED_PAIRS: u64 = 5_000_000;
/// The θ and κ of a search that is too large to go unpruned, unless the user gives others.
pub(crate) const DEFAULT_PRUNING: (f64, usize) = (20.0, 2000);
/// The θ and κ that stand for no pruning in such a search.
const WIDEST_PRUNING: (f64, usize) = (40.0, 10_000);

/// A machine prepared for decoding. Create it once, and use it for many inputs or beams.
///
/// ```
/// use tropiscope::decode::{Beam, Decoder, Input};
/// use tropiscope::fst::Fst;
/// let fst = Fst::read(b"0 1 a A 1\n0 1 a B 2\n1\n", &Default::default())?;
/// let run = Decoder::new(&fst)?.decode(&Input::symbols(&fst, &["a"])?, Beam::default())?;
/// assert_eq!((run.cost(), run.output()), (1.0, vec!["A".to_owned()]));
/// # Ok::<(), tropiscope::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    pub(super) graph: Shared<DecodingGraph>,
}

impl Decoder {
    /// Prepares a machine for decoding. Fails on a negative cycle of input-ε arcs that is
    /// accessible from the start. Takes O(V + E) time if no input-ε arc has a negative weight.
    pub fn new(fst: &Fst) -> Result<Self> {
        Ok(Self { graph: Shared::new(DecodingGraph::new(fst)?) })
    }

    /// Creates a decoder that always uses the plain kernel. Tests compare the fast kernels with it.
    #[doc(hidden)]
    pub fn plain(fst: &Fst) -> Result<Self> {
        let mut graph = DecodingGraph::new(fst)?;
        if graph.pairs().is_none() {
            graph.kernel = KernelChoice::Plain;
        }
        Ok(Self { graph: Shared::new(graph) })
    }

    /// Returns a decoder of the same machine with another word penalty.
    pub(crate) fn with_word_penalty(&self, penalty: f64) -> Result<Self> {
        match penalty == self.fst().word_penalty() {
            true => Ok(self.clone()),
            false => Self::new(&transform::with_word_penalty(self.fst(), penalty)?),
        }
    }

    /// Returns the pairs that the decoder searches, if it applies a language model.
    pub(crate) fn search_space(&self) -> Option<&SearchSpace> {
        self.graph.pairs().map(|pairs| &*pairs.space)
    }

    /// Returns whether the decoder applies a language model so large that a search must be pruned.
    pub(crate) fn needs_pruning(&self) -> bool {
        self.search_space().is_some_and(|space| {
            space.model.num_ids() * space.fst.num_states() as u64 > MAX_UNPRUNED_PAIRS
        })
    }

    /// Returns the beam to use if the user gives none. It prunes only if the search needs that.
    #[doc(hidden)]
    pub fn default_beam(&self) -> Beam {
        self.beam_if_needed(DEFAULT_PRUNING)
    }

    /// Returns a beam that prunes nothing, or as little as a large search can afford.
    pub(crate) fn widest_beam(&self) -> Beam {
        self.beam_if_needed(WIDEST_PRUNING)
    }

    fn beam_if_needed(&self, (theta, kappa): (f64, usize)) -> Beam {
        Beam::new(theta, Some(kappa)).ok().filter(|_| self.needs_pruning()).unwrap_or_default()
    }

    /// Returns the status, the cost and the index of the survivor in which the best path ends, if
    /// `last` is the last frame.
    pub(crate) fn best_final_token(&self, last: &PrunedFrame) -> (Status, f64, usize) {
        let Some(space) = self.search_space() else {
            return best_final_token(self.fst(), last.survivors);
        };
        best_final_by(last.survivors, &|token| space.final_weight(last.pairs[token.state as usize]))
    }

    /// Returns whether the state with this id is among a frame's survivors.
    pub(crate) fn has_survivor(&self, frame: &PrunedFrame, id: StateId) -> bool {
        match self.search_space() {
            Some(space) => frame.pairs.binary_search(&space.pair_with_id(id)).is_ok(),
            None => frame.survivors.binary_search_by_key(&id, |it| self.fst().id(it.state)).is_ok(),
        }
    }

    /// Returns whether the search can meet a non-emitting (input-ε) arc.
    pub(crate) fn has_epsilon_arcs(&self) -> bool {
        !self.graph.epsilons.items().is_empty()
            || self.graph.pairs().is_some_and(|pairs| pairs.has_epsilon_arcs)
    }

    /// Runs the search and calls `visit` on each frame, from frame 0 to the last frame that has a
    /// token. `required` says whether `visit` also needs the pruned tokens. Stores nothing. Fails
    /// if `visit` fails, or if the input is for another machine.
    pub(crate) fn run_viterbi(
        &self,
        input: &Input,
        policy: &Policy,
        required: RequiredTokens,
        visit: &mut dyn FnMut(&PrunedFrame) -> Result<()>,
    ) -> Result<()> {
        input.check_matches(self.fst())?;
        let mut viterbi = Viterbi::new(&self.graph, input, policy, required);
        if viterbi.survivors.is_empty() {
            return Ok(());
        }
        visit(&viterbi.as_first_frame())?;
        for frame in 1..=input.num_frames() {
            let Some(current) = viterbi.advance(frame) else { break };
            limits::PAIRS.check(current.pairs.len())?;
            visit(&current)?;
        }
        Ok(())
    }

    /// Returns the status of an unpruned decode, without storing any frames. Calls `progress` with
    /// the fraction of the frames done.
    pub(crate) fn unpruned_status(
        &self,
        input: &Input,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Status> {
        let mut status = Status::NoPath;
        self.run_viterbi(
            input,
            &self.widest_beam().into(),
            RequiredTokens::Survivors,
            &mut |current| {
                progress(current.frame as f64 / input.num_frames().max(1) as f64);
                if current.frame == input.num_frames() {
                    (status, _, _) = self.best_final_token(current);
                }
                Ok(())
            },
        )?;
        Ok(status)
    }

    /// Returns the name of the kernel that computes the frames: `plain`, `sparse`, `dense` or `pairs`. This
    /// is for tests.
    #[doc(hidden)]
    pub fn method(&self) -> &'static str {
        match self.graph.kernel {
            KernelChoice::Plain => "plain",
            KernelChoice::Sparse => "sparse",
            KernelChoice::Dense(_) => "dense",
            KernelChoice::Pairs(_) => "pairs",
        }
    }

    /// Returns whether tokens get their back-pointers during the search. The dense kernel leaves
    /// them to the traceback.
    pub(crate) fn tracks_parents(&self) -> bool {
        !matches!(self.graph.kernel, KernelChoice::Dense(_))
    }

    /// Returns the back-pointer of a token of `frame`, as an index into `previous`, the survivors
    /// of the frame before. Computes the back-pointer if the dense kernel left it unknown.
    pub(super) fn parent(
        &self,
        input: &Input,
        frame: usize,
        previous: &[Token],
        token: &Token,
    ) -> usize {
        match &self.graph.kernel {
            KernelChoice::Dense(dense) if token.parent == Token::UNKNOWN_PARENT => {
                dense.parent(input.cost(frame, dense.label(token.state)), previous, token)
            }
            _ => token.parent as usize,
        }
    }

    /// Returns the largest amount by which a path of non-emitting arcs lowers a cost. The amount is
    /// 0 unless some of those arcs have negative weights.
    pub(crate) fn max_epsilon_gain(&self) -> f64 {
        if let Some(pairs) = self.graph.pairs() {
            return pairs.max_epsilon_gain;
        }
        // A state's potential is the least weight of such a path into the state, or else 0.
        let gains = self.graph.potentials.iter().map(|&potential| -potential);
        gains.fold(0.0, |max, gain| if gain > max { gain } else { max })
    }

    /// Returns the machine.
    pub fn fst(&self) -> &Fst {
        &self.graph.fst
    }

    /// Counts the non-emitting arcs that leave a frame's survivors, and also the emitting arcs if
    /// `include_emitting` is true.
    pub(crate) fn count_arcs_leaving(&self, frame: &PrunedFrame, include_emitting: bool) -> usize {
        if self.graph.pairs().is_some() {
            let arcs = frame.pairs.iter().map(|pair| self.fst().arcs_from(pair.state()));
            return match include_emitting {
                true => arcs.map(<[_]>::len).sum(),
                false => arcs.flatten().filter(|arc| arc.input == EPSILON).count(),
            };
        }
        let DecodingGraph { emitting, epsilons, .. } = &*self.graph;
        let leaving = |token: &Token| {
            let num_emitting = if include_emitting { emitting.range(token.state).len() } else { 0 };
            epsilons.range(token.state).len() + num_emitting
        };
        frame.survivors.iter().map(leaving).sum()
    }
}
