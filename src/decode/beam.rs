//! Pruning by θ and κ.

use serde::{Deserialize, Serialize};

use super::frontier::Token;
use crate::number::short;
use crate::tropical::{INF, TIE};
use crate::{Error, Result};

/// How hard to prune. The default prunes nothing.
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
    /// It goes on to the next frame.
    Survives,
    /// It costs more than η.
    Theta,
    /// It is within η but not among the κ cheapest.
    Kappa,
}

impl Default for Beam {
    fn default() -> Self {
        Self { theta: INF, kappa: None }
    }
}

impl Beam {
    /// Keeps states within `theta` of the frame's best, then the `kappa` cheapest of those.
    pub fn new(theta: f64, kappa: Option<usize>) -> Result<Self> {
        if theta.is_nan() || theta < 0.0 {
            return Err(Error::option("θ", "a number from 0 to ∞", short(theta)));
        }
        if kappa == Some(0) {
            return Err(Error::option("κ", "a whole number from 1 up", 0));
        }
        Ok(Self { theta, kappa })
    }

    /// θ.
    pub fn theta(&self) -> f64 {
        self.theta
    }

    /// κ.
    pub fn kappa(&self) -> Option<usize> {
        self.kappa
    }
}

/// ȳ = η − cost, with a tie as exactly 0. Taking the gap first makes the best state's exactly θ.
#[inline(always)]
pub(crate) fn slack(theta: f64, best: f64, cost: f64) -> f64 {
    let slack = theta - (cost - best);
    if slack.abs() <= TIE { 0.0 } else { slack }
}

/// Tokens are in state order, so among ties the lower states are met, and kept, first.
pub(super) fn keep_cheapest(tokens: &mut Vec<Token>, kappa: usize, costs: &mut Vec<f64>) {
    costs.clear();
    costs.extend(tokens.iter().map(|token| token.cost));
    let (cheaper, &mut last, _) = costs.select_nth_unstable_by(kappa - 1, f64::total_cmp);
    let mut places_for_ties = kappa - cheaper.iter().filter(|&&cost| last - cost > TIE).count();
    tokens.retain(|token| {
        if (token.cost - last).abs() > TIE {
            return token.cost < last;
        }
        let fits = places_for_ties > 0;
        places_for_ties -= usize::from(fits);
        fits
    });
}
