//! The cheapest few of a frame's survivors (the tokens that pruning kept).
//!
//! A checkpointed decode (`checkpointed.rs`) saves memory by storing only these tokens for each
//! frame. Its traceback must recompute frames if it needs any other token. That is rare, because
//! the best path mostly runs through cheap tokens.

use super::token::Token;
use crate::tropical::{INF, TIE};

/// The largest number of survivors that are sampled to estimate the cost threshold.
const MAX_SAMPLES: usize = 2048;

/// All the survivors of one frame that cost at most some threshold, or else none of them.
pub(super) struct CheapestSurvivors {
    /// The threshold.
    max_cost: f64,
    /// For each entry of `tokens`, its index among all the frame's survivors. The indices ascend.
    indices: Vec<u32>,
    pub tokens: Vec<Token>,
}

impl CheapestSurvivors {
    /// Selects about `size` of the cheapest survivors. Selects none if the threshold would admit
    /// more than twice that many, as can happen when costs tie.
    pub fn select(survivors: &[Token], size: usize) -> Self {
        let stride = survivors.len().div_ceil(MAX_SAMPLES).max(1);
        let mut sample = Vec::from_iter(survivors.iter().step_by(stride).map(|token| token.cost));
        // The sample holds every `stride`-th cost, so its rank `size / stride` estimates rank
        // `size`.
        let max_cost = match size / stride {
            rank if rank < sample.len() => *sample.select_nth_unstable_by(rank, f64::total_cmp).1,
            _ => INF,
        };
        let within = (0..).zip(survivors).filter(|(_, token)| token.cost <= max_cost);
        let (indices, tokens): (Vec<u32>, Vec<Token>) = within.take(2 * size + 1).unzip();
        match tokens.len() > 2 * size {
            true => Self { max_cost, indices: Vec::new(), tokens: Vec::new() },
            false => Self { max_cost, indices, tokens },
        }
    }

    /// Returns the token that has this index among all the survivors, provided that both the token
    /// and every survivor that ties with it were selected. The ties matter because the traceback
    /// reports all the survivors that cost no more than the best path's token.
    pub fn find(&self, index: usize) -> Option<Token> {
        let token = self.tokens[self.indices.binary_search(&(index as u32)).ok()?];
        (token.cost + TIE <= self.max_cost).then_some(token)
    }
}
