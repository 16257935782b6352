//! The decoder: a machine prepared for Viterbi beam search.
//!
//! [`Decoder::decode`] is the entry point, and is defined in `run.rs` beside its result. The frame
//! loop is in `viterbi.rs`. A token is a state with a cost and a back-pointer, and a frame's
//! survivors are the tokens that pruning keeps.
//!
//! A kernel is the code that computes a frame's tokens. The plain kernel handles any machine. The
//! sparse kernel is faster because it prunes as it goes, and the dense kernel uses matrix products
//! for a dense HMM. All three give the same survivors.

use super::graph::{DecodingGraph, KernelChoice};
use super::token::Token;
use super::viterbi::Viterbi;
use super::{Input, Policy, PrunedFrame, RequiredTokens, Status, best_final_token};
use crate::Result;
use crate::fst::{Fst, Shared};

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
        Ok(Self {
            graph: Shared::new(DecodingGraph {
                kernel: KernelChoice::Plain,
                ..DecodingGraph::new(fst)?
            }),
        })
    }

    /// Returns whether the search can meet a non-emitting (input-ε) arc.
    pub(crate) fn has_epsilon_arcs(&self) -> bool {
        !self.graph.epsilons.items().is_empty()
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
        self.run_viterbi(input, &Policy::default(), RequiredTokens::Survivors, &mut |current| {
            progress(current.frame as f64 / input.num_frames().max(1) as f64);
            if current.frame == input.num_frames() {
                (status, _, _) = best_final_token(self.fst(), current.survivors);
            }
            Ok(())
        })?;
        Ok(status)
    }

    /// Returns the name of the kernel that computes the frames: `plain`, `sparse` or `dense`. This
    /// is for tests.
    #[doc(hidden)]
    pub fn method(&self) -> &'static str {
        match self.graph.kernel {
            KernelChoice::Plain => "plain",
            KernelChoice::Sparse => "sparse",
            KernelChoice::Dense(_) => "dense",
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
        // A state's potential is the least weight of such a path into the state, or else 0.
        let gains = self.graph.potentials.iter().map(|&potential| -potential);
        gains.fold(0.0, |max, gain| if gain > max { gain } else { max })
    }

    /// Returns the machine.
    pub fn fst(&self) -> &Fst {
        &self.graph.fst
    }

    /// Counts the non-emitting arcs that leave the tokens' states, and also the emitting arcs if
    /// `include_emitting` is true.
    pub(crate) fn count_arcs_leaving(&self, tokens: &[Token], include_emitting: bool) -> usize {
        let DecodingGraph { emitting, epsilons, .. } = &*self.graph;
        let leaving = |token: &Token| {
            let num_emitting = if include_emitting { emitting.range(token.state).len() } else { 0 };
            epsilons.range(token.state).len() + num_emitting
        };
        tokens.iter().map(leaving).sum()
    }
}
