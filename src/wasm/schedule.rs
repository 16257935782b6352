//! JavaScript bindings that divide a sweep's utterances among threads, and add up the results.
//! The sweep's *plan*
//! lists the values of θ, κ or the acoustic scale to try. A *curve* is a machine, perhaps with a
//! controller that picks θ in each frame, and is decoded at every one of those values. Only the
//! first curve, the machine that the user is looking at, keeps each utterance's decoded words, so
//! the tables of utterances cover only that curve.
//!
//! Two WebAssembly modules have this class. The npm package uses the one from `wasm-engine`. The
//! page collects its workers' results on its main thread, whose module is `wasm-figures`. Only the
//! page shows utterances and writes CSV, so those methods are left out of the package's module.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::convert::{from_js, to_js};
use crate::Result;
#[cfg(feature = "wasm-engine")]
use crate::job::Tuning;
use crate::job::{Schedule, SweepWork};
#[cfg(feature = "wasm-figures")]
use crate::tune::test_set::UtteranceRow;
use crate::tune::test_set::{SweepSummary, UtteranceResult};

/// The progress of a sweep, with the results of the utterances that have been measured so far.
#[wasm_bindgen]
pub struct WasmSchedule(Schedule);

#[wasm_bindgen]
impl WasmSchedule {
    /// Returns a schedule in which every utterance is waiting.
    #[wasm_bindgen(constructor)]
    pub fn new(work: Ts<SweepWork>) -> Result<Self> {
        Ok(Self(Schedule::new(from_js(&work)?)))
    }

    /// Starts or resumes the sweep, and returns how many threads to use.
    pub fn start(&mut self, cores: f64) -> usize {
        self.0.start(cores as usize)
    }

    /// Returns the next utterance for a thread that already has `num_queued` of them, if it is to
    /// get another.
    pub fn claim(&mut self, num_queued: usize) -> Option<usize> {
        self.0.claim(num_queued)
    }

    /// Puts back an utterance whose thread has died.
    pub fn release(&mut self, index: usize) {
        self.0.release(index);
    }

    /// Records the result of the utterance that has this index in the set.
    pub fn add(&mut self, index: usize, result: Ts<UtteranceResult>) -> Result<()> {
        self.0.record(index, Ok(from_js(&result)?));
        Ok(())
    }

    /// Records that an utterance could not be measured, with the error message that says why.
    pub fn skip(&mut self, index: usize, message: String) {
        self.0.record(index, Err(message));
    }

    /// The number of utterances that have been measured or left out.
    #[wasm_bindgen(getter, js_name = numFinished)]
    pub fn num_finished(&self) -> usize {
        self.0.num_finished()
    }

    /// Returns the totals of each curve at each value, over the utterances recorded so far.
    pub fn summary(&self) -> Result<Ts<SweepSummary>> {
        to_js(&self.0.results.summary())
    }
}

#[cfg(feature = "wasm-engine")]
#[wasm_bindgen]
impl WasmSchedule {
    /// Sums up a finished sweep of θ. Its warnings follow `job_warnings`.
    pub fn tuning(&self, job_warnings: Vec<String>) -> Result<Ts<Tuning>> {
        to_js(&Tuning::new(&self.0.results, &job_warnings)?)
    }
}

#[cfg(feature = "wasm-figures")]
#[wasm_bindgen]
impl WasmSchedule {
    /// Returns the first curve's row for each utterance, at the plan's value with this index.
    pub fn utterances(&self, value_index: usize) -> Result<Vec<Ts<UtteranceRow>>> {
        self.0.results.utterance_rows(value_index).iter().map(to_js).collect()
    }

    /// Returns CSV with a row for each curve and each value.
    #[wasm_bindgen(js_name = curvesCsv)]
    pub fn curves_csv(&self, curve_names: Vec<String>) -> String {
        self.0.results.curves_csv(&curve_names)
    }

    /// Returns CSV for the first curve, with a row for each value and each utterance.
    #[wasm_bindgen(js_name = utterancesCsv)]
    pub fn utterances_csv(&self) -> String {
        self.0.results.utterances_csv()
    }
}
