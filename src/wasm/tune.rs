use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::reporter;
use super::convert::{from_js, to_js};
use super::model::{WasmInput, WasmModel};
use super::policy::BeamSettings;
use super::run::WasmRun;
use super::truth::WasmTruth;
use crate::decode::Decoder;
use crate::number::short;
use crate::tune::safe_beam::SafeBeam;
use crate::tune::survey::{self, Survey, ThetaLandscape};
use crate::tune::{Contest, Diagnosis, Exact, Hindsight, Knob, Standing};
use crate::view::hindsight::HindsightTally;
use crate::view::landscape::LandscapeView;
use crate::view::schedule::ScheduleView;
use crate::view::trellis::{Overlay, TrellisView};
use crate::{Error, Result};

#[wasm_bindgen]
pub struct WasmExact(pub(super) Exact);

#[wasm_bindgen]
pub struct WasmHindsight(Hindsight);

#[wasm_bindgen]
pub struct WasmLandscape(Survey);

#[wasm_bindgen]
pub struct WasmContest(Contest);

#[wasm_bindgen]
impl WasmModel {
    /// It keeps no trace, so holding it costs little.
    pub fn exact(&self, input: &WasmInput, progress: Option<Function>) -> Result<WasmExact> {
        Exact::affordable(self.decoder()?, &input.0, &mut reporter(progress)).map(WasmExact)
    }

    #[wasm_bindgen(js_name = safeBeam)]
    pub fn safe_beam(&self, input: &WasmInput, progress: Option<Function>) -> Result<Ts<SafeBeam>> {
        // Its own decoder is not kept, since this machine may never be decoded again.
        to_js(&SafeBeam::of(&Decoder::new(&self.fst)?, &input.0, &mut reporter(progress))?)
    }

    pub fn contest(&self) -> Result<WasmContest> {
        Ok(WasmContest(Contest::new(self.decoder()?)))
    }
}

#[wasm_bindgen]
impl WasmRun {
    pub fn exact(&self) -> Result<WasmExact> {
        Exact::affordable(self.0.decoder(), self.0.input(), &mut |_| {}).map(WasmExact)
    }
}

fn checked_delta(delta: f64) -> Result<f64> {
    if delta.is_nan() || delta < 0.0 {
        return Err(Error::option("δ", "a number from 0 to ∞", short(delta)));
    }
    Ok(delta)
}

#[wasm_bindgen]
impl WasmHindsight {
    /// The ids of a frame's states on paths within `delta` of the best.
    pub fn near(&self, run: &WasmRun, frame: usize, delta: f64) -> Result<Vec<f64>> {
        let states = self.0.within(frame, checked_delta(delta)?);
        Ok(states.map(|state| run.0.fst().id(state) as f64).collect())
    }

    pub fn tally(&self, run: &WasmRun, delta: f64) -> Result<Ts<HindsightTally>> {
        to_js(&HindsightTally::of(&run.0, &self.0, checked_delta(delta)?))
    }

    /// As `WasmExact.trellis`, with the states within `delta` ringed.
    pub fn trellis(
        &self,
        exact: &WasmExact,
        run: &WasmRun,
        current: usize,
        span: usize,
        rows: usize,
        delta: f64,
    ) -> Result<Ts<TrellisView>> {
        let overlay = Overlay {
            exact: &exact.0,
            transcript: None,
            hindsight: Some((&self.0, checked_delta(delta)?)),
        };
        to_js(&TrellisView::of(&run.0, &run.1, run.window(current, span), rows, Some(overlay))?)
    }
}

#[wasm_bindgen]
impl WasmExact {
    #[wasm_bindgen(getter, js_name = safeTheta)]
    pub fn safe_theta(&self) -> f64 {
        self.0.safe_theta()
    }

    pub fn diagnose(&self, run: &WasmRun) -> Result<Ts<Diagnosis>> {
        to_js(&self.0.diagnose(&run.0))
    }

    pub fn hindsight(&self) -> Result<WasmHindsight> {
        Hindsight::new(&self.0).map(WasmHindsight)
    }

    /// The run's trellis, with the path that it lost and the transcript's.
    pub fn trellis(
        &self,
        truth: &WasmTruth,
        run: &WasmRun,
        current: usize,
        span: usize,
        rows: usize,
    ) -> Result<Ts<TrellisView>> {
        let overlay = Overlay { exact: &self.0, transcript: truth.1.as_ref(), hindsight: None };
        to_js(&TrellisView::of(&run.0, &run.1, run.window(current, span), rows, Some(overlay))?)
    }

    pub fn schedule(&self, run: &WasmRun, current: usize, span: usize) -> Result<Ts<ScheduleView>> {
        to_js(&ScheduleView::of(&run.0, &self.0, run.window(current, span)))
    }

    /// `settings` gives whichever of θ and κ does not vary.
    pub fn landscape(&self, knob: Ts<Knob>, settings: Ts<BeamSettings>) -> Result<WasmLandscape> {
        Ok(WasmLandscape(Survey::new(&self.0, from_js(&knob)?, from_js(&settings)?.beam()?)))
    }

    /// As `landscape`, and it marks where the words are `said`, or else the reference's.
    #[wasm_bindgen(js_name = landscapeWithWords)]
    pub fn landscape_with_words(
        &self,
        knob: Ts<Knob>,
        settings: Ts<BeamSettings>,
        said: Option<Vec<String>>,
    ) -> Result<WasmLandscape> {
        Ok(WasmLandscape(self.landscape(knob, settings)?.0.with_words(&self.0, said)))
    }

    #[wasm_bindgen(js_name = rivalThetas)]
    pub fn rival_thetas(&self, inputs: usize) -> Vec<f64> {
        survey::rival_thetas(self.0.safe_theta(), inputs)
    }
}

#[wasm_bindgen(js_name = landscapeAxisEnd)]
pub fn landscape_axis_end(knob: Ts<Knob>, widest_safe: f64, current: Option<f64>) -> Result<f64> {
    Ok(survey::axis_end(from_js(&knob)?, widest_safe, current))
}

#[wasm_bindgen]
impl WasmLandscape {
    #[wasm_bindgen(getter)]
    pub fn safe(&self) -> f64 {
        self.0.safe
    }

    pub fn advance(&mut self, end: f64, slice: f64, budget: f64) -> Result<bool> {
        self.0.advance(end, slice, budget)
    }

    pub fn view(&self, end: f64) -> Result<Ts<LandscapeView>> {
        to_js(&LandscapeView::of(&self.0, end))
    }

    pub fn costs(&mut self, budget: f64) -> Result<Ts<ThetaLandscape>> {
        to_js(&self.0.costs(budget)?)
    }

    #[wasm_bindgen(js_name = leastExact)]
    pub fn least_exact(&mut self) -> Result<f64> {
        self.0.least_exact()
    }
}

#[wasm_bindgen]
impl WasmContest {
    pub fn enter(&mut self, model: &WasmModel, settings: Ts<BeamSettings>) -> Result<()> {
        self.0.enter(model.decoder()?, from_js(&settings)?.policy()?);
        Ok(())
    }

    pub fn run(&mut self, input: &WasmInput) -> Result<()> {
        self.0.run(&input.0)
    }

    pub fn standings(&self) -> Result<Vec<Ts<Standing>>> {
        self.0.standings().iter().map(to_js).collect()
    }
}
