//! The two pruning limits: the beam θ and the max-active limit κ (Kaldi's `--beam` and
//! `--max-active`). In each frame, θ prunes the tokens (active states) that cost more than the
//! cutoff η = best cost + θ. Then κ keeps the κ cheapest of the rest.

use serde::{Deserialize, Serialize};

use super::token::Token;
use crate::number::format_short;
use crate::tropical::{INF, TIE};
use crate::{Error, Result};

/// The pruning settings θ and κ. The default prunes nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beam {
    theta: f64,
    kappa: Option<usize>,
}

/// What pruning did to a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Fate {
    /// The state was kept for the next frame.
    Survives,
    /// The beam pruned the state, which costs more than the cutoff η.
    Theta,
    /// The state is within the beam, but is not among the κ cheapest.
    Kappa,
}

impl Default for Beam {
    fn default() -> Self {
        Self { theta: INF, kappa: None }
    }
}

impl Beam {
    /// Creates settings that keep the states within `theta` of the frame's best cost, and then the
    /// `kappa` cheapest of those. Fails if `theta` is negative or NaN, or if `kappa` is 0.
    pub fn new(theta: f64, kappa: Option<usize>) -> Result<Self> {
        if theta.is_nan() || theta < 0.0 {
            return Err(Error::invalid_option("θ", "a number from 0 to ∞", format_short(theta)));
        }
        if kappa == Some(0) {
            return Err(Error::invalid_option("κ", "a whole number from 1 up", 0));
        }
        Ok(Self { theta, kappa })
    }

    /// Returns the beam θ, which may be ∞.
    pub fn theta(&self) -> f64 {
        self.theta
    }

    /// Returns the max-active limit κ, or `None` if there is no limit.
    pub fn kappa(&self) -> Option<usize> {
        self.kappa
    }

    /// Returns a phrase such as “θ = 20 and κ = 2000”.
    pub(crate) fn describe(&self) -> String {
        let theta = format!("θ = {}", crate::number::format_short(self.theta));
        self.kappa.map_or(theta.clone(), |kappa| format!("{theta} and κ = {kappa}"))
    }
}

/// Returns how far `cost` lies below the cutoff `best + theta`. The result is negative beyond the
/// beam, and exactly 0 for a tie with the cutoff (a difference of at most `TIE`). Subtracting
/// `best` from `cost` first makes the best token's slack exactly θ, with no rounding.
#[inline(always)]
pub(crate) fn slack(theta: f64, best: f64, cost: f64) -> f64 {
    let slack = theta - (cost - best);
    if slack.abs() <= TIE { 0.0 } else { slack }
}

/// Keeps the `kappa` cheapest tokens, in their order. There must be at least `kappa` tokens. Costs
/// within `TIE` of each other count as equal. The tokens are sorted by state, so a tie goes to the
/// lower state. `costs` is a scratch buffer.
pub(super) fn keep_cheapest(tokens: &mut Vec<Token>, kappa: usize, costs: &mut Vec<f64>) {
    costs.clear();
    costs.extend(tokens.iter().map(|token| token.cost));
    let (cheaper, &mut kth_cost, _) = costs.select_nth_unstable_by(kappa - 1, f64::total_cmp);
    // Tokens that are clearly cheaper than the κ-th are kept. Its ties share the remaining places.
    let mut places_for_ties = kappa - cheaper.iter().filter(|&&cost| kth_cost - cost > TIE).count();
    tokens.retain(|token| {
        if (token.cost - kth_cost).abs() > TIE {
            return token.cost < kth_cost;
        }
        let fits = places_for_ties > 0;
        if fits {
            places_for_ties -= 1;
        }
        fits
    });
}
