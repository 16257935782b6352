//! Decoding an input, and the result: a [`Run`].
//!
//! The forward pass stores each frame's survivors (the tokens that pruning keeps) in a trace. The
//! traceback then follows their back-pointers to recover the best path. Pruned tokens and arcs are
//! not stored, and are recomputed from the trace when they are needed. A kernel is the code that
//! computes one frame's tokens, and θ is the beam.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::graph::KernelChoice;
use super::plain::PlainKernel;
use super::pool::Borrowed;
use super::status::argmin;
use super::token::Token;
use super::trace::Trace;
use super::{
    Beam, Cause, Decoder, Input, LabelCosts, Policy, RequiredTokens, Status, ThetaReason,
    best_final_token,
};
use crate::Result;
use crate::fst::{EPSILON, Fst, State};

impl Decoder {
    /// Finds the best path that survives pruning by a [`Beam`] or a [`Policy`].
    ///
    /// Time is proportional to the number of arcs that leave survivors. Memory is 16 bytes for each
    /// survivor, and the decode fails if that exceeds [its limit](crate::limits::TRACE_BYTES).
    pub fn decode(&self, input: &Input, policy: impl Into<Policy>) -> Result<Run> {
        self.decode_with_progress(input, policy.into(), &mut |_| {})
    }

    /// Decodes as [`Self::decode`] does, and calls `progress` with the fraction of the frames done.
    pub(crate) fn decode_with_progress(
        &self,
        input: &Input,
        policy: Policy,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Run> {
        if let Some(pairs) = self.graph.pairs() {
            return self.decode_pairs(pairs, input, policy, progress);
        }
        let mut trace = Trace::default();
        self.run_viterbi(input, &policy, RequiredTokens::Survivors, &mut |current| {
            progress(current.frame as f64 / input.num_frames().max(1) as f64);
            trace.push(current.summary(), current.survivors)
        })?;
        Ok(Run::new(self.clone(), input.clone(), policy, trace))
    }
}

/// An arc on a path, and the frame in which it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PathArc {
    /// The frame that an emitting arc consumes. For an input-ε arc, the last frame consumed before
    /// it.
    pub frame: usize,
    /// The arc's index in the machine.
    pub arc: u32,
}

/// Another name for [`PathArc`], which is part of the released API.
pub type Step = PathArc;

/// A finished decode: the best path, and the survivors of each frame.
#[derive(Debug)]
pub struct Run {
    /// The decoder that made the run.
    decoder: Decoder,
    /// The decoder of the machine to which the trace refers. It differs from `decoder` only if that
    /// applied a language model during the search.
    traced: Decoder,
    input: Input,
    policy: Policy,
    pub(super) trace: Trace,
    /// The working memory for recomputing frames, which is reused between calls. The mutex lets
    /// methods that take `&self` recompute frames.
    replay: Mutex<Replay>,
    status: Status,
    cost: f64,
    path: Vec<PathArc>,
}

/// The working memory for recomputing a frame with the plain kernel, which records arcs.
#[derive(Debug)]
pub(super) struct Replay {
    pub kernel: Borrowed<PlainKernel>,
    label_costs: LabelCosts,
}

impl Run {
    /// Creates a run from a finished forward pass, and traces its best path back.
    pub(super) fn new(decoder: Decoder, input: Input, policy: Policy, trace: Trace) -> Self {
        Self::of_searched_part(decoder.clone(), decoder, input, policy, trace)
    }

    /// Creates a run as [`Self::new`] does, with a trace that refers to the machine of `traced`.
    pub(super) fn of_searched_part(
        decoder: Decoder,
        traced: Decoder,
        input: Input,
        policy: Policy,
        trace: Trace,
    ) -> Self {
        let last_frame = input.num_frames();
        let (status, cost, index) =
            best_final_token(&traced.graph.fst, trace.survivors(last_frame));
        let replay = Mutex::new(Replay {
            kernel: traced.graph.idle_kernels.borrow(|| PlainKernel::new(&traced.graph)),
            label_costs: LabelCosts::new(&input),
        });
        let mut run =
            Self { decoder, traced, input, policy, trace, replay, status, cost, path: Vec::new() };
        if status != Status::NoPath {
            run.path = run.trace_back(last_frame, index, 0);
        }
        run
    }

