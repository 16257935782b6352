//! The trace: the survivors of every frame (the tokens that pruning kept), which the forward pass
//! stores for the traceback. A path-only trace saves memory by holding just the best path's token
//! in each frame.

use super::ThetaReason;
use super::token::Token;
use crate::{Result, limits, memory};

/// The least capacity of a block, in tokens.
const MIN_BLOCK_TOKENS: usize = 256;
/// The number of tokens at which blocks stop growing (16 MB). Growing wasm's memory is slow, so
/// memory is requested seldom and in large blocks.
const MAX_BLOCK_TOKENS: usize = 1 << 20;

/// The values that describe how one frame was pruned.
#[derive(Clone, Copy, Debug)]
pub(super) struct FrameSummary {
    /// The least cost of any token in the frame.
    pub best: f64,
    /// The beam that was applied.
    pub theta: f64,
    /// Whether that beam was fixed, set for this frame, or chosen by an adaptive rule.
    pub reason: ThetaReason,
}

/// A frame's summary, and the location of its tokens: `blocks[block][range]`.
#[derive(Debug)]
struct StoredFrame {
    summary: FrameSummary,
    block: u32,
    range: std::ops::Range<u32>,
}

/// The frames from 0 to the last one that has survivors.
#[derive(Debug, Default)]
pub(super) struct Trace {
    frames: Vec<StoredFrame>,
    /// The tokens of all frames. A block is never reallocated, so each token is copied only once.
    blocks: Vec<Vec<Token>>,
    /// The number of tokens in all the blocks.
    num_tokens: usize,
    /// For a path-only trace, the number of survivors that the search had in all frames after
    /// frame 0. It is `None` for a full trace.
    pub survivors_if_path_only: Option<u64>,
}

impl Trace {
    /// Appends a frame. Fails if the trace would exceed its size limit or the memory budget.
    pub fn push(&mut self, summary: FrameSummary, survivors: &[Token]) -> Result<()> {
        self.num_tokens += survivors.len();
        limits::TRACE_BYTES.check(
            self.num_tokens * size_of::<Token>() + self.frames.len() * size_of::<StoredFrame>(),
        )?;
        if self.blocks.last().is_none_or(|block| block.capacity() - block.len() < survivors.len()) {
            // A new block is as large as the trace so far, within limits, and fits the whole frame.
            let capacity =
                self.num_tokens.clamp(MIN_BLOCK_TOKENS, MAX_BLOCK_TOKENS).max(survivors.len());
            memory::check_budget(capacity * size_of::<Token>())?;
            self.blocks.push(Vec::with_capacity(capacity));
        }
        let block = self.blocks.len() - 1;
        let start = self.blocks[block].len() as u32;
        self.blocks[block].extend_from_slice(survivors);
        self.frames.push(StoredFrame {
            summary,
            block: block as u32,
            range: start..start + survivors.len() as u32,
        });
        Ok(())
    }

    /// Creates a path-only trace. `path_tokens` holds the best path's token in each frame, and is
    /// empty if there is no path. `total_survivors` counts the survivors after frame 0.
    pub fn path_only(
        summaries: &[FrameSummary],
        path_tokens: &[Token],
        total_survivors: u64,
    ) -> Result<Self> {
        let mut trace = Self { survivors_if_path_only: Some(total_survivors), ..Self::default() };
        for (frame, &summary) in summaries.iter().enumerate() {
            // Each frame holds one token, so every back-pointer is 0.
            let token = path_tokens.get(frame).map(|&token| Token { parent: 0, ..token });
            trace.push(summary, token.as_slice())?;
        }
        Ok(trace)
    }

    /// Returns the number of stored frames, including frame 0.
    pub fn len(&self) -> usize {
        self.frames.len()
    }

    /// Returns a frame's summary, or `None` if the search ended before that frame.
    pub fn summary(&self, frame: usize) -> Option<FrameSummary> {
        self.frames.get(frame).map(|stored| stored.summary)
    }

    /// Returns a frame's tokens in ascending order of state. The slice is empty if the search ended
    /// before that frame.
    pub fn survivors(&self, frame: usize) -> &[Token] {
        self.frames.get(frame).map_or(&[], |StoredFrame { block, range, .. }| {
            &self.blocks[*block as usize][range.start as usize..range.end as usize]
        })
    }

    /// Returns every stored token, frame by frame.
    pub fn tokens_mut(&mut self) -> impl Iterator<Item = &mut Token> {
        self.blocks.iter_mut().flatten()
    }

    /// Returns the number of stored tokens in all frames after frame 0.
    pub fn total_survivors(&self) -> usize {
        self.num_tokens - self.survivors(0).len()
    }
}
