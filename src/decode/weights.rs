//! The two settings that combine the parts of a path's cost: the acoustic scale and the word penalty.

use serde::{Deserialize, Serialize};

/// A point in the plane of the acoustic scale and the word penalty.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Weights {
    /// The factor by which each score's cost is multiplied.
    pub scale: f64,
    /// The cost of each output symbol.
    pub word_penalty: f64,
}

/// The parts of a path's cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct CostParts {
    /// The weights of the arcs, with the initial and the final weight, but without the word penalty.
    pub graph_cost: f64,
    /// The costs of the scores, before they are scaled.
    pub score_cost: f64,
    /// The number of output symbols that pay the word penalty.
    pub num_words: f64,
}

impl CostParts {
    /// Returns the cost at a scale and a word penalty.
    #[inline(always)]
    pub fn at(self, weights: Weights) -> f64 {
        self.graph_cost + weights.scale * self.score_cost + weights.word_penalty * self.num_words
    }

    /// Returns the parts of a path that consists of this one and another.
    pub fn plus(self, other: Self) -> Self {
        Self {
            graph_cost: self.graph_cost + other.graph_cost,
            score_cost: self.score_cost + other.score_cost,
            num_words: self.num_words + other.num_words,
        }
    }
}