    /// Returns the machine that was decoded. If a language model was applied during the search, it is
    /// the part of the expanded graph that the search met.
    pub fn fst(&self) -> &Fst {
        &self.traced.graph.fst
    }

    /// Returns the decoder of [`Self::fst`].
    pub(super) fn traced(&self) -> &Decoder {
        &self.traced
    }

    /// Returns the input that was decoded.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Returns the policy's beam. A schedule or a controller may have overridden its θ in some
    /// frames.
    pub fn beam(&self) -> Beam {
        self.policy.beam
    }

    /// Returns how the decode ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Returns the best path's cost, which includes the final weight if the decode is complete.
    /// Returns ∞ if there is no path.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Returns the number of frames in the input, even if the decode stopped sooner.
    pub fn num_frames(&self) -> usize {
        self.input.num_frames()
    }

    /// Returns the first frame that has no token, or `None` if there is a path.
    pub fn failed_frame(&self) -> Option<usize> {
        (self.status == Status::NoPath).then_some(self.trace.len())
    }

    /// Returns the arcs of the best path, in order.
    pub fn path(&self) -> &[PathArc] {
        &self.path
    }

    /// Returns the best path's output symbols, without ε.
    pub fn output(&self) -> Vec<String> {
        let fst = self.fst();
        let arcs = self.path.iter().map(|path_arc| fst.arc(path_arc.arc));
        fst.outputs().names_of(arcs.map(|(_, arc)| arc.output))
    }

    /// Returns the output as readable text. Words are separated by spaces. Letters and word pieces
    /// are joined, and `|` and `▁` become spaces.
    pub fn text(&self) -> String {
        self.fst().outputs().join_as_text(&self.output())
    }

    /// Returns the number of survivors, summed over all frames after frame 0.
    pub fn total_survivors(&self) -> usize {
        self.work().try_into().unwrap_or(usize::MAX)
    }

    /// Returns the same count as [`Self::total_survivors`], in 64 bits. In a checkpointed decode,
    /// which does not store every survivor, the count can exceed wasm's 32-bit `usize`.
    pub(crate) fn work(&self) -> u64 {
        self.trace.survivors_if_path_only.unwrap_or_else(|| self.trace.total_survivors() as u64)
    }

    /// Returns whether the run stores every frame's survivors, and not only the best path.
    pub(crate) fn has_full_trace(&self) -> bool {
        self.trace.survivors_if_path_only.is_none()
    }

    /// Returns why the decode is not complete, or `None` if it is complete. This may run an
    /// unpruned decode, which stores no frames.
    pub fn cause(&self) -> Option<Cause> {
        self.cause_with_unpruned_status(|| {
            self.decoder.unpruned_status(&self.input, &mut |_| {}).ok()
        })
    }

    /// Works like [`Self::cause`], for a caller that caches the status of the unpruned decode.
    /// `unpruned` is called only if the answer depends on it. If it returns `None`, so does this.
    pub(crate) fn cause_with_unpruned_status(
        &self,
        unpruned: impl FnOnce() -> Option<Status>,
    ) -> Option<Cause> {
        if self.status == Status::Complete {
            return None;
        }
        // The default policy prunes nothing, so this run is itself the unpruned decode.
        if self.policy == Policy::default() {
            return Some(Cause::Model);
        }
        // A lesser status is a better one.
        Some(if unpruned()? < self.status { Cause::Pruning } else { Cause::Model })
    }

    /// Frees the survivors' memory. The status, the best path and each frame's best cost and θ
    /// remain.
    pub(crate) fn forget_survivors(&mut self) {
        let frames = 0..self.trace.len();
        let summaries = Vec::from_iter(frames.filter_map(|frame| self.trace.summary(frame)));
        if let Ok(trace) = Trace::path_only(&summaries, &self.best_path_tokens(), self.work()) {
            self.trace = trace;
        }
    }

    /// Returns the decoder that made this run.
    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// Returns the state of this run's machine that is the same as a state of another run's, if this
    /// run met it. Both runs must come from one decoder.
    pub(crate) fn state_like(&self, other: &Fst, state: State) -> Option<State> {
        self.fst().state(other.id(state))
    }

