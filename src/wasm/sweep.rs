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
use crate::format::TestSet;
use crate::tune::test_set::{Curve, SweepOptions, SweepPlan, UtteranceResult};

/// A test set with the curves to measure on it. There is always at least one curve.
#[wasm_bindgen]
pub struct WasmSweep {
    set: TestSet,
    curves: Vec<Curve>,
}

impl WasmSweep {
    /// Starts a sweep whose first curve is `model` with `controller`.
    fn new(
        set: TestSet,
        model: &WasmModel,
        controller: Option<Ts<ControllerOptions>>,
    ) -> Result<Self> {
        let mut sweep = Self { set, curves: Vec::new() };
        sweep.add_curve(model, controller)?;
        Ok(sweep)
    }
}

#[wasm_bindgen]
impl WasmOpened {
    /// Starts a sweep over the opened utterances, whose first curve is the opened machine.
    pub fn sweep(&self, controller: Option<Ts<ControllerOptions>>) -> Result<WasmSweep> {
        WasmSweep::new(TestSet::Opened(self.0.clone()), &self.model(), controller)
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
        let set = TestSet::Scores(self.0.clone(), score_options(&settings)?, transcripts.0.clone());
        WasmSweep::new(set, model, None)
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
        let controller: Option<ControllerOptions> = controller.as_ref().map(from_js).transpose()?;
        if let Some(options) = &controller {
            // Invalid options fail here, and not once for every utterance.
            options.controller()?;
        }
        self.curves.push(Curve { decoder: model.decoder()?.clone(), controller });
        Ok(())
    }

    /// Checks the options, and fills in their defaults, some of which depend on the size of the
    /// first curve's machine.
    pub fn plan(&self, options: Ts<SweepOptions>) -> Result<Ts<SweepPlan>> {
        to_js(&self.set.plan(&from_js(&options)?, &self.curves[0])?)
    }

    /// Decodes the utterance with this index for every curve at every value of the plan.
    pub fn measure(&self, plan: Ts<SweepPlan>, index: usize) -> Result<Ts<UtteranceResult>> {
        to_js(&self.set.measure(&from_js(&plan)?, &self.curves, index)?)
    }
}
