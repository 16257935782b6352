//! Lets JavaScript read the acoustic scores of one utterance.

use serde::Deserialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::checked_integer;
use super::convert::from_js;
use crate::Result;
use crate::decode::{ScoreKind, Scores};
use crate::format::ScoreOptions;

/// A matrix of acoustic scores, with a row for each frame.
#[wasm_bindgen]
pub struct WasmScores(pub(super) Scores);

/// The options for reading scores.
#[derive(Clone, Debug, Default, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct ScoreSettings {
    /// What the numbers are, such as costs or log-probabilities.
    kind: Option<ScoreKind>,
    /// The acoustic scale, by which the costs are multiplied. The default is 1.
    scale: Option<f64>,
    /// The name of the utterance to read from a file that holds several.
    utterance: Option<String>,
    /// Whether the file has a column for each frame, in place of a row.
    transposed: Option<bool>,
    /// The length of each utterance in a padded batch: its number of frames, or its fraction of the
    /// longest.
    lengths: Option<Vec<f64>>,
    /// Whether, in a set of several files, one whose numbers show another kind is read as that kind.
    is_kind_per_file: bool,
}

/// Converts the settings, and fills in the defaults.
pub(super) fn score_options(settings: &Ts<ScoreSettings>) -> Result<ScoreOptions> {
    let ScoreSettings { kind, scale, utterance, transposed, lengths, is_kind_per_file } =
        from_js(settings)?;
    Ok(ScoreOptions {
        kind: kind.unwrap_or_default(),
        scale: scale.unwrap_or(1.0),
        utterance,
        transposed: transposed.unwrap_or(false),
        lengths,
        is_kind_per_file,
    })
}

#[wasm_bindgen]
impl WasmScores {
    /// Reads scores from a file's bytes.
    pub fn read(bytes: &[u8], settings: Ts<ScoreSettings>) -> Result<Self> {
        Scores::read(bytes, &score_options(&settings)?).map(Self)
    }

    /// Makes scores from their values, row by row.
    #[wasm_bindgen(js_name = fromValues)]
    pub fn from_values(
        values: Vec<f64>,
        columns: f64,
        settings: Ts<ScoreSettings>,
    ) -> Result<Self> {
        let ScoreOptions { kind, scale, .. } = score_options(&settings)?;
        Scores::new(values, checked_integer("columns", columns, 1)?, kind, scale).map(Self)
    }

    /// The number of frames.
    #[wasm_bindgen(getter, js_name = numFrames)]
    pub fn num_frames(&self) -> usize {
        self.0.num_frames()
    }

    /// The number of scores in each frame.
    #[wasm_bindgen(getter, js_name = numColumns)]
    pub fn num_columns(&self) -> usize {
        self.0.num_columns()
    }

    /// The names of the utterances in the file.
    #[wasm_bindgen(getter)]
    pub fn utterances(&self) -> Vec<String> {
        self.0.utterances().to_vec()
    }

    /// The warnings from reading the scores.
    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }
}
