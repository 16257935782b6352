//! JavaScript bindings for [`tune`](crate::tune), the tools for choosing the beam θ and max-active
//! κ. Each compares pruned decodes with a *reference decode*, which is unpruned or very wide.
//!
//! - A *diagnosis* tells where a pruned decode lost the best path.
//! - *Hindsight* is a forward–backward pass that tells which states were worth keeping.
//! - A *landscape* is the outcome of a decode at every θ or κ.
//! - A *comparison* decodes several inputs with each *configuration*: a machine with its pruning
//!   settings.

use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::progress_reporter;
use super::convert::{from_js, to_js};
use super::model::{WasmInput, WasmModel};
use super::policy::BeamSettings;
use super::run::{WasmRun, topology_and_lexicon};
use super::transcript::{WasmTranscriptCheck, transcript_for};
use crate::decode::Decoder;
use crate::number::format_short;
use crate::tune::landscape_analysis::{
    LandscapeAnalysis, ThetaLandscape, axis_end, baseline_thetas,
};
use crate::tune::safe_beam::SafeBeam;
use crate::tune::scoring::Scoring;
use crate::tune::{
    BeamParameter, Comparison, ConfigurationSummary, Diagnosis, Hindsight, ReferenceRun,
};
use crate::view::hindsight::HindsightCounts;
use crate::view::landscape::LandscapeView;
use crate::view::model_error::ModelError;
use crate::view::schedule::ScheduleView;
use crate::view::trellis::{Overlay, TrellisView};
use crate::{Error, Result};

/// The reference decode of one input. It stores no trace, so it takes little memory.
#[wasm_bindgen]
pub struct WasmReferenceRun(ReferenceRun);

/// The cost of the best path through each state of each frame.
#[wasm_bindgen]
pub struct WasmHindsight(Hindsight);

/// The outcome of a decode at every θ or κ, filled in a few decodes at a time.
#[wasm_bindgen]
pub struct WasmLandscape(LandscapeAnalysis);

/// Several configurations that decode the same inputs.
#[wasm_bindgen]
pub struct WasmComparison(Comparison);

#[wasm_bindgen]
impl WasmModel {
    /// Runs the reference decode of `input`. `progress` is called with the fraction done.
    #[wasm_bindgen(js_name = referenceRun)]
    pub fn reference_run(
        &self,
        input: &WasmInput,
        progress: Option<Function>,
    ) -> Result<WasmReferenceRun> {
        ReferenceRun::within_work_limit(
            self.decoder()?,
            &input.inner,
            &mut progress_reporter(progress),
        )
        .map(WasmReferenceRun)
    }

    /// Finds the θ from which the best path of `input` is never pruned, and the work at that θ.
    #[wasm_bindgen(js_name = safeBeam)]
    pub fn safe_beam(&self, input: &WasmInput, progress: Option<Function>) -> Result<Ts<SafeBeam>> {
        // The decoder is not cached, because this machine may never be decoded again.
        let decoder = Decoder::new(&self.fst)?;
        to_js(&SafeBeam::measure(&decoder, &input.inner, &mut progress_reporter(progress))?)
    }

    /// Starts a comparison of configurations with this machine's unpruned decodes.
    pub fn comparison(&self) -> Result<WasmComparison> {
        Ok(WasmComparison(Comparison::new(self.decoder()?)))
    }
}

#[wasm_bindgen]
impl WasmRun {
    /// Runs the reference decode of this run's machine and input.
    #[wasm_bindgen(js_name = referenceRun)]
    pub fn reference_run(&self) -> Result<WasmReferenceRun> {
        ReferenceRun::within_work_limit(self.inner.decoder(), self.inner.input(), &mut |_| {})
            .map(WasmReferenceRun)
    }
}

/// Returns `delta`, the cost by which a path may exceed the best path, if it is in range.
fn check_delta(delta: f64) -> Result<f64> {
    if delta.is_nan() || delta < 0.0 {
        return Err(Error::invalid_option("δ", "a number from 0 to ∞", format_short(delta)));
    }
    Ok(delta)
}