    /// Returns the reason for a frame's θ.
    pub(crate) fn theta_reason(&self, frame: usize) -> ThetaReason {
        self.trace.summary(frame).map_or(ThetaReason::Fixed, |summary| summary.reason)
    }

    /// Returns the best path's token in each frame from 0, or nothing if there is no path.
    pub(crate) fn best_path_tokens(&self) -> Vec<Token> {
        if self.status == Status::NoPath {
            return Vec::new();
        }
        let (_, _, mut index) = best_final_token(self.fst(), self.survivors(self.num_frames()));
        let mut tokens = Vec::with_capacity(self.num_frames() + 1);
        for frame in (0..=self.num_frames()).rev() {
            let token = self.survivors(frame)[index];
            index = self.parent(frame, &token);
            tokens.push(token);
        }
        tokens.reverse();
        tokens
    }

    /// Returns a frame's survivors in ascending order of state. The slice is empty from the frame
    /// at which the decode failed.
    pub(crate) fn survivors(&self, frame: usize) -> &[Token] {
        self.trace.survivors(frame)
    }

    /// Returns the survivors of the frame before `frame`. Frame 0 has none before it.
    pub(super) fn previous_survivors(&self, frame: usize) -> &[Token] {
        frame.checked_sub(1).map_or(&[], |previous| self.survivors(previous))
    }

    /// Returns the partial traceback from the cheapest survivor of `frame`: the arcs that its path
    /// takes in the frames from `first_frame` to `frame`.
    pub(crate) fn best_path_so_far(&self, frame: usize, first_frame: usize) -> Vec<PathArc> {
        let best = argmin(self.survivors(frame).iter().map(|token| token.cost));
        best.map_or_else(Vec::new, |(index, _)| self.trace_back(frame, index, first_frame))
    }

    /// Returns the back-pointer of a token of `frame`, as an index into the previous frame's
    /// survivors.
    fn parent(&self, frame: usize, token: &Token) -> usize {
        self.traced.parent(&self.input, frame, self.previous_survivors(frame), token)
    }

    /// Recomputes a frame, without pruning, from the given tokens of the previous frame. The
    /// returned kernel holds the frame's tokens and the arc into each.
    pub(super) fn replay(&self, frame: usize, previous: &[Token]) -> MutexGuard<'_, Replay> {
        let mut replay = self.replay.lock().unwrap_or_else(PoisonError::into_inner);
        let Replay { kernel, label_costs } = &mut *replay;
        let graph = &self.traced.graph;
        if frame == 0 {
            kernel.start(graph);
        } else {
            kernel.emit(graph, label_costs.at(&self.input, frame), previous);
        }
        kernel.close(graph);
        replay
    }

    /// Returns the arcs, in frames `first_frame` to `last_frame`, of the path that ends at the
    /// survivor with this `index` in frame `last_frame`.
    ///
    /// A back-pointer leads straight to the previous frame, because the states that the path passes
    /// within a frame may have been pruned. Recomputing the frame from that one parent token
    /// recovers the arcs.
    fn trace_back(&self, last_frame: usize, mut index: usize, first_frame: usize) -> Vec<PathArc> {
        let mut path = Vec::new();
        for frame in (first_frame..=last_frame).rev() {
            let token = self.survivors(frame)[index];
            let mut state = token.state;
            index = self.parent(frame, &token);
            let parent = frame.checked_sub(1).map(|previous| self.survivors(previous)[index]);
            // The dense kernel's machines have no input-ε arcs, so a frame has just one arc.
            if let (Some(parent), KernelChoice::Dense(dense)) = (parent, &self.traced.graph.kernel)
            {
                path.push(PathArc { frame, arc: dense.arc(parent.state, state) });
                continue;
            }
            let kernel = &self.replay(frame, parent.as_slice()).kernel;
            // Go back along non-emitting arcs, up to and including the frame's emitting arc.
            while let Some(arc) = kernel.arc_into(state) {
                path.push(PathArc { frame, arc });
                let (source, taken) = self.fst().arc(arc);
                if taken.input != EPSILON {
                    break;
                }
                state = source;
            }
        }
        path.reverse();
        path
    }
}
