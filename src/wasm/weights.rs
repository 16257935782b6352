//! Lets JavaScript draw weight maps, search a test set for its scale and word penalty, and count a set's
//! errors by their causes.

use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::{cancellable_reporter, progress_reporter};
use super::convert::{from_js, to_js};
use super::files::WasmOpened;
use super::model::{WasmInput, WasmModel};
use super::policy::BeamSettings;
use super::score_set::{WasmScoreSet, WasmTranscripts};
use super::scores::{ScoreSettings, score_options};
use crate::decode::weights::Weights;
use crate::fst::Shared;
use crate::job::{TestSet, TuneOptions, WeightSearch};
use crate::lattice::{MapOptions, WeightMap, weight_map};
use crate::tune::WeightTuning;
use crate::tune::scoring::Scoring;
use crate::tune::transcript::Transcript;
use crate::tune::weights::SetMap;
use crate::tune::word_errors::ErrorCauses;
use crate::view::weight_map::WeightMapView;
use crate::{Result, transform};

#[wasm_bindgen]
impl WasmModel {
    /// Returns the machine with a decode's word penalty, which a lattice keeps apart from the graph costs.
    #[wasm_bindgen(js_name = withWordPenalty)]
    pub fn with_word_penalty(&self, penalty: f64) -> Result<WasmModel> {
        Ok(self.with_fst(&transform::with_word_penalty(&self.fst, penalty)?))
    }

    /// Returns the best path at every scale and word penalty in a rectangle.
    #[wasm_bindgen(js_name = weightMap)]
    pub fn weight_map(&self, input: &WasmInput, options: Ts<MapOptions>) -> Result<Ts<WeightMap>> {
        to_js(&weight_map(self.decoder()?, &input.inner, from_js(&options)?, &mut |_| {})?)
    }

    /// Returns the page's view of that map. `transcript` holds the words that were said, if they are known.
    #[wasm_bindgen(js_name = weightMapView)]
    pub fn weight_map_view(
        &self,
        input: &WasmInput,
        options: Ts<MapOptions>,
        scoring: Ts<Scoring>,
        transcript: Option<Vec<String>>,
        progress: Option<Function>,
    ) -> Result<Ts<WeightMapView>> {
        let map = weight_map(
            self.decoder()?,
            &input.inner,
            from_js(&options)?,
            &mut progress_reporter(progress),
        )?;
        let (outputs, scoring) = (self.fst.outputs(), from_js(&scoring)?);
        let transcript = transcript.map(|words| Transcript::new(outputs, &words, &scoring));
        to_js(&WeightMapView::new(map, outputs, transcript.as_ref())?)
    }
}

#[wasm_bindgen]
impl WasmOpened {
    /// Returns the recommended scale and word penalty. `progress` cancels the work by returning false.
    #[wasm_bindgen(js_name = tuneWeights)]
    pub fn tune_weights(
        &self,
        options: Ts<TuneOptions>,
        progress: Option<Function>,
    ) -> Result<Ts<WeightTuning>> {
        let mut report = cancellable_reporter(progress);
        to_js(
            &self.0.tune_weights(&from_js(&options)?, &mut |fraction| {
                report(fraction).is_continue()
            })?,
        )
    }

    /// Returns the same job at another scale and word penalty.
    #[wasm_bindgen(js_name = withWeights)]
    pub fn with_weights(&self, weights: Ts<Weights>) -> Result<WasmOpened> {
        self.0.with_weights(from_js(&weights)?).map(Shared::new).map(WasmOpened)
    }
}

#[wasm_bindgen]
impl WasmScoreSet {
    /// Searches these scores for their scale and word penalty, and returns the last round's map.
    #[wasm_bindgen(js_name = weightMap)]
    pub fn weight_map(
        &self,
        model: &WasmModel,
        settings: Ts<ScoreSettings>,
        transcripts: &WasmTranscripts,
        scoring: Ts<Scoring>,
        progress: Option<Function>,
    ) -> Result<Ts<SetMap>> {
        let set =
            TestSet::of_scores(self.0.clone(), score_options(&settings)?, transcripts.0.clone());
        let mut report = cancellable_reporter(progress);
        let mut report = |fraction| report(fraction).is_continue();
        to_js(&WeightSearch::new(&set, model.decoder()?, &from_js(&scoring)?, &mut report)?.run()?)
    }

    /// Decodes these scores, and counts their errors by cause.
    #[wasm_bindgen(js_name = errorCauses)]
    pub fn error_causes(
        &self,
        model: &WasmModel,
        settings: Ts<ScoreSettings>,
        transcripts: &WasmTranscripts,
        scoring: Ts<Scoring>,
        beam: Ts<BeamSettings>,
        progress: Option<Function>,
    ) -> Result<Ts<ErrorCauses>> {
        let (options, decoder) = (score_options(&settings)?, model.decoder()?);
        let (scale, policy) = (options.scale, from_js(&beam)?.or_default_of(decoder).policy()?);
        let set = TestSet::of_scores(self.0.clone(), options, transcripts.0.clone());
        to_js(&set.explain_errors(
            decoder,
            scale,
            &policy,
            &from_js(&scoring)?,
            &mut progress_reporter(progress),
        )?)
    }
}