#[wasm_bindgen]
impl WasmHindsight {
    /// Returns the ids of the states of `frame` that lie on a path within `delta` of the best.
    #[wasm_bindgen(js_name = statesWithin)]
    pub fn states_within(&self, frame: usize, delta: f64) -> Result<Vec<f64>> {
        Ok(self.0.ids_within(frame, check_delta(delta)?).map(|id| id as f64).collect())
    }

    /// Counts the survivors of `run` that do and do not lie on a path within `delta` of the best.
    pub fn counts(&self, run: &WasmRun, delta: f64) -> Result<Ts<HindsightCounts>> {
        to_js(&HindsightCounts::new(&run.inner, &self.0, check_delta(delta)?))
    }

    /// Returns the trellis as `WasmReferenceRun.trellis` does, but marks the states that lie on a
    /// path within `delta` of the best, and not the transcript's path.
    pub fn trellis(
        &self,
        reference: &WasmReferenceRun,
        run: &WasmRun,
        current_frame: usize,
        span: usize,
        max_rows: usize,
        delta: f64,
    ) -> Result<Ts<TrellisView>> {
        let overlay = Overlay {
            reference: &reference.0,
            transcript: None,
            hindsight: Some((&self.0, check_delta(delta)?)),
        };
        let window = run.window(current_frame, span);
        to_js(&TrellisView::of(&run.inner, &run.frame_cache, window, max_rows, Some(overlay))?)
    }
}

#[wasm_bindgen]
impl WasmReferenceRun {
    /// Returns the θ from which the best path is never pruned.
    #[wasm_bindgen(getter, js_name = safeTheta)]
    pub fn safe_theta(&self) -> f64 {
        self.0.safe_theta()
    }

    /// Returns what the pruned `run` lost against this decode, and where.
    pub fn diagnose(&self, run: &WasmRun) -> Result<Ts<Diagnosis>> {
        to_js(&self.0.diagnose(&run.inner))
    }

    /// Runs the forward–backward pass, which takes two unpruned decodes.
    pub fn hindsight(&self) -> Result<WasmHindsight> {
        Hindsight::new(&self.0).map(WasmHindsight)
    }

    /// Compares this decode's words with `transcript`, and finds the transcript's path if they
    /// differ.
    #[wasm_bindgen(js_name = checkTranscript)]
    pub fn check_transcript(
        &self,
        scoring: Ts<Scoring>,
        transcript: Option<Vec<String>>,
    ) -> Result<WasmTranscriptCheck> {
        WasmTranscriptCheck::new(&self.0, transcript_for(self.0.run(), transcript, &scoring)?)
    }

    /// Describes how this decode's words differ from the transcript of `check`, if they do. A
    /// recogniser's `topology` and `lexicon` help to find each word's frames. The call frees
    /// both, so pass handles from `WasmModel.share`.
    #[wasm_bindgen(js_name = modelError)]
    pub fn model_error(
        &self,
        check: &WasmTranscriptCheck,
        topology: Option<WasmModel>,
        lexicon: Option<WasmModel>,
    ) -> Result<Option<Ts<ModelError>>> {
        let Some(transcript) = &check.differing_transcript else { return Ok(None) };
        let components = topology_and_lexicon(&topology, &lexicon);
        to_js(&ModelError::new(&self.0, transcript, check.path.as_ref(), components)).map(Some)
    }

    /// Returns the trellis of `run` for `span` frames around `current_frame`. It also shows the
    /// best path, if `run` lost it, and the transcript's path, if `check` has one.
    pub fn trellis(
        &self,
        check: &WasmTranscriptCheck,
        run: &WasmRun,
        current_frame: usize,
        span: usize,
        max_rows: usize,
    ) -> Result<Ts<TrellisView>> {
        let overlay =
            Overlay { reference: &self.0, transcript: check.path.as_ref(), hindsight: None };
        let window = run.window(current_frame, span);
        to_js(&TrellisView::of(&run.inner, &run.frame_cache, window, max_rows, Some(overlay))?)
    }

    /// Returns the θ that `run` used, and the θ that the best path needs, for `span` frames around
    /// `current_frame`.
    pub fn schedule(
        &self,
        run: &WasmRun,
        current_frame: usize,
        span: usize,
    ) -> Result<Ts<ScheduleView>> {
        to_js(&ScheduleView::new(&run.inner, &self.0, run.window(current_frame, span)))
    }

