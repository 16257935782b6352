//! The survivors of every frame.

use super::Why;
use super::frontier::Token;
use crate::{Result, limits, memory};

/// 16 MB. Growing wasm's memory is slow, so it is asked for seldom and in large blocks.
const LARGEST_BLOCK: usize = 1 << 20;

/// What is stored of one frame.
#[derive(Debug)]
pub(super) struct Kept {
    pub best: f64,
    pub theta: f64,
    pub why: Why,
    block: u32,
    place: std::ops::Range<u32>,
}

/// From frame 0 to the last that has survivors. Blocks never move, so nothing is copied twice.
#[derive(Debug, Default)]
pub(super) struct Trace {
    frames: Vec<Kept>,
    blocks: Vec<Vec<Token>>,
    tokens: usize,
    /// If it holds only the path's survivor in each frame: how many there were in frames 1 to T.
    pub total_if_thin: Option<u64>,
}

impl Trace {
    pub fn push(&mut self, best: f64, theta: f64, why: Why, survivors: &[Token]) -> Result<()> {
        self.tokens += survivors.len();
        limits::TRACE_BYTES
            .check(self.tokens * size_of::<Token>() + self.frames.len() * size_of::<Kept>())?;
        if self.blocks.last().is_none_or(|block| block.capacity() - block.len() < survivors.len()) {
            let capacity = self.tokens.clamp(256, LARGEST_BLOCK).max(survivors.len());
            memory::check_room(capacity * size_of::<Token>())?;
            self.blocks.push(Vec::with_capacity(capacity));
        }
        let block = self.blocks.len() - 1;
        let start = self.blocks[block].len() as u32;
        self.blocks[block].extend_from_slice(survivors);
        self.frames.push(Kept {
            best,
            theta,
            why,
            block: block as u32,
            place: start..start + survivors.len() as u32,
        });
        Ok(())
    }

    /// From each frame's best cost, θ and reason, and the path's survivors, if there is a path.
    pub fn of_path(headings: &[(f64, f64, Why)], stops: &[Token], total: u64) -> Result<Self> {
        let mut trace = Self { total_if_thin: Some(total), ..Self::default() };
        for (frame, &(best, theta, why)) in headings.iter().enumerate() {
            let stop = stops.get(frame).map(|&stop| Token { parent: 0, ..stop });
            trace.push(best, theta, why, stop.as_slice())?;
        }
        Ok(trace)
    }

    pub fn len(&self) -> usize {
        self.frames.len()
    }

    pub fn get(&self, frame: usize) -> Option<&Kept> {
        self.frames.get(frame)
    }

    /// In ascending order of state; empty past the end.
    pub fn survivors(&self, frame: usize) -> &[Token] {
        self.get(frame).map_or(&[], |Kept { block, place, .. }| {
            &self.blocks[*block as usize][place.start as usize..place.end as usize]
        })
    }

    /// Summed over frames 1 to T.
    pub fn total_survivors(&self) -> usize {
        self.tokens - self.survivors(0).len()
    }
}
