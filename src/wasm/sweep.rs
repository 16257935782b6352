//! JavaScript bindings that sweep the beam θ, max-active κ or the acoustic scale over a test set,
//! one utterance at a time. A *plan* lists the values to try. A *curve* is a machine, perhaps with
//! a controller that picks θ in each frame, and is decoded at every one of those values.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::files::WasmOpened;
use super::model::WasmModel;
use super::score_set::{WasmScoreSet, WasmTranscripts};
use super::scores::{ScoreSettings, score_options};
use crate::Result;
use crate::decode::ControllerOptions;
use crate::job::{Sweep, SweepWork, TestSet, TuneOptions};
use crate::tune::test_set::{SweepOptions, SweepPlan, UtteranceResult};

/// A test set with the curves to measure on it, and what the sweep has to do.
#[wasm_bindgen]
pub struct WasmSweep {
    sweep: Sweep,
    /// This is known from the start if the sweep is that of an opened job.
    work: Option<SweepWork>,
}

#[wasm_bindgen]
impl WasmOpened {
    /// Starts a sweep of θ over the opened utterances, and plans it.
    pub fn sweep(&self, options: Ts<TuneOptions>) -> Result<WasmSweep> {
        let (sweep, work) = self.0.plan_sweep(&from_js(&options)?)?;
        Ok(WasmSweep { sweep, work: Some(work) })
    }
}

#[wasm_bindgen]
impl WasmScoreSet {
    /// Starts a sweep over these scores, whose first curve is `model` without a controller.
    pub fn sweep(
        &self,
        model: &WasmModel,
        settings: Ts<ScoreSettings>,
        transcripts: &WasmTranscripts,
    ) -> Result<WasmSweep> {
        let set =
            TestSet::of_scores(self.0.clone(), score_options(&settings)?, transcripts.0.clone());
        Ok(WasmSweep { sweep: Sweep::new(set, model.decoder()?, None)?, work: None })
    }
}

#[wasm_bindgen]
impl WasmSweep {
    /// Adds a curve. Throws if the controller's options are invalid.
    #[wasm_bindgen(js_name = addCurve)]
    pub fn add_curve(
        &mut self,
        model: &WasmModel,
        controller: Option<Ts<ControllerOptions>>,
    ) -> Result<()> {
        self.sweep.add_curve(model.decoder()?, controller.as_ref().map(from_js).transpose()?)
    }

    /// Returns what the sweep has to do. The options are checked and completed, unless the sweep
    /// was planned when it was started.
    pub fn plan(&self, options: Ts<SweepOptions>) -> Result<Ts<SweepWork>> {
        match &self.work {
            Some(work) => to_js(work),
            None => to_js(&self.sweep.plan(&from_js(&options)?)?),
        }
    }

    /// Decodes the utterance with this index for every curve at every value of the plan.
    pub fn measure(&self, plan: Ts<SweepPlan>, index: usize) -> Result<Ts<UtteranceResult>> {
        to_js(&self.sweep.measure(&from_js(&plan)?, index)?)
    }
}