    /// Starts a landscape over `parameter`. `settings` supplies the other one of θ and κ.
    pub fn landscape(
        &self,
        parameter: Ts<BeamParameter>,
        settings: Ts<BeamSettings>,
    ) -> Result<WasmLandscape> {
        let parameter = from_js(&parameter)?;
        let beam = from_js(&settings)?.beam()?;
        Ok(WasmLandscape(LandscapeAnalysis::new(&self.0, parameter, beam)))
    }

    /// Starts a landscape that also marks where the decoded words equal `transcript`. Without a
    /// transcript, it marks where they equal this decode's words.
    #[wasm_bindgen(js_name = landscapeWithWords)]
    pub fn landscape_with_words(
        &self,
        parameter: Ts<BeamParameter>,
        settings: Ts<BeamSettings>,
        scoring: Ts<Scoring>,
        transcript: Option<Vec<String>>,
    ) -> Result<WasmLandscape> {
        let transcript = transcript_for(self.0.run(), transcript, &scoring)?;
        let WasmLandscape(analysis) = self.landscape(parameter, settings)?;
        Ok(WasmLandscape(analysis.with_words(&self.0, transcript)))
    }

    /// Returns the fixed θs with which other configurations are compared over `num_inputs` inputs.
    #[wasm_bindgen(js_name = baselineThetas)]
    pub fn baseline_thetas(&self, num_inputs: usize) -> Vec<f64> {
        baseline_thetas(self.0.safe_theta(), num_inputs)
    }
}

/// Returns the end of the axis for a plot of landscapes. It lies a little past `max_safe_value`,
/// from which no landscape changes, and is extended towards the user's `current` value.
#[wasm_bindgen(js_name = landscapeAxisEnd)]
pub fn landscape_axis_end(
    parameter: Ts<BeamParameter>,
    max_safe_value: f64,
    current: Option<f64>,
) -> Result<f64> {
    Ok(axis_end(from_js(&parameter)?, max_safe_value, current))
}

#[wasm_bindgen]
impl WasmLandscape {
    /// Returns the θ or κ from which every decode gives the reference decode's result.
    #[wasm_bindgen(getter, js_name = safeValue)]
    pub fn safe_value(&self) -> f64 {
        self.0.safe_value
    }

    /// Does about `slice_budget` more work, in arcs followed. Returns true if the landscape is
    /// complete up to `end`, or `total_budget` was already spent.
    pub fn advance(&mut self, end: f64, slice_budget: f64, total_budget: f64) -> Result<bool> {
        self.0.advance(end, slice_budget, total_budget)
    }

    /// Returns what is known so far, for a plot whose axis ends at `end`.
    pub fn view(&self, end: f64) -> Result<Ts<LandscapeView>> {
        to_js(&LandscapeView::new(&self.0, end))
    }

    /// Completes a landscape over θ, as far as `budget` allows, and returns its costs.
    #[wasm_bindgen(js_name = thetaLandscape)]
    pub fn theta_landscape(&mut self, budget: f64) -> Result<Ts<ThetaLandscape>> {
        to_js(&self.0.theta_landscape(budget)?)
    }

    /// Returns the least θ or κ found that gives the reference decode's result.
    #[wasm_bindgen(js_name = leastExactValue)]
    pub fn least_exact_value(&mut self) -> Result<f64> {
        self.0.least_exact_value()
    }
}

#[wasm_bindgen]
impl WasmComparison {
    /// Adds a machine with its pruning settings. All must be added before the first input.
    #[wasm_bindgen(js_name = addConfiguration)]
    pub fn add_configuration(
        &mut self,
        model: &WasmModel,
        settings: Ts<BeamSettings>,
    ) -> Result<()> {
        self.0.add_configuration(model.decoder()?, from_js(&settings)?.policy()?);
        Ok(())
    }

    /// Decodes one more input with every configuration.
    #[wasm_bindgen(js_name = addInput)]
    pub fn add_input(&mut self, input: &WasmInput) -> Result<()> {
        self.0.add_input(&input.inner)
    }

    /// Returns the results so far, in the order in which the configurations were added.
    pub fn summaries(&self) -> Result<Vec<Ts<ConfigurationSummary>>> {
        self.0.summaries().iter().map(to_js).collect()
    }
}
