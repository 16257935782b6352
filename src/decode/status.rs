//! How a decode ends: its status, and the token from which the traceback starts. The last frame's
//! survivors (the tokens that pruning kept) determine both.

use serde::{Deserialize, Serialize};

use super::token::Token;
use crate::fst::Fst;
use crate::tropical::INF;

/// How a decode ended. The variants are ordered from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// A path read all the input and ended in a final state.
    Complete,
    /// Paths read all the input, but none ended in a final state.
    Partial,
    /// At some frame no state was left.
    NoPath,
}

/// Why a decode was not complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Cause {
    /// An unpruned decode ends with a better status.
    Pruning,
    /// An unpruned decode ends with the same status.
    Model,
}

/// Picks the token at which the best path ends, among the last frame's `survivors`. Returns the
/// decode's status, the path's cost and the token's index.
///
/// Final weights count if any survivor is in a final state. Otherwise the cheapest survivor is
/// picked, as with Kaldi's `--allow-partial`. With no survivors, the cost is ∞ and the index is 0.
pub(super) fn best_final_token(fst: &Fst, survivors: &[Token]) -> (Status, f64, usize) {
    best_final_by(survivors, &|token| fst.final_weights()[token.state as usize])
}

/// Works like [`best_final_token`], given a function for each token's final weight.
pub(super) fn best_final_by(
    survivors: &[Token],
    final_weight: &dyn Fn(&Token) -> f64,
) -> (Status, f64, usize) {
    let final_cost = |token: &Token| token.cost + final_weight(token);
    if let Some((index, cost)) = argmin(survivors.iter().map(final_cost)) {
        return (Status::Complete, cost, index);
    }
    match argmin(survivors.iter().map(|token| token.cost)) {
        Some((index, cost)) => (Status::Partial, cost, index),
        None => (Status::NoPath, INF, 0),
    }
}

/// Returns the index and value of the least cost, or `None` if no cost is finite. The first of
/// several equal costs wins.
pub(super) fn argmin(costs: impl Iterator<Item = f64>) -> Option<(usize, f64)> {
    let finite = costs.enumerate().filter(|(_, cost)| *cost < INF);
    let cost = |(_, cost): (usize, f64)| cost;
    finite.reduce(|best, next| if cost(next) < cost(best) { next } else { best })
}
