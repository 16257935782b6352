//! A checkpointed decode: finds the same best path as an ordinary decode, in memory that grows with
//! the square root of the number of frames.
//!
//! An ordinary decode stores every frame's survivors (the tokens that pruning keeps) for the
//! traceback, and so does this one on a short input. A long input is split into segments of
//! consecutive frames. The forward pass stores a checkpoint (one frame's survivors and the state of
//! any adaptive beam) at the start of each segment, and only the cheapest survivors of each frame.
//! If the traceback needs a token that was not stored, it recomputes that segment from its
//! checkpoint, so no frame is computed more than twice.

use super::cheapest_survivors::CheapestSurvivors;
use super::token::Token;
use super::trace::Trace;
use super::viterbi::{Checkpoint, Viterbi};
use super::{Decoder, Input, Policy, PrunedFrame, RequiredTokens, Run, Status, best_final_token};
use crate::{Result, limits, memory};

/// The number of tokens (64 MB) that a segment must reach before the next one may begin. A decode
/// with no more survivors than this needs only one pass.
const MIN_SEGMENT_TOKENS: usize = 1 << 22;

/// The fraction of the progress bar that the forward pass takes. The traceback takes the rest.
const FORWARD_PASS_SHARE: f64 = 0.9;

/// A report from a checkpointed decode to its caller.
pub(crate) enum DecodeEvent<'a> {
    /// The fraction of the work that is done.
    Progress(f64),
    /// A frame of the forward pass, just after pruning. Frames are reported in order, from frame 1.
    Pruned(&'a PrunedFrame<'a>),
    /// A frame of the traceback, from the last frame down to frame 1. The first field is the best
    /// path's token. The second holds at least all of the frame's survivors that cost no more than
    /// that token.
    Traceback(&'a Token, &'a [Token]),
}

/// Starts a segment's trace, with the current survivors as its frame 0.
fn begin_segment(viterbi: &Viterbi) -> Result<Trace> {
    let mut segment = Trace::default();
    let first = viterbi.as_first_frame();
    segment.push(first.summary(), first.survivors)?;
    Ok(segment)
}

/// Recomputes the survivors from the checkpoint's frame to frame `end`. The returned trace counts
/// its frames from the checkpoint.
fn recompute_segment(viterbi: &mut Viterbi, checkpoint: &Checkpoint, end: usize) -> Result<Trace> {
    viterbi.resume(checkpoint);
    let mut segment = begin_segment(viterbi)?;
    for frame in checkpoint.frame + 1..=end {
        let current = viterbi.advance(frame).expect("the frame had tokens in the forward pass");
        segment.push(current.summary(), current.survivors)?;
    }
    Ok(segment)
}

/// The data that the forward pass stores for the traceback.
struct ForwardPass {
    /// The search's state at the start of each segment.
    checkpoints: Vec<Checkpoint>,
    /// Every frame's survivors. It becomes `None` when a second segment begins.
    full_trace: Option<Trace>,
    /// The cheapest survivors of each frame after the first segment. It stays empty for a dense HMM
    /// (`dense.rs`), whose back-pointers can be computed only from all of a frame's survivors.
    cheapest_survivors: Vec<CheapestSurvivors>,
}

impl Decoder {
    /// Returns the same path, cost and status as [`Self::decode`], in a run whose frames cannot be
    /// inspected. Reports progress and frames to `on_event`.
    pub(crate) fn decode_checkpointed(
        &self,
        input: &Input,
        policy: Policy,
        on_event: &mut dyn FnMut(DecodeEvent),
    ) -> Result<Run> {
        self.decode_segmented(input, policy, MIN_SEGMENT_TOKENS, on_event)
    }

    /// Runs a checkpointed decode whose segments may have as few as `min_segment_tokens` tokens.
    /// This lets tests exercise segments on small inputs.
    #[doc(hidden)]
    pub fn decode_in_segments(
        &self,
        input: &Input,
        policy: Policy,
        min_segment_tokens: usize,
    ) -> Result<Run> {
        self.decode_segmented(input, policy, min_segment_tokens, &mut |_| {})
    }

