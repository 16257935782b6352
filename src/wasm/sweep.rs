//! Measuring a test set, an utterance at a time.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use super::files::WasmOpened;
use super::model::WasmModel;
use super::scores::{ScoreSettings, options};
use super::stores::{WasmScoreSet, WasmTranscripts};
use crate::Result;
use crate::decode::ControllerOptions;
use crate::format::TestSet;
use crate::tune::test_set::{Contender, Measured, SweepOptions, SweepPlan};

/// It has at least one curve.
#[wasm_bindgen]
pub struct WasmSweep {
    set: TestSet,
    contenders: Vec<Contender>,
}

impl WasmSweep {
    fn new(
        set: TestSet,
        first: &WasmModel,
        controller: Option<Ts<ControllerOptions>>,
    ) -> Result<Self> {
        let mut sweep = Self { set, contenders: Vec::new() };
        sweep.add_curve(first, controller)?;
        Ok(sweep)
    }
}

#[wasm_bindgen]
impl WasmOpened {
    pub fn sweep(&self, controller: Option<Ts<ControllerOptions>>) -> Result<WasmSweep> {
        WasmSweep::new(TestSet::Opened(self.0.clone()), &self.model(), controller)
    }
}

#[wasm_bindgen]
impl WasmScoreSet {
    pub fn sweep(
        &self,
        first: &WasmModel,
        settings: Ts<ScoreSettings>,
        transcripts: &WasmTranscripts,
    ) -> Result<WasmSweep> {
        WasmSweep::new(
            TestSet::Scores(self.0.clone(), options(&settings)?, transcripts.0.clone()),
            first,
            None,
        )
    }
}

#[wasm_bindgen]
impl WasmSweep {
    #[wasm_bindgen(js_name = addCurve)]
    pub fn add_curve(
        &mut self,
        model: &WasmModel,
        controller: Option<Ts<ControllerOptions>>,
    ) -> Result<()> {
        let controller: Option<ControllerOptions> = controller.as_ref().map(from_js).transpose()?;
        controller.as_ref().map(ControllerOptions::controller).transpose()?;
        self.contenders.push(Contender { decoder: model.decoder()?.clone(), controller });
        Ok(())
    }

    pub fn plan(&self, options: Ts<SweepOptions>) -> Result<Ts<SweepPlan>> {
        to_js(&self.set.plan(&from_js(&options)?, &self.contenders[0])?)
    }

    pub fn measure(&self, plan: Ts<SweepPlan>, utterance: usize) -> Result<Ts<Measured>> {
        to_js(&self.set.measure(&from_js(&plan)?, &self.contenders, utterance)?)
    }
}
