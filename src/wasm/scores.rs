use serde::Deserialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::whole;
use super::convert::from_js;
use crate::Result;
use crate::decode::{ScoreKind, Scores};
use crate::format::ScoreOptions;

#[wasm_bindgen]
pub struct WasmScores(pub(super) Scores);

#[derive(Clone, Debug, Default, Deserialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
#[serde(default)]
pub struct ScoreSettings {
    kind: Option<ScoreKind>,
    scale: Option<f64>,
    utterance: Option<String>,
    transposed: Option<bool>,
    lengths: Option<Vec<f64>>,
}

pub(super) fn options(settings: &Ts<ScoreSettings>) -> Result<ScoreOptions> {
    let ScoreSettings { kind, scale, utterance, transposed, lengths } = from_js(settings)?;
    Ok(ScoreOptions {
        kind: kind.unwrap_or_default(),
        scale: scale.unwrap_or(1.0),
        utterance,
        transposed: transposed.unwrap_or(false),
        lengths,
    })
}

#[wasm_bindgen]
impl WasmScores {
    pub fn read(bytes: &[u8], settings: Ts<ScoreSettings>) -> Result<Self> {
        Scores::read(bytes, &options(&settings)?).map(Self)
    }

    #[wasm_bindgen(js_name = fromValues)]
    pub fn from_values(
        values: Vec<f64>,
        columns: f64,
        settings: Ts<ScoreSettings>,
    ) -> Result<Self> {
        let ScoreOptions { kind, scale, .. } = options(&settings)?;
        Scores::new(values, whole("columns", columns, 1)?, kind, scale).map(Self)
    }

    #[wasm_bindgen(getter, js_name = numFrames)]
    pub fn num_frames(&self) -> usize {
        self.0.num_frames()
    }

    #[wasm_bindgen(getter, js_name = numColumns)]
    pub fn num_columns(&self) -> usize {
        self.0.num_columns()
    }

    #[wasm_bindgen(getter)]
    pub fn utterances(&self) -> Vec<String> {
        self.0.utterances().to_vec()
    }

    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }
}