    /// Runs the forward pass and then the traceback.
    fn decode_segmented(
        &self,
        input: &Input,
        policy: Policy,
        min_segment_tokens: usize,
        on_event: &mut dyn FnMut(DecodeEvent),
    ) -> Result<Run> {
        if let Some(pairs) = self.graph.pairs() {
            return self.decode_best_path(pairs, input, policy, on_event);
        }
        input.check_matches(self.fst())?;
        let last_frame = input.num_frames();
        let mut viterbi = Viterbi::new(&self.graph, input, &policy, RequiredTokens::Survivors);
        if viterbi.survivors.is_empty() {
            return Ok(Run::new(self.clone(), input.clone(), policy, Trace::default()));
        }
        let mut summaries = vec![viterbi.as_first_frame().summary()];
        let mut total_survivors = 0;
        let mut forward = ForwardPass {
            checkpoints: vec![viterbi.checkpoint(0)],
            full_trace: Some(begin_segment(&viterbi)?),
            cheapest_survivors: Vec::new(),
        };
        let mut segment_tokens = 0;
        let mut checkpoint_bytes = 0;
        for frame in 1..=last_frame {
            // Segments of about √T frames, out of T, balance the memory of all the checkpoints
            // against the memory of one recomputed segment.
            let balanced_tokens = viterbi.survivors.len().saturating_mul(last_frame.isqrt());
            if segment_tokens >= min_segment_tokens.max(balanced_tokens) {
                let bytes = size_of_val(&viterbi.survivors[..]);
                checkpoint_bytes += bytes;
                limits::TRACE_BYTES.check(checkpoint_bytes)?;
                memory::check_budget(bytes)?;
                forward.checkpoints.push(viterbi.checkpoint(frame - 1));
                forward.full_trace = None;
                segment_tokens = 0;
            }
            let Some(current) = viterbi.advance(frame) else { break };
            match &mut forward.full_trace {
                Some(trace) => trace.push(current.summary(), current.survivors)?,
                // The frames share a budget of `min_segment_tokens` for their cheapest survivors.
                None if self.tracks_parents() => forward.cheapest_survivors.push(
                    CheapestSurvivors::select(current.survivors, min_segment_tokens / last_frame),
                ),
                // Without back-pointers, the traceback recomputes every segment.
                None => {}
            }
            summaries.push(current.summary());
            segment_tokens += current.survivors.len();
            total_survivors += current.survivors.len() as u64;
            on_event(DecodeEvent::Pruned(&current));
            on_event(DecodeEvent::Progress(FORWARD_PASS_SHARE * frame as f64 / last_frame as f64));
        }

        let reached_last_frame = summaries.len() > last_frame;
        let last_survivors = if reached_last_frame { &viterbi.survivors[..] } else { &[] };
        let path_tokens = match best_final_token(self.fst(), last_survivors) {
            (Status::NoPath, ..) => Vec::new(),
            (_status, _cost, index) => self.trace_back(&mut viterbi, forward, index, on_event)?,
        };
        let trace = Trace::path_only(&summaries, &path_tokens, total_survivors)?;
        Ok(Run::new(self.clone(), input.clone(), policy, trace))
    }

    /// Returns the best path's token in each frame from 0. `index` is the position of the path's
    /// last token among the last frame's survivors.
    fn trace_back(
        &self,
        viterbi: &mut Viterbi,
        mut forward: ForwardPass,
        mut index: usize,
        on_event: &mut dyn FnMut(DecodeEvent),
    ) -> Result<Vec<Token>> {
        let last_frame = viterbi.input.num_frames();
        let mut path_tokens = Vec::with_capacity(last_frame + 1);
        for checkpoint in forward.checkpoints.iter().rev() {
            // This is `None` until the segment is recomputed, unless it is the only segment.
            let mut segment = forward.full_trace.take();
            // `path_tokens` has one token for each frame that is already traced back.
            let segment_end = last_frame - path_tokens.len();
            for frame in (checkpoint.frame + 1..=segment_end).rev() {
                if let Some(cheapest) = forward.cheapest_survivors.pop()
                    && let Some(token) = cheapest.find(index)
                {
                    on_event(DecodeEvent::Traceback(&token, &cheapest.tokens));
                    index = token.parent as usize;
                    path_tokens.push(token);
                    continue;
                }
                // The token is not among the cheapest survivors, so the full segment is needed.
                let trace = match segment.take() {
                    Some(trace) => trace,
                    None => recompute_segment(viterbi, checkpoint, frame)?,
                };
                let previous = trace.survivors(frame - 1 - checkpoint.frame);
                let survivors = trace.survivors(frame - checkpoint.frame);
                let token = survivors[index];
                on_event(DecodeEvent::Traceback(&token, survivors));
                index = self.parent(viterbi.input, frame, previous, &token);
                path_tokens.push(token);
                segment = Some(trace);
            }
            on_event(DecodeEvent::Progress(
                1.0 - (1.0 - FORWARD_PASS_SHARE) * checkpoint.frame as f64
                    / last_frame.max(1) as f64,
            ));
        }
        path_tokens.push(forward.checkpoints[0].survivors[index]);
        path_tokens.reverse();
        Ok(path_tokens)
    }
}
