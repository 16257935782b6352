//! The recommended scale and word penalty, in our terms and in those of other decoders.

use serde::{Deserialize, Serialize};

use super::error_grid::ErrorGrid;
use crate::decode::weights::Weights;

/// A scale s and a word penalty p, as the settings of decoders that weigh the language model instead.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Conversions {
    /// The weight 1/s of the language model. It is α in pyctcdecode, and LMWT in Kaldi, whose word insertion
    /// penalty is p itself.
    pub alpha: f64,
    /// The bonus −p/s for each word. It is β in pyctcdecode, and `word_score` in flashlight and torchaudio.
    pub beta: f64,
    /// The `lm_weight` of flashlight and torchaudio. It is α · ln 10, since they take log₁₀ from KenLM.
    pub lm_weight: f64,
}

impl Conversions {
    pub(crate) fn of(Weights { scale, word_penalty }: Weights) -> Self {
        // Subtracting from 0 keeps a penalty of 0 from becoming −0.
        Self {
            alpha: 1.0 / scale,
            beta: (0.0 - word_penalty) / scale,
            lm_weight: std::f64::consts::LN_10 / scale,
        }
    }

    /// Returns a line for each decoder.
    pub(crate) fn describe(weights: Weights) -> Vec<String> {
        let Self { alpha, beta, lm_weight } = Self::of(weights);
        // These numbers are to be pasted into programs, so they have a plain minus sign.
        let [alpha, beta, lm_weight, penalty] = [alpha, beta, lm_weight, weights.word_penalty]
            .map(|value| crate::number::format_short(value).replace('−', "-"));
        vec![
            format!("Kaldi: LMWT {alpha}, word insertion penalty {penalty}"),
            format!("pyctcdecode: alpha={alpha}, beta={beta}"),
            format!("flashlight and torchaudio: lm_weight={lm_weight}, word_score={beta}"),
        ]
    }
}

/// The recommended scale and word penalty for a test set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WeightTuning {
    /// The acoustic scale.
    pub scale: f64,
    /// The word penalty.
    pub word_penalty: f64,
    /// The errors of a decode of the whole set with these two.
    pub word_errors: usize,
    /// The number of words in the transcripts, or of whichever unit is counted.
    pub words: usize,
    /// The errors if each utterance is scored at a setting that was chosen without it. There is no such
    /// count for a single utterance.
    pub held_out_errors: Option<usize>,
    /// The same setting in the terms of other decoders.
    pub conversions: Conversions,
    /// A line for each of those decoders.
    pub other_decoders: Vec<String>,
    /// Sentences that give the rule behind the recommendation, and say how certain it is.
    pub reasons: Vec<String>,
}

impl WeightTuning {
    pub(crate) fn point(&self) -> Weights {
        Weights { scale: self.scale, word_penalty: self.word_penalty }
    }
}

/// A test set's weight map, with the recommendation that was read from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct SetMap {
    /// The recommendation.
    pub tuning: WeightTuning,
    /// The errors around the setting of the last lattices.
    pub grid: ErrorGrid,
    /// The most errors of a point in the good region.
    pub most_good_errors: u32,
    /// The corners of the region in which real decodes agreed with the map. Each is a pair of fractions, as
    /// for [`ErrorGrid::setting_at`].
    pub trusted: Vec<(f64, f64)>,
}

impl SetMap {
    /// The directions from the centre in which the corners of the trusted region lie, anticlockwise.
    pub(crate) const DIRECTIONS: [(f64, f64); 8] =
        [(1., 0.), (1., 1.), (0., 1.), (-1., 1.), (-1., 0.), (-1., -1.), (0., -1.), (1., -1.)];
}
